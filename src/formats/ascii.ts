export const LINE_FEED = 10;
export const CARRIAGE_RETURN = 13;
export const SPACE = 32;
export const DOLLAR = 36;
export const APOSTROPHE = 39;
export const STAR = 42;
export const PLUS = 43;
export const COMMA = 44;
export const MINUS = 45;
export const DOT = 46;
export const ZERO = 48;
export const COLON = 58;
export const LESS = 60;
export const EQUALS = 61;
export const GREATER = 62;
export const BACKSLASH = 92;

/** Space, tab, vertical tab, form feed, and the Ctrl-Z with which DOS ends a file. */
export function isBlank(byte: number): boolean {
  return byte === SPACE || byte === 9 || byte === 11 || byte === 12 || byte === 26;
}

export function isLineEnd(byte: number): boolean {
  return byte === LINE_FEED || byte === CARRIAGE_RETURN;
}

export function isSpace(byte: number): boolean {
  return byte <= SPACE && (isBlank(byte) || isLineEnd(byte));
}

export function isDigit(byte: number): boolean {
  return byte >= ZERO && byte <= ZERO + 9;
}

export function skipBlanks(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && isBlank(bytes[at])) at++;
  return at;
}

export function findLineEnd(bytes: Uint8Array, start: number, end: number): number {
  let at = start;
  while (at < end && !isLineEnd(bytes[at])) at++;
  return at;
}

/** Where the next line starts, given the position of an LF, a CR or a CRLF. */
export function afterLineEnd(bytes: Uint8Array, at: number, end: number): number {
  return bytes[at] === CARRIAGE_RETURN && at + 1 < end && bytes[at + 1] === LINE_FEED ? at + 2 : at + 1;
}

/** Compares with a lower-case word of letters, ignoring case. */
export function spells(bytes: Uint8Array, start: number, end: number, word: string): boolean {
  if (end - start !== word.length) return false;
  for (let k = 0; k < word.length; k++) if ((bytes[start + k] | 32) !== word.charCodeAt(k)) return false;
  return true;
}
