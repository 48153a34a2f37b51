// Arithmetic that knows its own error, for deductions that must hold at any magnitude. A number stands for the
// decimal of at most 14 digits that it is nearest to, if there is one, and else for anything within its last place.

export const EPSILON = Number.EPSILON;

const DIGITS_LIMIT = 1e14;
/** Below this, a term's round-off is not worth recovering its decimals. */
const LARGE_TERM = 1e4;

/** Whether the number is a short decimal that binary holds exactly, such as 7 or 0.25. */
export function isExact(value: number): boolean {
  const size = Math.abs(value);
  return size < 1e6 ? Math.floor(256 * size) === 256 * size : size < DIGITS_LIMIT && Math.floor(size) === size;
}

/** The least power of ten that makes the number whole, or 0 if it is no short decimal. */
export function decimalScale(value: number): number {
  for (let scale = 1.0; scale < DIGITS_LIMIT && Math.abs(value) * scale < DIGITS_LIMIT; scale *= 10) {
    if (Math.round(value * scale) / scale === value) return scale;
  }
  return 0;
}

/** A number that is surely no less than `value + error`. */
export function roundedUp(value: number, error: number): number {
  return error === 0 ? value : value + (error + 2 * EPSILON * Math.abs(value));
}

export function roundedDown(value: number, error: number): number {
  return error === 0 ? value : value - (error + 2 * EPSILON * Math.abs(value));
}

/** The error of `dividend / divisor`, given that of the dividend. */
export function quotientError(dividend: number, error: number, divisor: number): number {
  const quotient = dividend / divisor;
  if (error === 0 && isExact(divisor) && isExact(quotient) && isExactProduct(quotient, divisor)) {
    if (quotient * divisor === dividend) return 0;
  }
  return (1.001 * error) / Math.abs(divisor) + 2 * EPSILON * Math.abs(quotient);
}

/** Whether `a * b` is as sure as a number that was written down. */
export function isCleanProduct(a: number, b: number): boolean {
  return (
    a === 0 ||
    Math.abs(a) === 1 ||
    Math.abs(b) === 1 ||
    (isExact(a) && isExact(b) && isExact(a * b) && isExactProduct(a, b))
  );
}

/** For two numbers that pass `isExact`. */
function isExactProduct(a: number, b: number): boolean {
  const size = Math.abs(a * b);
  return size < 1e11 || (size < 9e15 && Math.floor(a) === a && Math.floor(b) === b);
}

/** A compensated sum of products, with a bound on its distance from the sum of the numbers as they were written. */
export class AccurateSum {
  private sum = 0.5;
  private lost = 0.5;
  /** The error, in units of `EPSILON`. */
  private doubt = 0.5;

  get value(): number {
    return this.sum + this.lost;
  }

  get error(): number {
    return EPSILON * (this.lost === 0 ? this.doubt : this.doubt + Math.abs(this.sum + this.lost));
  }

  /** The part of the error beyond the last place of the value, which any number is allowed. */
  get excessError(): number {
    return EPSILON * this.doubt;
  }

  /** Starts afresh from a finite number. */
  start(first: number): AccurateSum {
    this.sum = 0;
    this.lost = 0;
    this.doubt = 0;
    this.add(first, 1);
    return this;
  }

  /** Adds the product of two finite numbers. */
  add(a: number, b: number): void {
    const term = a * b;
    if (term === 0) return;
    const inexactFactors = (isExact(a) ? 0 : 1) + (isExact(b) ? 0 : 1);
    if (inexactFactors > 0 || !isExactProduct(a, b)) {
      if (Math.abs(term) > LARGE_TERM && this.addDecimals(a, b)) return;
      this.doubt += (inexactFactors + 0.51) * Math.abs(term);
    }
    this.accumulate(term);
  }

  /** Adds the whole part and the fraction apart, so that 1e10 - 9999999999.7 comes to 0.3. */
  private addDecimals(a: number, b: number): boolean {
    const scaleOfA = decimalScale(a);
    const scaleOfB = scaleOfA === 0 ? 0 : decimalScale(b);
    const scale = scaleOfA * scaleOfB;
    const digits = Math.round(a * scaleOfA) * Math.round(b * scaleOfB);
    if (scale === 0 || scale > DIGITS_LIMIT || !Number.isSafeInteger(digits)) return false;
    const remainder = digits % scale;
    this.accumulate((digits - remainder) / scale);
    this.accumulate(remainder / scale);
    if (!isExact(remainder / scale)) this.doubt += Math.abs(remainder / scale);
    return true;
  }

  private accumulate(term: number): void {
    const next = this.sum + term;
    const termPart = next - this.sum;
    this.lost += this.sum - (next - termPart) + (term - termPart);
    this.doubt += Math.abs(this.lost);
    this.sum = next;
  }
}
