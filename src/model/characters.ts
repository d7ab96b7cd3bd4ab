// Everything outside XML 1.0's characters, and U+FDD0..U+FDEF, which mark expressions inside XML.
const forbidden = /[^\t\n\r\x20-\uD7FF\uE000-\uFDCF\uFDF0-\uFFFD\u{10000}-\u{10FFFF}]/u;

/** The first character that a model cannot hold, written as `U+0001`. */
export function forbiddenCharacter(text: string): string | undefined {
  const code = forbidden.exec(text)?.[0].codePointAt(0);
  return code === undefined ? undefined : `U+${code.toString(16).toUpperCase().padStart(4, '0')}`;
}

/** The same for XML, in which a character may also be written as a reference. */
export function forbiddenXmlCharacter(xml: string): string | undefined {
  const expanded = xml.replace(/&#(x[\da-f]+|\d+);/gi, (reference, digits: string) => {
    const code = Number(`0${digits}`);
    return code >= 0xfdd0 && code <= 0xfdef ? String.fromCodePoint(code) : reference;
  });
  return forbiddenCharacter(expanded);
}
