// Machine schedules as a disjunctive graph. Its nodes are all the times of the model, makespan and tardiness among
// them. This is a guide to moves. What it leaves out or reads wrongly is still in the rows, which judge every solution.
import type { Pausing } from "../../model/pausing.js";
import { type Derivation, findDerivation } from "../derivation.js";
import type { Groups } from "../groups.js";
import type { NormalForm } from "../normal-form.js";
import { bucket, bucketsOf } from "../partition.js";
import { counted } from "../wording.js";
import { ALWAYS, findDisjunctions } from "./disjunctions.js";
import { findMachines, type Machines } from "./machines.js";
import { findPrecedences, ORIGIN, type Precedence } from "./precedences.js";

export interface Scheduling extends Machines {
  /** The variable of each node, in an order in which all `arcs` lead forwards. Node 0 is `ORIGIN`. */
  readonly times: Int32Array;
  readonly earliest: Float64Array;
  readonly latest: Float64Array;
  /** The precedences that always hold, between nodes. Their terms are of seats. */
  readonly arcs: readonly Precedence[];
  readonly nodeOfSeat: Int32Array;
  /** The objective by node and by seat, and whether that is all of it and earlier is never worse. */
  readonly nodeCosts: Float64Array;
  readonly seatCosts: Float64Array;
  readonly offset: number;
  readonly isCostOnTimes: boolean;
  /** Orders and options, and their values while no disjunction needs them. */
  readonly isDecision: Uint8Array;
  readonly rests: ReadonlyMap<number, number>;
  readonly derivation: Derivation;
}

const FEWEST_HALVES = 6;

export function* findScheduling(form: NormalForm, groups: Groups): Pausing<Scheduling | undefined> {
  const precedences = yield* findPrecedences(form);
  if (!precedences) return undefined;
  yield;
  const disjunctions = findDisjunctions(form, groups, precedences.list);
  if (!disjunctions || disjunctions.halves.length < FEWEST_HALVES) return undefined;
  yield;
  const machines = findMachines(disjunctions.seats, disjunctions.halves);
  const { seats } = machines;
  if (machines.halves.length < FEWEST_HALVES || !isSound(machines)) return undefined;
  yield;
  const { fixed, rests } = disjunctions;
  const times = orderTimes(
    form.variableCount,
    fixed,
    seats.map(({ time }) => time),
  );
  const nodeOf = new Map(Array.from(times, (time, node) => [time, node]));
  const seatOf = new Map(seats.map(({ option }, seat) => [option, seat]));
  const earliest = Float64Array.from(times, (j) =>
    j === ORIGIN ? 0 : form.lower[j] > -Infinity ? form.lower[j] : Math.min(0, form.upper[j]),
  );
  const latest = Float64Array.from(times, (j) => (j === ORIGIN ? Infinity : form.upper[j]));
  const arcs: Precedence[] = [];
  for (const { constant, terms, ...ends } of fixed) {
    const [tail, head] = [nodeOf.get(ends.tail) ?? 0, nodeOf.get(ends.head) ?? 0];
    if (head === 0 && terms.length === 0) latest[tail] = Math.min(latest[tail], -constant);
    else if (tail === 0 && terms.length === 0) earliest[head] = Math.max(earliest[head], constant);
    else if (tail < head)
      arcs.push({ tail, head, constant, terms: terms.map(([j, coefficient]) => [seatOf.get(j) ?? 0, coefficient]) });
  }
  const isDecision = new Uint8Array(form.variableCount);
  for (const j of rests.keys()) isDecision[j] = 1;
  for (const { option } of seats) if (option !== ALWAYS) isDecision[option] = 1;
  const { costs } = precedences;
  let { offset } = precedences;
  for (let j = 0; j < costs.length; j++) if (form.lower[j] === form.upper[j]) offset += costs[j] * form.lower[j];
  const isKnown = (cost: number, j: number): boolean =>
    cost === 0 || form.lower[j] === form.upper[j] || seatOf.has(j) || (cost > 0 && nodeOf.has(j));
  return {
    ...machines,
    times,
    earliest,
    latest,
    arcs,
    nodeOfSeat: Int32Array.from(seats, ({ time }) => nodeOf.get(time) ?? 0),
    nodeCosts: Float64Array.from(times, (j) => (j === ORIGIN ? 0 : costs[j])),
    seatCosts: Float64Array.from(seats, ({ option }) => (option === ALWAYS ? 0 : costs[option])),
    offset,
    isCostOnTimes: costs.every(isKnown),
    isDecision,
    rests,
    derivation: yield* findDerivation(form, isDecision),
  };
}

/** Some machine has three operations, and none can have an operation twice. */
function isSound({ seats, firstSeats }: Machines): boolean {
  let most = 0;
  for (let machine = 0; machine + 1 < firstSeats.length; machine++) {
    const own = seats.slice(firstSeats[machine], firstSeats[machine + 1]);
    const settled = new Set(own.filter(({ option }) => option === ALWAYS).map(({ time }) => time));
    if (own.some(({ time, option }) => option !== ALWAYS && settled.has(time))) return false;
    most = Math.max(most, own.length);
  }
  return most >= 3;
}

/** Topologically. Where a maximum lag closes a cycle, the order is that of the other precedences. */
function orderTimes(variableCount: number, fixed: readonly Precedence[], operations: number[]): Int32Array {
  const between = fixed.filter(({ tail, head }) => tail !== ORIGIN && head !== ORIGIN);
  const all = new Set([...operations, ...fixed.flatMap(({ tail, head }) => [tail, head])]);
  all.delete(ORIGIN);
  const byTail = bucketsOf(
    between.map(({ tail }) => tail),
    variableCount,
  );
  const waits = new Int32Array(variableCount);
  const firmWaits = new Int32Array(variableCount);
  for (const { head, constant } of between) {
    waits[head]++;
    if (constant >= 0) firmWaits[head]++;
  }
  const order = new Set([...all].filter((time) => waits[time] === 0));
  const nearlyReady = [...all].filter((time) => firmWaits[time] === 0);
  const spare = [...all];
  const unstick = (done: number): void => {
    while (order.size === done && done < all.size) order.add(nearlyReady.pop() ?? spare.pop() ?? ORIGIN);
  };
  let done = 0;
  unstick(done);
  for (const time of order) {
    for (const k of bucket(byTail, time)) {
      const { head, constant } = between[k];
      if (--waits[head] === 0) order.add(head);
      if (constant >= 0 && --firmWaits[head] === 0) nearlyReady.push(head);
    }
    unstick(++done);
  }
  return Int32Array.from([ORIGIN, ...order]);
}

export function describeScheduling({ firstSeats, nodeOfSeat, seats, hasSetups, ties }: Scheduling): string {
  const machines = firstSeats.filter((first, machine) => firstSeats[machine + 1] > first + 1).length;
  const features = [
    seats.some(({ option }) => option !== ALWAYS) && "a choice of machine",
    hasSetups && "setups",
    ties && "a common order",
  ].filter(Boolean);
  const suffix = features.length > 0 ? ` with ${features.join(" and ")}` : "";
  return `${counted(machines, "machine")} for ${counted(new Set(nodeOfSeat).size, "operation")}${suffix}`;
}
