const [quote, backslash, ...marks] = Buffer.from('"\\,[{');

/** About how many values a JSON text holds, told without the memory that parsing it would take. */
export function countValues(json: Uint8Array): number {
  let count = 0;
  let isInText = false;
  for (let at = 0; at < json.length; at++) {
    const byte = json[at] ?? 0;
    if (byte === quote) isInText = !isInText;
    else if (byte === backslash) at++;
    else if (!isInText && marks.includes(byte)) count++;
  }
  return count;
}
