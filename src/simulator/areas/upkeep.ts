import '../concepts/resource-file.ts';
