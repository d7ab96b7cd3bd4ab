import type { Area } from '../area.ts';
import { describeRegionalSettings, regionalSettings } from '../resources/regional-settings.ts';
import {
  describeSearchConfiguration,
  searchConfiguration,
} from '../resources/search-configuration.ts';
import {
  checkSearchSettings,
  describeSearchSettings,
  searchSettings,
} from '../resources/search-settings.ts';
import { describeTranslation, translation } from '../resources/translation.ts';
import { describeUiLanguage, uiLanguage } from '../resources/ui-language.ts';
import { describeWebSettings, webSettings } from '../resources/web-settings.ts';
import { describeSubWeb, subWeb } from '../resources/web.ts';

export const websArea: Area = {
  describers: {
    web: describeSubWeb,
    webSettings: describeWebSettings,
    regionalSettings: describeRegionalSettings,
    uiLanguage: describeUiLanguage,
    translation: describeTranslation,
    searchSettings: describeSearchSettings,
    searchConfiguration: describeSearchConfiguration,
  },
  resources: [
    subWeb,
    webSettings,
    regionalSettings,
    uiLanguage,
    translation,
    searchSettings,
    searchConfiguration,
  ],
  check: checkSearchSettings,
};
