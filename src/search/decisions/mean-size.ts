/** The mean size of the numbers that are finite and not zero; 0 if there are none. */
export function meanSize(numbers: Float64Array): number {
  let sum = 0;
  let count = 0;
  for (let k = 0; k < numbers.length; k++) {
    if (numbers[k] === 0 || !Number.isFinite(numbers[k])) continue;
    sum += Math.abs(numbers[k]);
    count++;
  }
  return count > 0 ? sum / count : 0;
}
