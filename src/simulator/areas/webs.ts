import '../concepts/sub-web.ts';
