const encoder = new TextEncoder();
const decoder = new TextDecoder("utf-8", { ignoreBOM: true });

/** What Windows means by the bytes 0x80 to 0x9f, which Latin-1 leaves to control characters. */
const WINDOWS_1252 = "€\x81‚ƒ„…†‡ˆ‰Š‹Œ\x8dŽ\x8f\x90‘’“”•–—˜™š›œ\x9džŸ";

export function encodeUtf8(text: string): Uint8Array {
  return encoder.encode(text);
}

export function isUtf8(bytes: Uint8Array, start: number, end: number): boolean {
  for (let at = start; at < end; ) {
    const lead = bytes[at++];
    if (lead < 0x80) continue;
    if (lead < 0xc2 || lead > 0xf4) return false;
    const next = at + (lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3);
    if (next > end) return false;
    // These second bytes would make an overlong form, a surrogate or a code point past U+10FFFF.
    if (bytes[at] < (lead === 0xe0 ? 0xa0 : lead === 0xf0 ? 0x90 : 0x80)) return false;
    if (bytes[at] > (lead === 0xed ? 0x9f : lead === 0xf4 ? 0x8f : 0xbf)) return false;
    for (; at < next; at++) if ((bytes[at] & 0xc0) !== 0x80) return false;
  }
  return true;
}

/** Decodes as UTF-8 where that is valid, and as Latin-1 otherwise. */
export function decodeBytes(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  if (end - start <= 12) {
    // A call to the decoder costs more than joining a few ASCII characters.
    let at = start;
    while (at < end && bytes[at] < 0x80) text += String.fromCharCode(bytes[at++]);
    if (at === end) return text;
    text = "";
  }
  if (isUtf8(bytes, start, end)) return decoder.decode(bytes.subarray(start, end));
  for (let at = start; at < end; at++) text += WINDOWS_1252[bytes[at] - 0x80] ?? String.fromCharCode(bytes[at]);
  return text;
}
