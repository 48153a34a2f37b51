// What the readers refuse to go past. docs/formats.md states the same figures.

export const MAX_NAME_BYTES = 65_536;
export const MAX_LINE_BYTES = 2 ** 28;
/** After decompression. */
export const MAX_TEXT_BYTES = 2 ** 35;
/** Blank lines and comments in a row. It stops a compressed file of nothing long before `MAX_TEXT_BYTES` would. */
export const MAX_IDLE_BYTES = 2 ** 28;
/** A solution is read as one string. */
export const MAX_SOLUTION_BYTES = 500 * 2 ** 20;
/** Of rows, and of variables. */
export const MAX_NAMES = 100_000_000;
export const MAX_NONZEROS = 500_000_000;
/** Small enough that no sum of coefficients overflows. */
export const MAX_COEFFICIENT = 1e100;
/** MPS has no word for infinity, so its writers put a number for it, and the least in use is this. */
export const MPS_INFINITY = 1e20;

/** A bound or right-hand side of the format's infinite magnitude is no limit at all. */
export function asBound(value: number, infinity = MPS_INFINITY): number {
  return value >= infinity ? Infinity : value <= -infinity ? -Infinity : value;
}

export function sizeInWords(bytes: number): string {
  return bytes >= 2 ** 30 ? `${bytes / 2 ** 30} GiB` : `${bytes / 2 ** 20} MiB`;
}
