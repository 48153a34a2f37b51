// Implied-bound cuts. Propagation shows what setting a fractional binary does to another variable's bound, and the cut
// is the line between that bound and the one that holds anyway.
import type { Int } from "../../model/int.js";
import type { Propagator } from "../../presolve/propagator.js";
import type { CutList } from "./cut-list.js";

const LEAST_EFFICACY = 1e-3;
const LARGEST_BOUND = 1e5;
const MOST_IMPLICATIONS = 1000;

export function separateImplications(domains: Propagator, values: Float64Array, budget: number, found: CutList): void {
  const { lower, upper } = domains;
  const { isInteger } = domains.problem;
  const ownLower = lower.slice();
  const ownUpper = upper.slice();
  const { narrowed } = domains;
  const workLimit = domains.work + budget;
  for (let j = 0; j < values.length && domains.work < workLimit; j++) {
    if (!isInteger[j] || lower[j] !== 0 || upper[j] !== 1 || Math.abs(values[j] - 0.5) > 0.49) continue;
    for (let setting = 0; setting <= 1; setting++) {
      const mark = domains.trailSize;
      const count = domains.decide(j, setting, setting)
        ? Math.min(MOST_IMPLICATIONS, domains.listNarrowedSince(mark))
        : 0;
      // The first is the binary itself.
      for (let k = 1; k < count; k++) {
        const other = narrowed[k];
        addIfViolated(values, j, setting, other, 1, ownUpper[other], upper[other], found);
        addIfViolated(values, j, setting, other, -1, -ownLower[other], -lower[other], found);
      }
      domains.work += 4 * count;
      domains.undoTo(mark);
    }
  }
}

/** `sign·other` is at most `always`, and at most `implied` where the binary has this setting. */
function addIfViolated(
  values: Float64Array,
  binary: Int,
  setting: number,
  other: Int,
  sign: number,
  always: number,
  implied: number,
  found: CutList,
): void {
  const drop = always - implied;
  if (!(drop > 1e-4) || Math.abs(always) + Math.abs(implied) > LARGEST_BOUND) return;
  const slope = setting === 1 ? drop : -drop;
  const side = (setting === 1 ? always : implied) + 1e-12 * (Math.abs(always) + Math.abs(implied));
  const norm = Math.sqrt(1 + slope * slope);
  const efficacy = (sign * values[other] + slope * values[binary] - side) / norm;
  if (efficacy <= LEAST_EFFICACY) return;
  found.addTerm(other, sign);
  found.addTerm(binary, slope);
  found.close(side);
}
