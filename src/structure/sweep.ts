// The order in which the variables of a positional model follow from its options, one at a time.
import { lengthOf } from "./choices.js";
import { DEFINITION, type Derivation, FLOOR, UNDERIVED } from "./derivation.js";
import { isEquality, type NormalForm } from "./normal-form.js";
import { bucket, bucketsOf } from "./partition.js";

/** A variable of a later step counts as 0 in the step's rows. */
export interface SweepStep {
  readonly variable: number;
  readonly kind: number;
  readonly rows: ArrayLike<number> & Iterable<number>;
}

/** Undefined unless every variable but the options follows. */
export function findSweep(form: NormalForm, optionOf: Int32Array, derivation: Derivation): SweepStep[] | undefined {
  const { kinds, stepOfVariable, stepOfRow } = derivation;
  const isUnknown = Uint8Array.from(optionOf, (option, j) => (option < 0 && lengthOf(form.columns, j) > 0 ? 1 : 0));
  const isDerived = isUnknown.every((flag, j) => !flag || stepOfVariable[j] !== UNDERIVED);
  if (!isDerived || kinds.length !== derivation.derivedCount || kinds.some((kind) => kind > DEFINITION)) {
    return sweepIdleTimes(form, isUnknown);
  }
  const rowsOf = bucketsOf(stepOfRow, kinds.length);
  return Array.from(bucketsOf(stepOfVariable, kinds.length).items, (variable, step) => ({
    variable,
    kind: kinds[step],
    rows: bucket(rowsOf, step),
  }));
}

/**
 * Wagner's flow shop: each equality balances a machine's idle time against a job's waiting time, and only one of the
 * two need be positive. So an equality settles two unknowns if their signs differ. A free slack beside another stays 0.
 */
function sweepIdleTimes(form: NormalForm, isUnknown: Uint8Array): SweepStep[] | undefined {
  const { rows, columns } = form;
  if (isUnknown.some((flag, j) => flag && (form.lower[j] !== 0 || form.isBinary[j] || form.cost[j] < 0)))
    return undefined;
  const steps: SweepStep[] = [];
  const unknowns = new Int32Array(form.rowCount);
  for (let row = 0; row < form.rowCount; row++)
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) unknowns[row] += isUnknown[rows.index[k]];
  const isSlack = (j: number): boolean => form.cost[j] === 0 && lengthOf(columns, j) === 1;
  const queue = Array.from(unknowns.keys());
  for (const [turn, row] of queue.entries()) {
    if (unknowns[row] === 0 || unknowns[row] > 4 || !isEquality(form, row)) continue;
    const sides: number[][] = [[], []];
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      if (isUnknown[rows.index[k]]) sides[rows.value[k] > 0 ? 0 : 1].push(rows.index[k]);
    }
    if (sides.some((side) => side.filter((j) => !isSlack(j)).length > 1)) continue;
    // Only a row with a free end may start the sweep; one in the middle would leave its neighbours nothing to settle.
    if (turn < form.rowCount && unknowns[row] > 1 && !sides.flat().some(isSlack)) continue;
    for (const side of sides) {
      const mover = side.find((j) => !isSlack(j)) ?? side[0];
      for (const j of side) {
        steps.push({ variable: j, kind: FLOOR, rows: j === mover ? [row] : [] });
        isUnknown[j] = 0;
        for (let c = columns.start[j]; c < columns.start[j + 1]; c++)
          if (--unknowns[columns.index[c]] > 0) queue.push(columns.index[c]);
      }
    }
  }
  return isUnknown.includes(1) ? undefined : steps;
}
