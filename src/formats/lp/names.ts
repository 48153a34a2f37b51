// Where a name ends in an LP file, and which names can only be a slip.
import { BACKSLASH, COLON, isSpace } from "../ascii.js";

const PLAIN = 0;
const STOP = 1;
const OPENING = 2;
const CLOSING = 3;

const KIND = new Uint8Array(256).map((_, byte) => {
  const character = String.fromCharCode(byte);
  if (byte === 0 || isSpace(byte) || "+-*^<>=:\\".includes(character)) return STOP;
  return "[(".includes(character) ? OPENING : "])".includes(character) ? CLOSING : PLAIN;
});

/** Brackets that close before any white space belong to the name with all they hold, as in `flow[a-b]`. */
export function nameEnd(bytes: Uint8Array, start: number): number {
  let depth = 0;
  for (let at = start; ; at++) {
    const kind = KIND[bytes[at]];
    if (kind === PLAIN) continue;
    if (kind === OPENING) depth++;
    else if (kind === CLOSING) depth--;
    else {
      const closed = depth > 0 && KIND[bytes[start]] === PLAIN ? closingAfter(bytes, at, depth) : -1;
      if (closed < 0) return at;
      at = closed;
      depth = 0;
    }
  }
}

/** 1 for the bytes of ordinary names, 2 for those that may start one: not those of a number, `inf` or `nan`. */
const ORDINARY = new Uint8Array(256).map((_, byte) => {
  const character = String.fromCharCode(byte);
  return /[a-hj-mo-z_]/i.test(character) ? 2 : /[\w.,#$()[\]]/.test(character) ? 1 : 0;
});

/** The end of a name that needs no check, or `start`. Only `nameEnd` can tell where any other name ends. */
export function plainNameEnd(bytes: Uint8Array, start: number): number {
  if (ORDINARY[bytes[start]] !== 2) return start;
  let at = start + 1;
  while (ORDINARY[bytes[at]] !== 0) at++;
  return isSpace(bytes[at]) ? at : start;
}

/** The longest stretch searched for a closing bracket, so that unclosed ones cannot make a line quadratic. */
const LOOK_AHEAD = 1024;

function closingAfter(bytes: Uint8Array, start: number, openBrackets: number): number {
  let depth = openBrackets;
  for (let at = start; at < start + LOOK_AHEAD && !isSpace(bytes[at]) && bytes[at] !== BACKSLASH; at++) {
    const kind = KIND[bytes[at]];
    if (kind === OPENING) depth++;
    else if (kind === CLOSING && --depth === 0) return at;
  }
  return -1;
}

/** The colon of a label that is no ordinary name, such as `1:` or `max-load:`, at the start of a line; or -1. */
export function oddLabelEnd(bytes: Uint8Array, start: number): number {
  let depth = 0;
  for (let at = start; !isSpace(bytes[at]) && bytes[at] !== BACKSLASH; at++) {
    const byte = bytes[at];
    if (KIND[byte] === OPENING) depth++;
    else if (KIND[byte] === CLOSING) depth--;
    else if (byte === COLON && depth <= 0) return at;
  }
  return -1;
}

export const LP_SOLVE_DIALECT =
  "this looks like lp_solve's LP dialect; only CPLEX LP is read (lp_solve -wfmps converts it)";

const SLIPS: readonly (readonly [RegExp, string])[] = [
  [/^[,.]\d/, "continues a number; use one decimal point and no thousands separator"],
  [/^,/, "holds a stray comma; only white space separates names"],
  [/^\//, "starts with a division, which LP format does not have"],
  [/^\([^)]*$/, "opens a parenthesis; LP format cannot group terms"],
  [/^;|;$/, `holds a semicolon: ${LP_SOLVE_DIALECT}`],
  [/[\u00a0\u2000-\u200b\u202f\u2060\ufeff]/, "holds a non-breaking or invisible space; retype it"],
  [/^[\u2010-\u2015]|[\u2212≤≥×]/, "holds a typographic operator; use the ASCII -, <= or >="],
];
const SUSPECT_FIRST = byteSet(",./(;");
const SUSPECT_LAST = byteSet(";");

function byteSet(characters: string): Uint8Array {
  return new Uint8Array(256).map((_, byte) => (characters.includes(String.fromCharCode(byte)) ? 1 : 0));
}

/** A quick test that spares nearly every name the patterns of `slipIn`. */
export function mayBeSlip(bytes: Uint8Array, start: number, end: number): boolean {
  let suspect = SUSPECT_FIRST[bytes[start]] | SUSPECT_LAST[bytes[end - 1]];
  for (let at = start; at < end; at++) suspect |= bytes[at] >> 7;
  return suspect !== 0;
}

/** Why a new name is a mistake that would silently become a variable; undefined for a sound one. */
export function slipIn(name: string): string | undefined {
  return SLIPS.find(([pattern]) => pattern.test(name))?.[1];
}
