import '../concepts/language.ts';
import '../concepts/regional-settings.ts';
import '../concepts/search-configuration.ts';
import '../concepts/sub-web.ts';
