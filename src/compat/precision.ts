export const DEFAULT_PRECISION = 1e-8;

/** Both packages round what they return, so that callers see 3 and not 2.9999999999999996. */
export function rounded(value: number, precision: number): number {
  const steps = Math.max(1, Math.round(1 / precision));
  const scaled = value * steps;
  return Math.abs(scaled) < Number.MAX_SAFE_INTEGER ? Math.round(scaled) / steps + 0 : value;
}
