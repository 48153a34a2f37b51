// Chooses a part of a schedule for a sub-MIP.
import { indicesWhere, sortedIndices } from "../../../model/indices.js";
import { ALWAYS } from "../../../structure/schedules/disjunctions.js";
import type { Structure } from "../../../structure/structure.js";
import type { Random } from "../../random.js";

const FEWEST_OPERATIONS = 4;

/**
 * The integer variables to set free: the orders and options of a `share` of the operations, and all that are neither.
 * The operations are those of a window of time, or of a few machines.
 */
export function scheduleRegion(
  { form, scheduling }: Structure,
  values: Float64Array,
  share: number,
  random: Random,
): Int32Array {
  if (!scheduling) return new Int32Array(0);
  const { seats, halves, machineOf, firstSeats, isDecision } = scheduling;
  const isByMachine = firstSeats.length > 3 && random.below(3) === 0;
  const machineKeys = Array.from(firstSeats, () => random.float());
  const keys = Float64Array.from(seats, ({ time }, seat) =>
    isByMachine ? machineKeys[machineOf[seat]] : values[time],
  );
  const operations = [...new Set(Array.from(sortedIndices(keys), (seat) => seats[seat].time))];
  const size = Math.min(operations.length, Math.max(FEWEST_OPERATIONS, Math.round(share * operations.length)));
  const first = isByMachine ? 0 : random.below(operations.length - size + 1);
  const chosen = new Set(operations.slice(first, first + size));
  const isFree = isDecision.map((flag) => 1 - flag);
  const isInside = seats.map(({ time }) => chosen.has(time));
  // An operation that may change machine needs its order with every operation that it may meet there.
  const mayArrive = seats.map(({ option }, seat) => isInside[seat] && option !== ALWAYS);
  for (let seat = 0; seat < seats.length; seat++) if (mayArrive[seat]) isFree[seats[seat].option] = 1;
  for (const { before, after, variable } of halves) {
    if ((isInside[before] && isInside[after]) || mayArrive[before] || mayArrive[after]) isFree[variable] = 1;
  }
  return indicesWhere(form.variableCount, (j) => form.isInteger[j] === 1 && isFree[j] === 1);
}
