import { decodeBytes } from "../model/encoding.js";
import { LocalMipError } from "../model/errors.js";

export interface Encoding {
  /** "bytes" is UTF-8 or Latin-1, which are told apart name by name. */
  readonly kind: "bytes" | "utf-16le" | "utf-16be";
  readonly markLength: number;
}

/** Reads the byte-order mark; without one, UTF-16 shows in the zero halves of its first ASCII characters. */
export function detectEncoding(head: Uint8Array): Encoding {
  const [a, b, c, d] = head;
  if (a === 0xef && b === 0xbb && c === 0xbf) return { kind: "bytes", markLength: 3 };
  if (a === 0xff && b === 0xfe) return { kind: "utf-16le", markLength: 2 };
  if (a === 0xfe && b === 0xff) return { kind: "utf-16be", markLength: 2 };
  if (a > 0 && b === 0 && c > 0 && d === 0) return { kind: "utf-16le", markLength: 0 };
  if (a === 0 && b > 0 && c === 0 && d > 0) return { kind: "utf-16be", markLength: 0 };
  return { kind: "bytes", markLength: 0 };
}

/** Decodes a whole file of UTF-8, UTF-16 or Latin-1, with or without a byte-order mark. */
export function decodeText(bytes: Uint8Array): string {
  const { kind, markLength } = detectEncoding(bytes);
  if (kind === "bytes") return decodeBytes(bytes, markLength, bytes.length);
  return new TextDecoder(kind).decode(bytes);
}

/** Escapes control characters, line separators and direction overrides, which could take over a terminal. */
export function printable(text: string): string {
  return text.replace(/[\p{Cc}\u2028-\u202e\u2066-\u2069]/gu, unicodeEscape);
}

function unicodeEscape(character: string): string {
  return `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`;
}

/** A piece of a file as a message shows it. */
export function quoted(text: string): string {
  return `"${printable(text.length > 60 ? `${text.slice(0, 60)}...` : text)}"`;
}

/** A JSON string in plain ASCII, which no reader can take for more than one line. */
export function quoteExactly(text: string): string {
  return JSON.stringify(text).replace(/[^ -~]/g, unicodeEscape);
}

/** Undoes `quoteExactly`; undefined when the text is not one JSON string. */
export function parseQuoted(text: string): string | undefined {
  if (!text.startsWith('"')) return undefined;
  try {
    return JSON.parse(text) as string;
  } catch {
    return undefined;
  }
}

export function unusedName(wanted: string, isTaken: (name: string) => boolean): string {
  let name = wanted;
  for (let suffix = 2; isTaken(name); suffix++) name = `${wanted}_${suffix}`;
  return name;
}

export function joinLines(lines: readonly string[]): string {
  try {
    return `${lines.join("\n")}\n`;
  } catch (cause) {
    throw new LocalMipError("the text would be longer than the longest string that JavaScript allows", { cause });
  }
}
