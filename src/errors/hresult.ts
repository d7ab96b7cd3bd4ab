/** The codes that procedures raise themselves, as Microsoft Provisioning Framework numbers them. */
export const hresults = {
  failed: '0x80004005',
  accessDenied: '0x80070005',
  invalidArgument: '0x80070057',
  timeoutOutOfRange: '0xC5000003',
  certificateRefused: '0x8009030D',
  wrongServerName: '0x80090322',
  untrustedServer: '0x80090325',
  expiredServer: '0x80090328',
  httpFailure: '0x87000001',
  transferBroken: '0x8700000A',
  cannotConnect: '0x8700000F',
  timedOut: '0x87000011',
  hostNotFound: '0x87000012',
  unparsableReply: '0x87000017',
  tlsFailure: '0x87000018',
} as const;

export const hresultForms = 'a 32-bit code such as 0x82102101 or -2112872191';

/** `0x82102101`, from hexadecimal or from decimal with or without a sign. */
export function parseHresult(text: string): string | undefined {
  if (!/^(0x[\da-f]{1,8}|[+-]?\d{1,10})$/i.test(text.trim())) return undefined;
  const value = Number(text);
  if (value < -(2 ** 31) || value >= 2 ** 32) return undefined;
  return `0x${(value >>> 0).toString(16).toUpperCase().padStart(8, '0')}`;
}

/** One spelling for a code, which is a number or a name such as `list-title-taken`. */
export function parseCode(text: string): string | undefined {
  const name = text.trim();
  return parseHresult(name) ?? (/^[a-z][\w.-]{0,99}$/i.test(name) ? name : undefined);
}
