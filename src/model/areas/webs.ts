import { translation, uiLanguage } from '../kinds/language.ts';
import { regionalSettings } from '../kinds/regional-settings.ts';
import { searchConfiguration, searchSettings } from '../kinds/search.ts';
import { web, webSettings } from '../kinds/web.ts';

export const websKinds = [
  web,
  webSettings,
  regionalSettings,
  uiLanguage,
  translation,
  searchSettings,
  searchConfiguration,
] as const;
