// How numbers and violations read in the log.

export { counted } from "../report/wording.js";

export const VIOLATIONS_SHOWN = 10;

/** Whole numbers exactly; others to 15 digits, which drops only the noise of adding decimals in binary. */
export function formatNumber(value: number): string {
  return String(Number.isInteger(value) ? value : Number(value.toPrecision(15)));
}

export function formatGap(gap: number): string {
  const percent = 100 * gap;
  return `${percent > 0 && percent < 0.01 ? percent.toPrecision(2) : percent.toFixed(2)}%`;
}

export function timestamp(seconds: number): string {
  return `[${seconds.toFixed(2).padStart(10)}]`;
}

export function describeExcess(value: number, lower: number, upper: number): string {
  const [side, bound] = value < lower ? ["below its lower", lower] : ["above its upper", upper];
  const amount = Number(Math.abs(value - bound).toPrecision(6));
  return `is ${formatNumber(value)}, ${side} bound ${formatNumber(bound)} by ${amount}`;
}
