// Exact fractions `{ n, d }` of BigInts, with d > 0. They are reduced only on request, which is faster at our sizes.

export const ZERO = { n: 0n, d: 1n };

export const whole = (n) => ({ n, d: 1n });

/** The decimal that a person would write for this finite number: 0.1 is 1/10, not the nearest double. */
export function decimal(number) {
  const [digits, exponent = "0"] = String(number).split("e");
  const [before, after = ""] = digits.split(".");
  const power = BigInt(Number(exponent) - after.length);
  const n = BigInt(before + after);
  return power >= 0n ? whole(n * 10n ** power) : { n, d: 10n ** -power };
}

export function gcd(a, b) {
  while (b !== 0n) [a, b] = [b, a % b];
  return a < 0n ? -a : a;
}

export function add(a, b) {
  if (a.d % b.d === 0n) return { n: a.n + b.n * (a.d / b.d), d: a.d };
  if (b.d % a.d === 0n) return add(b, a);
  return { n: a.n * b.d + b.n * a.d, d: a.d * b.d };
}

export const negate = (a) => ({ n: -a.n, d: a.d });
export const subtract = (a, b) => add(a, negate(b));
export const multiply = (a, b) => ({ n: a.n * b.n, d: a.d * b.d });
export const isLess = (a, b) => a.n * b.d < b.n * a.d;
export const isWhole = (a) => a.n % a.d === 0n;
export const floor = (a) => a.n / a.d - (a.n % a.d < 0n ? 1n : 0n);
export const ceil = (a) => -floor(negate(a));

export function dot(left, right) {
  return left.reduce((total, factor, j) => (factor.n === 0n ? total : add(total, multiply(factor, right[j]))), ZERO);
}

export function commonDenominator(fractions) {
  return fractions.reduce((common, { d }) => (common / gcd(common, d)) * d, 1n);
}

/** The nearest double, by way of 40 significant digits or more. */
export function toNumber({ n, d }) {
  const places = 40 + String(d).length;
  return Number(`${(n * 10n ** BigInt(places)) / d}e-${places}`);
}
