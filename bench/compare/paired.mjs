// Whether one run really differs from another: both are scored on the same models, and the models are resampled.
import { Random } from "../internals.mjs";

const RESAMPLES = 10_000;

/** The 95% percentile interval of a statistic of the sums of both sides. It is seeded, so a report can be repeated. */
function bootstrap(pairs, statistic) {
  const random = new Random(1);
  const draws = Float64Array.from({ length: RESAMPLES }, () => {
    let [first, other] = [0, 0];
    for (let k = 0; k < pairs.length; k++) {
      const pair = pairs[random.below(pairs.length)];
      first += pair[0];
      other += pair[1];
    }
    return statistic(first, other);
  }).sort();
  return [draws[0.025 * RESAMPLES], draws[0.975 * RESAMPLES - 1]];
}

/**
 * Compares the means of `measure` ("gap" or "integral"), as other less first and as other over first. Undefined with
 * fewer than two models, or if a run lacks the measure.
 */
export function comparePaired(first, other, measure) {
  const pairs = first.rows.map((row, k) => [row[measure], other.rows[k][measure]]);
  if (pairs.length < 2 || pairs.flat().includes(undefined)) return undefined;
  const sums = [0, 1].map((side) => pairs.reduce((sum, pair) => sum + pair[side], 0));
  const estimate = (statistic) => ({ value: statistic(...sums), interval: bootstrap(pairs, statistic) });
  return {
    difference: estimate((a, b) => (b - a) / pairs.length),
    ratio: estimate((a, b) => (a === b ? 1 : b / a)),
  };
}
