// What an ordering limits along a route: a load that must fit a vehicle, or a time that must meet windows.

import { isClose, type NormalForm } from "../normal-form.js";
import type { Arcs } from "./arcs.js";
import { Aligner, type Alignment, type Ordering, OUTSIDE } from "./orderings.js";

export interface Load {
  readonly demands: Float64Array;
  readonly capacity: number;
}

/** Along an arc, `level[head] >= level[tail] + gain`. The depot's level is 0, on leaving and on coming back. */
export interface Clock {
  /** By `tail * nodeCount + head`; -Infinity where no row ties the two. */
  readonly gains: Float64Array;
  readonly opens: Float64Array;
  readonly closes: Float64Array;
}

export interface Resources {
  readonly loads: Load[];
  /** Those that can bind, and all of them. */
  readonly clocks: Clock[];
  readonly orders: Clock[];
  /** Nodes whose potentials a row of their own puts in order. */
  readonly precedences: [before: number, after: number][];
}

/** For each layer. */
export function findResources(form: NormalForm, arcs: Arcs, orderings: readonly Ordering[]): Resources[] {
  const { nodeCount, layerCount, cellOf } = arcs;
  const layers = Array.from(
    { length: layerCount },
    (): Resources => ({ loads: [], clocks: [], orders: [], precedences: [] }),
  );
  const tailOf = cellOf.map((cell) => (cell < 0 ? -1 : Math.floor(cell / nodeCount) % nodeCount));
  const headOf = cellOf.map((cell) => (cell < 0 ? -1 : cell % nodeCount));
  const aligner = new Aligner(form, tailOf, headOf);
  for (const ordering of orderings) {
    // Tables for an ordering of a few arcs would be out of proportion, and the rows are checked anyway.
    const alignment = ordering.rows.length >= nodeCount - 2 && aligner.align(ordering);
    if (!alignment) continue;
    const linksOf = layers.map((): number[] => []);
    ordering.switches.forEach((j, link) => {
      if (cellOf[j] >= 0) linksOf[Math.floor(cellOf[j] / nodeCount ** 2)].push(link);
    });
    const precedences = ordering.demands ? [] : readPrecedences(form, alignment);
    linksOf.forEach((links, layer) => {
      if (links.length === 0) return;
      for (const pair of precedences) layers[layer].precedences.push(pair);
      const clock = ordering.demands ? undefined : readClock(form, arcs, ordering, alignment, links, layer);
      const load = clock ? asLoad(clock) : readLoad(form, nodeCount, ordering, alignment, links);
      if (load && load.demands.reduce((sum, demand) => sum + demand) > load.capacity) layers[layer].loads.push(load);
      if (clock) layers[layer].orders.push(clock);
      if (clock && !load && canBind(clock)) layers[layer].clocks.push(clock);
    });
  }
  return layers;
}

function readPrecedences(
  { rows, columns, rowUpper }: NormalForm,
  { labels, isReversed }: Alignment,
): [number, number][] {
  const pairs: [number, number][] = [];
  for (const [j, node] of labels) {
    for (let c = columns.start[j]; node > 0 && c < columns.start[j + 1]; c++) {
      const row = columns.index[c];
      const first = rows.start[row];
      if (rows.start[row + 1] - first !== 2 || columns.value[c] !== 1 || rowUpper[row] > 0) continue;
      const other = labels.get(rows.index[first] + rows.index[first + 1] - j);
      if (other && rows.value[first] === -rows.value[first + 1]) pairs.push(isReversed ? [other, node] : [node, other]);
    }
  }
  return pairs;
}

function coefficientOf({ rows }: NormalForm, row: number, j: number): number {
  return rows.value[rows.index.indexOf(j, rows.start[row])];
}

function readLoad(
  form: NormalForm,
  nodeCount: number,
  flow: Ordering,
  { labels }: Alignment,
  links: number[],
): Load | undefined {
  const demands = new Float64Array(nodeCount);
  for (const [point, demand] of flow.demands ?? []) demands[labels.get(point) ?? 0] = demand;
  demands[0] = 0;
  let capacity = -Infinity;
  for (const link of links) {
    if (flow.tails[link] !== OUTSIDE && labels.get(flow.tails[link]) !== 0) continue;
    const row = flow.rows[link];
    const j = form.rows.index.subarray(form.rows.start[row]).find((j) => !form.isBinary[j]) ?? 0;
    const room = form.rowUpper[row] - coefficientOf(form, row, flow.switches[link]);
    capacity = Math.max(capacity, Math.min(room, form.upper[j]));
  }
  return capacity > 0 && demands.every((demand) => demand >= 0) ? { demands, capacity } : undefined;
}

/** Potentials that fall along the arcs are read negated. */
function readClock(
  form: NormalForm,
  arcs: Arcs,
  ordering: Ordering,
  alignment: Alignment,
  links: number[],
  layer: number,
): Clock {
  const { nodeCount, cellOf } = arcs;
  const { isReversed, labels } = alignment;
  const sign = isReversed ? -1 : 1;
  const gains = new Float64Array(nodeCount * nodeCount).fill(-Infinity);
  const opens = new Float64Array(nodeCount).fill(-Infinity);
  const closes = new Float64Array(nodeCount).fill(Infinity);
  const lowest = (j: number): number => (form.lower[j] > -Infinity ? form.lower[j] : Math.min(0, form.upper[j]));
  // Without an upper bound or a row at the depot, it is the rows that are switched off that limit a potential.
  const reach = new Map<number, number>();
  for (const link of links) {
    const tail = ordering.tails[link];
    if (form.upper[tail] < Infinity) continue;
    const limit = form.rowUpper[ordering.rows[link]] + lowest(ordering.heads[link]);
    reach.set(tail, Math.max(reach.get(tail) ?? limit, limit));
  }
  const highest = (j: number): number => reach.get(j) ?? form.upper[j];
  const earliest = (j: number): number => (isReversed ? -highest(j) : lowest(j));
  const latest = (j: number): number => (isReversed ? -lowest(j) : highest(j));
  const raise = (pair: number, gain: number): void => {
    gains[pair] = Math.max(gains[pair], gain);
  };
  const [from, to] = isReversed ? [ordering.heads, ordering.tails] : [ordering.tails, ordering.heads];
  for (const link of links) {
    const row = ordering.rows[link];
    const pair = cellOf[ordering.switches[link]] % gains.length;
    const lag = coefficientOf(form, row, ordering.switches[link]) - form.rowUpper[row];
    raise(pair, lag + (pair < nodeCount ? earliest(from[link]) : 0) - (pair % nodeCount === 0 ? latest(to[link]) : 0));
  }
  const { columns, rows } = form;
  for (const [j, node] of labels) {
    if (node === 0) continue;
    // Rows of this potential alone, with an arc of the depot: the first arrival, and the last departure.
    for (const pair of [node, node * nodeCount]) {
      const arc = arcs.variables[layer * gains.length + pair];
      for (let c = arc < 0 ? 0 : columns.start[arc]; arc >= 0 && c < columns.start[arc + 1]; c++) {
        const row = columns.index[c];
        const reals = rows.index.subarray(rows.start[row], rows.start[row + 1]).filter((i) => !form.isBinary[i]);
        if (reals.length !== 1 || reals[0] !== j || sign * coefficientOf(form, row, j) < 0 !== (pair === node))
          continue;
        raise(pair, columns.value[c] - form.rowUpper[row]);
        reach.delete(j);
      }
    }
    opens[node] = earliest(j);
    closes[node] = latest(j);
  }
  opens[0] = closes[0] = 0;
  return { gains, opens, closes };
}

/** A clock is a load if each node adds its own amount, on being entered or on being left, under one limit. */
function asLoad({ gains, opens, closes }: Clock): Load | undefined {
  const nodeCount = opens.length;
  for (const onEntry of [true, false]) {
    const demands = new Float64Array(nodeCount).fill(Number.NaN);
    let isLoad = true;
    for (let tail = 1; tail < nodeCount && isLoad; tail++) {
      for (let head = 1; head < nodeCount; head++) {
        const gain = gains[tail * nodeCount + head];
        const node = onEntry ? head : tail;
        if (gain === -Infinity) continue;
        if (Number.isNaN(demands[node])) demands[node] = gain;
        isLoad &&= gain >= 0 && isClose(demands[node], gain);
      }
    }
    const empty = (node: number): number => Math.max(opens[node], gains[node]) - (onEntry ? demands[node] : 0);
    const full = (node: number): number =>
      Math.min(closes[node], -gains[node * nodeCount]) + (onEntry ? 0 : demands[node]);
    const same = (first: number, second: number): boolean => first === second || isClose(first, second);
    for (let node = 1; node < nodeCount; node++) isLoad &&= same(empty(node), empty(1)) && same(full(node), full(1));
    demands[0] = 0;
    if (isLoad) return { demands, capacity: full(1) - empty(1) };
  }
  return undefined;
}

function canBind({ gains, opens, closes }: Clock): boolean {
  const nodeCount = opens.length;
  let latestStart = -Infinity;
  let earliestEnd = Infinity;
  let longest = 0;
  for (let tail = 1; tail < nodeCount; tail++) {
    latestStart = Math.max(latestStart, opens[tail], gains[tail]);
    earliestEnd = Math.min(earliestEnd, closes[tail], -gains[tail * nodeCount]);
    longest += gains
      .subarray(tail * nodeCount + 1, (tail + 1) * nodeCount)
      .reduce((most, gain) => Math.max(most, gain), 0);
  }
  return latestStart + longest > earliestEnd;
}
