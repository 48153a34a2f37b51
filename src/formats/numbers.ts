// Decimal numbers straight from bytes, correctly rounded. When the digits fit 53 bits and the power of ten is exact,
// one multiplication or division gives the nearest double (Clinger, 1990); the rest go through Number.
import { decodeBytes } from "../model/encoding.js";
import { DOT, isDigit, MINUS, PLUS, spells, ZERO } from "./ascii.js";

const EXACT_POWERS = Float64Array.from({ length: 23 }, (_, power) => Number(`1e${power}`));
const LETTER_D = 100;
const LETTER_E = 101;

export function spellsInfinity(bytes: Uint8Array, start: number, end: number): boolean {
  return spells(bytes, start, end, "inf") || spells(bytes, start, end, "infinity");
}

/** The input must go on past the number with a byte that cannot be part of one. */
export class NumberScanner {
  /** The result is a field, because a double that is returned gets boxed. */
  value = Number.NaN;

  /** With `fortran`, D marks an exponent as E does. */
  constructor(private readonly fortran: boolean) {}

  /** Reads the longest unsigned number at `start` and returns its end: `start` itself when there is none. */
  scan(bytes: Uint8Array, start: number): number {
    let at = start;
    let digits = 0;
    let power = 0;
    let byte = bytes[at];
    for (; isDigit(byte); byte = bytes[++at]) digits = digits * 10 + (byte - ZERO);
    if (byte === DOT) {
      // Zeros count only once a digit follows them, which keeps 1.000000000000000000 on the fast path.
      let zeros = 0;
      for (byte = bytes[++at]; isDigit(byte); byte = bytes[++at]) {
        if (byte === ZERO) {
          zeros++;
          continue;
        }
        for (power -= zeros + 1; zeros > 0; zeros--) digits *= 10;
        digits = digits * 10 + (byte - ZERO);
      }
      if (at === start + 1) return start;
    }
    if (at === start) return start;
    const letter = byte | 32;
    if (letter === LETTER_E || (letter === LETTER_D && this.fortran)) {
      const sign = bytes[at + 1];
      const first = sign === MINUS || sign === PLUS ? at + 2 : at + 1;
      if (isDigit(bytes[first])) {
        let exponent = 0;
        for (at = first; isDigit(bytes[at]); at++) exponent = exponent * 10 + (bytes[at] - ZERO);
        power += sign === MINUS ? 0 - exponent : exponent;
      }
    }
    if (digits > Number.MAX_SAFE_INTEGER || power > 22 || power < -22) this.value = slowValue(bytes, start, at);
    else this.value = power < 0 ? digits / EXACT_POWERS[-power] : digits * EXACT_POWERS[power];
    return at;
  }

  /** Whether all of the field is a signed number or a word for infinity. */
  readField(bytes: Uint8Array, start: number, end: number): boolean {
    const sign = bytes[start];
    const first = sign === MINUS || sign === PLUS ? start + 1 : start;
    if (first === end) return false;
    if (this.scan(bytes, first) !== end) {
      if (!spellsInfinity(bytes, first, end)) return false;
      this.value = Infinity;
    }
    if (sign === MINUS) this.value = 0 - this.value;
    return true;
  }
}

function slowValue(bytes: Uint8Array, start: number, end: number): number {
  // For a number of ordinary length this is several times faster than a decoder.
  const text: string =
    end - start < 64
      ? Reflect.apply(String.fromCharCode, null, bytes.subarray(start, end))
      : decodeBytes(bytes, start, end);
  const value = Number(text);
  return Number.isNaN(value) ? Number(text.replace(/d/i, "e")) : value;
}

/** The shortest text that reads back as the same double. */
export function formatNumber(value: number): string {
  return Number.isFinite(value) ? String(value) : value > 0 ? "1e+30" : "-1e+30";
}
