/** The geometric mean of the nonzero sizes, which outliers such as penalties hardly move; 1 with none. */
export function typicalSize(values: Float64Array): number {
  let logSum = 0.0;
  let count = 0;
  for (let k = 0; k < values.length; k++) {
    if (values[k] === 0) continue;
    logSum += Math.log(Math.abs(values[k]));
    count++;
  }
  return Math.exp(logSum / Math.max(1, count));
}
