// Which nodes of a routing are near each other. Distance is whatever depends on both ends of an arc: usually its
// cost, but where only visits have costs, as in orienteering, a travel time or a row that limits the length.
import { MISSING } from "../../../structure/routes/arcs.js";
import type { Routing } from "../../../structure/routes/routing.js";
import { Random } from "../../random.js";

export interface Nearness {
  /** By `tail * nodeCount + head`; Infinity where no layer has the arc. */
  readonly distances: Float64Array;
  readonly isCost: boolean;
  /** For each node, the `width` nearest other nodes in either direction, the nearest first. */
  readonly neighbours: Int32Array;
  readonly width: number;
}

const MOST_NEIGHBOURS = 48;
const known = new WeakMap<Routing, Nearness>();

export function nearnessOf(routing: Routing): Nearness {
  const nearness = known.get(routing) ?? measure(routing);
  known.set(routing, nearness);
  return nearness;
}

function measure(routing: Routing): Nearness {
  const { nodeCount } = routing;
  const costs = flattened(routing, routing.costs);
  let distances = costs;
  if (!dependsOnBothEnds(costs, nodeCount)) {
    for (const table of otherLengths(routing)) {
      if (!dependsOnBothEnds(table, nodeCount)) continue;
      distances = table;
      break;
    }
  }
  const width = Math.min(MOST_NEIGHBOURS, nodeCount - 1);
  const between = (a: number, b: number): number =>
    Math.min(distances[a * nodeCount + b], distances[b * nodeCount + a]);
  return { distances, isCost: distances === costs, neighbours: nearest(nodeCount, width, between), width };
}

/** The least over the layers. */
function flattened({ nodeCount, variables }: Routing, byCell: Float64Array): Float64Array {
  const table = new Float64Array(nodeCount * nodeCount).fill(Infinity);
  for (let corner = 0; corner < variables.length; corner += table.length) {
    for (let pair = 0; pair < table.length; pair++) {
      if (variables[corner + pair] !== MISSING && byCell[corner + pair] < table[pair])
        table[pair] = byCell[corner + pair];
    }
  }
  return table;
}

function* otherLengths(routing: Routing): Generator<Float64Array> {
  const { nodeCount, variables, sideRows, fleets } = routing;
  const spread = (table: Float64Array): Float64Array =>
    flattened(
      routing,
      Float64Array.from(variables, (_, cell) => table[cell % table.length]),
    );
  for (const { cells, coefficients, upper } of sideRows) {
    if (upper === Infinity || 4 * cells.length < nodeCount * nodeCount) continue;
    const table = new Float64Array(nodeCount * nodeCount);
    for (let k = 0; k < cells.length; k++) table[cells[k] % table.length] = coefficients[k];
    yield spread(table);
  }
  for (const { gains } of fleets[0].orders) {
    // The gain of an arc into the depot holds a deadline, not a length.
    yield spread(
      gains.map((gain, pair) => (pair % nodeCount === 0 ? Math.max(0, gains[pair / nodeCount]) : Math.max(0, gain))),
    );
  }
}

function dependsOnBothEnds(table: Float64Array, nodeCount: number): boolean {
  const random = new Random(1);
  const customer = (): number => 1 + random.below(nodeCount - 1);
  for (let trial = 0; trial < 400; trial++) {
    const [a, b, c, d] = [customer() * nodeCount, customer(), customer() * nodeCount, customer()];
    const twist = Math.abs(table[a + b] + table[c + d] - table[a + d] - table[c + b]);
    if (twist > 1e-9 && twist < Infinity) return true;
  }
  return false;
}

/** For each node, the `width` other nodes of least `distance` from it, in order. */
export function nearest(nodeCount: number, width: number, distance: (from: number, to: number) => number): Int32Array {
  const lists = new Int32Array(nodeCount * width);
  const keys = new Float64Array(width);
  for (let from = 0; from < nodeCount; from++) {
    const base = from * width;
    for (let step = 1, size = 0; step < nodeCount; step++) {
      const to = (from + step) % nodeCount;
      const key = distance(from, to);
      if (size === width && key >= keys[width - 1]) continue;
      let hole = size < width ? size++ : width - 1;
      for (; hole > 0 && keys[hole - 1] > key; hole--) {
        keys[hole] = keys[hole - 1];
        lists[base + hole] = lists[base + hole - 1];
      }
      keys[hole] = key;
      lists[base + hole] = to;
    }
  }
  return lists;
}
