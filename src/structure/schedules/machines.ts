// Machines are the cliques of disjunctions: sets of operations of which no two may overlap.

import { bucket, bucketsOf, Partition } from "../partition.js";
import { ALWAYS, type Half, type Seat } from "./disjunctions.js";

export interface Machines {
  /** Those of a machine are consecutive. An operation on two machines, as in an open shop, has a seat on each. */
  readonly seats: readonly Seat[];
  readonly machineOf: Int32Array;
  readonly firstSeats: Int32Array;
  /** The least time from seat `a` to a later seat `b` of its machine is `gaps[gapRows[a] + b]`. */
  readonly gaps: Float64Array;
  readonly gapRows: Int32Array;
  /** Whether some gap depends on both of its operations. */
  readonly hasSetups: boolean;
  readonly halves: readonly Half[];
  /** Where one binary orders two jobs on several machines: for each seat, its job's seats, by machine. */
  readonly ties: readonly Int32Array[] | undefined;
}

/** A connected set with this share of its pairs is one machine. The others are ordered by their job, or by bounds. */
const DENSE = 0.7;

export function findMachines(seats: readonly Seat[], halves: readonly Half[]): Machines {
  const cliques = coverByCliques(seats, halves);
  const placed = cliques.flat();
  const machineOf = Int32Array.from(cliques.flatMap((clique, machine) => clique.map(() => machine)));
  const firstSeats = new Int32Array(cliques.length + 1);
  const gapRows = new Int32Array(placed.length);
  let size = 0;
  cliques.forEach(({ length }, machine) => {
    firstSeats[machine + 1] = firstSeats[machine] + length;
    for (let k = 0; k < length; k++, size += length) gapRows[firstSeats[machine] + k] = size - firstSeats[machine];
  });
  const copies = bucketsOf(placed, seats.length);
  const gaps = new Float64Array(size).fill(-Infinity);
  const kept: Half[] = [];
  for (const half of halves) {
    for (const before of bucket(copies, half.before)) {
      const after = bucket(copies, half.after).find((seat) => machineOf[seat] === machineOf[before]);
      if (after === undefined) continue;
      gaps[gapRows[before] + after] = Math.max(gaps[gapRows[before] + after], half.gap);
      kept.push({ before, after, gap: half.gap, variable: half.variable, value: half.value });
    }
  }
  let hasSetups = false;
  cliques.forEach(({ length }, machine) => {
    const corner = gapRows[firstSeats[machine]] + firstSeats[machine];
    if (!fillGaps(gaps.subarray(corner, corner + length * length), length)) hasSetups = true;
  });
  const own = placed.map((seat) => seats[seat]);
  return {
    seats: own,
    machineOf,
    firstSeats,
    gaps,
    gapRows,
    hasSetups,
    halves: kept,
    ties: findTies(own, machineOf, kept),
  };
}

/** Every option gets exactly one seat, if need be on a machine of its own. */
function coverByCliques(seats: readonly Seat[], halves: readonly Half[]): number[][] {
  const neighbours = seats.map(() => new Set<number>());
  const sets = new Partition(seats.length);
  for (const { before, after } of halves) {
    neighbours[before].add(after);
    sets.join(before, after);
  }
  const components = bucketsOf(
    seats.map((_, seat) => sets.find(seat)),
    seats.length,
  );
  const cliques: number[][] = [];
  for (let root = 0; root < seats.length; root++) {
    const members = [...bucket(components, root)];
    const degrees = members.reduce((sum, seat) => sum + neighbours[seat].size, 0);
    const hasOption = members.some((seat) => seats[seat].option !== ALWAYS);
    // Sparse conflicts between options get no table out of proportion: each option then stands alone.
    if (degrees >= (hasOption ? DENSE / 4 : DENSE) * members.length * (members.length - 1)) {
      if (degrees > 0 || hasOption) cliques.push(members);
    } else if (hasOption) for (const seat of members) cliques.push([seat]);
    else for (const seat of members) growCliques(seat, neighbours, cliques);
  }
  return cliques;
}

/** Covers the pairs of one seat greedily, and takes each covered pair out of `neighbours`. */
function growCliques(seat: number, neighbours: Set<number>[], cliques: number[][]): void {
  while (neighbours[seat].size > 0) {
    const clique = [seat];
    for (const other of neighbours[seat])
      if (clique.every((member) => neighbours[member].has(other))) clique.push(other);
    for (const member of clique) for (const other of clique) neighbours[member].delete(other);
    cliques.push(clique);
  }
}

/** Gives the pairs without a disjunction the gap of their like. Says whether gaps depend on one operation alone. */
function fillGaps(table: Float64Array, size: number): boolean {
  const lengthsBy = (own: number, other: number): { lengths: number[]; isUniform: boolean } => {
    let isUniform = true;
    const lengths = Array.from({ length: size }, (_, a) => {
      let least = Infinity;
      for (let b = 0; b < size; b++) {
        const gap = table[a * own + b * other];
        if (gap === -Infinity) continue;
        if (least < Infinity && Math.abs(least - gap) > 1e-6 * (1 + Math.abs(gap))) isUniform = false;
        least = Math.min(least, gap);
      }
      return least < Infinity ? least : 0;
    });
    return { lengths, isUniform };
  };
  const [byFirst, bySecond] = [lengthsBy(size, 1), lengthsBy(1, size)];
  const isBySecond = bySecond.isUniform && !byFirst.isUniform;
  for (let k = 0; k < table.length; k++) {
    if (table[k] === -Infinity)
      table[k] = isBySecond ? bySecond.lengths[k % size] : byFirst.lengths[Math.floor(k / size)];
  }
  return byFirst.isUniform || bySecond.isUniform;
}

/** Only where all the machines of a job have the same jobs, as in a permutation flow shop. */
function findTies(seats: readonly Seat[], machineOf: Int32Array, halves: readonly Half[]): Int32Array[] | undefined {
  const jobs = new Partition(seats.length);
  const firstUses = new Map<number, Half>();
  let isTied = false;
  for (const half of halves) {
    if (seats[half.before].option !== ALWAYS || seats[half.after].option !== ALWAYS) continue;
    const first = firstUses.get(2 * half.variable + half.value) ?? half;
    firstUses.set(2 * half.variable + half.value, first);
    if (machineOf[first.before] === machineOf[half.before]) continue;
    jobs.join(first.before, half.before);
    jobs.join(first.after, half.after);
    isTied = true;
  }
  if (!isTied) return undefined;
  const byJob = bucketsOf(
    seats.map((_, seat) => jobs.find(seat)),
    seats.length,
  );
  const ties = seats.map((_, seat) => bucket(byJob, jobs.find(seat)));
  const matchesNext = (own: Int32Array, seat: number): boolean =>
    machineOf[seat + 1] !== machineOf[seat] ||
    (own.length === ties[seat + 1].length && own.every((tied, k) => machineOf[tied] === machineOf[ties[seat + 1][k]]));
  const isOnceEach = (own: Int32Array): boolean =>
    own.every((tied, k) => k === 0 || machineOf[tied] !== machineOf[own[k - 1]]);
  return ties.every((own, seat) => matchesNext(own, seat) && isOnceEach(own)) ? ties : undefined;
}
