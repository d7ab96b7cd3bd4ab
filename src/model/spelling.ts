/** What is left of a name when case, spaces and separators do not count. */
export function looseName(text: string): string {
  return text.toLowerCase().replace(/[\s_/-]/g, '');
}

export function parseBoolean(text: string): boolean | undefined {
  if (/^(true|yes|on|1)$/i.test(text.trim())) return true;
  return /^(false|no|off|0)$/i.test(text.trim()) ? false : undefined;
}

/** Plain decimal notation only: `1,5` and `1,500` mean different things in different places. */
export function parseNumber(text: string): number | undefined {
  const plain = /^[+-]?(\d+(\.\d*)?|\.\d+)(e[+-]?\d+)?$/i.test(text.trim());
  return plain && Number.isFinite(Number(text)) ? Number(text) : undefined;
}

/** `2027-01-31`, with or without a time, on a day that the calendar has. */
export function isIsoDate(text: string): boolean {
  const day = /^(\d{4}-\d\d-\d\d)(T\d\d:\d\d(:\d\d(\.\d+)?)?(Z|[+-]\d\d:\d\d)?)?$/.exec(text)?.[1];
  if (day === undefined || Number.isNaN(Date.parse(text))) return false;
  return new Date(day).toISOString().startsWith(day);
}
