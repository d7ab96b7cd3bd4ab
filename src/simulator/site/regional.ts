import type { Values } from '../json.ts';
import type { Site } from './state.ts';

declare module './state.ts' {
  interface Site {
    /** What has been changed of `regionalDefaults`. */
    regional?: Values;
    timeZoneId?: number;
  }
}

export const regionalDefaults: Values = {
  AdjustHijriDays: 0,
  AlternateCalendarType: 0,
  CalendarType: 1,
  Collation: 25,
  FirstDayOfWeek: 0,
  FirstWeekOfYear: 0,
  LocaleId: 1033,
  ShowWeeks: false,
  Time24: false,
  WorkDayEndHour: 1020,
  WorkDayStartHour: 480,
  WorkDays: 62,
};

export const utc = 93;

/** A selection of SharePoint's zones. Unverified: the descriptions. */
export const timeZones = new Map<number, [name: string, description: string]>([
  [2, ['Europe/London', '(UTC) Dublin, Edinburgh, Lisbon, London']],
  [3, ['Europe/Paris', '(UTC+01:00) Brussels, Copenhagen, Madrid, Paris']],
  [4, ['Europe/Berlin', '(UTC+01:00) Amsterdam, Berlin, Bern, Rome, Stockholm, Vienna']],
  [5, ['Europe/Athens', '(UTC+02:00) Athens, Bucharest']],
  [6, ['Europe/Prague', '(UTC+01:00) Belgrade, Bratislava, Budapest, Ljubljana, Prague']],
  [8, ['America/Sao_Paulo', '(UTC-03:00) Brasilia']],
  [9, ['America/Halifax', '(UTC-04:00) Atlantic Time (Canada)']],
  [10, ['America/New_York', '(UTC-05:00) Eastern Time (US and Canada)']],
  [11, ['America/Chicago', '(UTC-06:00) Central Time (US and Canada)']],
  [12, ['America/Denver', '(UTC-07:00) Mountain Time (US and Canada)']],
  [13, ['America/Los_Angeles', '(UTC-08:00) Pacific Time (US and Canada)']],
  [14, ['America/Anchorage', '(UTC-09:00) Alaska']],
  [15, ['Pacific/Honolulu', '(UTC-10:00) Hawaii']],
  [17, ['Pacific/Auckland', '(UTC+12:00) Auckland, Wellington']],
  [18, ['Australia/Brisbane', '(UTC+10:00) Brisbane']],
  [19, ['Australia/Adelaide', '(UTC+09:30) Adelaide']],
  [20, ['Asia/Tokyo', '(UTC+09:00) Osaka, Sapporo, Tokyo']],
  [21, ['Asia/Singapore', '(UTC+08:00) Kuala Lumpur, Singapore']],
  [22, ['Asia/Bangkok', '(UTC+07:00) Bangkok, Hanoi, Jakarta']],
  [23, ['Asia/Kolkata', '(UTC+05:30) Chennai, Kolkata, Mumbai, New Delhi']],
  [24, ['Asia/Dubai', '(UTC+04:00) Abu Dhabi, Muscat']],
  [27, ['Asia/Jerusalem', '(UTC+02:00) Jerusalem']],
  [45, ['Asia/Shanghai', '(UTC+08:00) Beijing, Chongqing, Hong Kong, Urumqi']],
  [50, ['Africa/Johannesburg', '(UTC+02:00) Harare, Pretoria']],
  [51, ['Europe/Moscow', '(UTC+03:00) Moscow, St. Petersburg, Volgograd']],
  [57, ['Europe/Warsaw', '(UTC+01:00) Sarajevo, Skopje, Warsaw, Zagreb']],
  [59, ['Europe/Helsinki', '(UTC+02:00) Helsinki, Kyiv, Riga, Sofia, Tallinn, Vilnius']],
  [72, ['Asia/Seoul', '(UTC+09:00) Seoul']],
  [76, ['Australia/Sydney', '(UTC+10:00) Canberra, Melbourne, Sydney']],
  [utc, ['UTC', '(UTC) Coordinated Universal Time']],
  ...namedAfterCities(),
]);

/** The less common zones, each described by its one city. */
function namedAfterCities(): [number, [string, string]][] {
  const zones = table(`7 Europe/Minsk 16 Pacific/Apia 25 Asia/Tehran 26 Asia/Baghdad
    28 America/St_Johns 29 Atlantic/Azores 31 Atlantic/Reykjavik 32 America/Cayenne
    33 America/La_Paz 34 America/Indianapolis 35 America/Bogota 36 America/Regina
    37 America/Mexico_City 38 America/Phoenix 40 Pacific/Fiji 41 Pacific/Guadalcanal
    42 Australia/Hobart 43 Pacific/Guam 44 Australia/Darwin 46 Asia/Novosibirsk 47 Asia/Tashkent
    48 Asia/Kabul 49 Africa/Cairo 53 Atlantic/Cape_Verde 54 Asia/Baku 55 America/Guatemala
    56 Africa/Nairobi 58 Asia/Yekaterinburg 60 America/Nuuk 61 Asia/Yangon 62 Asia/Kathmandu
    63 Asia/Irkutsk 64 Asia/Krasnoyarsk 65 America/Santiago 66 Asia/Colombo 67 Pacific/Tongatapu
    68 Asia/Vladivostok 69 Africa/Lagos 70 Asia/Yakutsk 71 Asia/Almaty 73 Australia/Perth
    74 Asia/Riyadh 75 Asia/Taipei 77 America/Mazatlan 78 America/Tijuana 79 Asia/Amman
    80 Asia/Beirut 81 America/Cuiaba 82 Asia/Tbilisi 83 Africa/Windhoek 84 Asia/Yerevan
    85 America/Buenos_Aires 86 Africa/Casablanca 87 Asia/Karachi 88 America/Caracas
    89 Indian/Mauritius 90 America/Montevideo 91 America/Asuncion 92 Asia/Kamchatka
    94 Asia/Ulaanbaatar 98 Asia/Damascus 99 Asia/Magadan 100 Europe/Kaliningrad
    101 Europe/Istanbul 102 Asia/Dhaka 103 America/Bahia`);
  return zones.map(([id, name]) => [id, [name, name.replace(/^.*\//, '').replaceAll('_', ' ')]]);
}

function table(text: string): [number, string][] {
  return [...text.matchAll(/(\d+) (\S+)/g)].map(([, id, tag = '']) => [Number(id), tag]);
}

/** The languages that SharePoint Online can show its pages in, by LCID. */
export const languages = new Map(
  table(`1025 ar-SA 1026 bg-BG 1027 ca-ES 1028 zh-TW 1029 cs-CZ 1030 da-DK 1031 de-DE 1032 el-GR
  1033 en-US 1035 fi-FI 1036 fr-FR 1037 he-IL 1038 hu-HU 1040 it-IT 1041 ja-JP 1042 ko-KR 1043 nl-NL
  1044 nb-NO 1045 pl-PL 1046 pt-BR 1048 ro-RO 1049 ru-RU 1050 hr-HR 1051 sk-SK 1053 sv-SE 1054 th-TH
  1055 tr-TR 1057 id-ID 1058 uk-UA 1060 sl-SI 1061 et-EE 1062 lv-LV 1063 lt-LT 1066 vi-VN
  1068 az-Latn-AZ 1069 eu-ES 1071 mk-MK 1081 hi-IN 1086 ms-MY 1087 kk-KZ 1106 cy-GB 1110 gl-ES
  1164 prs-AF 2052 zh-CN 2070 pt-PT 2108 ga-IE 3082 es-ES 5146 bs-Latn-BA 9242 sr-Latn-RS
  10266 sr-Cyrl-RS`),
);

/** A selection: the languages, and some regions that share one. */
export const locales = new Map([
  ...languages,
  ...table(`2055 de-CH 2057 en-GB 2058 es-MX 2060 fr-BE 2067 nl-BE 3079 de-AT 3081 en-AU 3084 fr-CA
  4105 en-CA 4108 fr-CH 5129 en-NZ 6153 en-IE 7177 en-ZA 16393 en-IN
  1034 es-ES 1039 is-IS 2049 ar-IQ 2064 it-CH 2068 nn-NO 2077 sv-FI 3073 ar-EG 3076 zh-HK 4100 zh-SG
  5132 fr-LU 9226 es-CO 11274 es-AR 13321 en-PH 13322 es-CL 14337 ar-AE 17417 en-MY 18441 en-SG`),
]);

export function languageOf(site: Site): number {
  return site.language ?? 1033;
}

export function regionalOf(site: Site): Values {
  return { ...regionalDefaults, ...site.regional };
}

/** Such as `nl-NL`, for `Intl`. */
export function localeOf(site: Site): string {
  return locales.get(Number(regionalOf(site).LocaleId)) ?? 'en-US';
}

/** Such as `Europe/Berlin`, for `Intl`. */
function timeZoneOf(site: Site): string {
  return timeZones.get(site.timeZoneId ?? utc)?.[0] ?? 'UTC';
}

/** How many minutes a zone is ahead of UTC at a moment. */
export function offsetAt(timeZone: string, time: number): number {
  const text = new Date(time).toLocaleString('en-US', { timeZone, timeZoneName: 'longOffset' });
  const [, sign, hours = 0, minutes = 0] = /GMT([+-])(\d\d):(\d\d)/.exec(text) ?? [];
  return (sign === '-' ? -1 : 1) * (Number(hours) * 60 + Number(minutes));
}

/** The moment at which the site's clocks show `local`, which is given as if it were in UTC. */
export function localToUtc(site: Site, local: number): number {
  const zone = timeZoneOf(site);
  return local - offsetAt(zone, local - offsetAt(zone, local) * 60_000) * 60_000;
}
