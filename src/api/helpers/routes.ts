// Circuits and routes: degree rows, and Miller-Tucker-Zemlin potentials, which rule out subtours and carry the loads.
import { ModelError } from "../../model/errors.js";
import { finite, isArrayLike, isRecord, positive, show } from "../arguments.js";
import { totalOf, unitForm } from "../building/form.js";
import type { Network } from "../building/recipes.js";
import type { RowWriter } from "../building/row-writer.js";
import { firstFault, type Statement } from "../building/statement.js";
import { showKey } from "../keyed.js";
import type { Graph } from "./graph.js";

export interface RoutesOptions<Node> {
  readonly name?: string;
  readonly depot: Node;
  /** The most routes; any number unless given. */
  readonly vehicles?: number;
  /** By node. The demands on a route add up to at most `capacity`. */
  readonly demand?:
    | ((node: Node) => number)
    | ReadonlyMap<Node, number>
    | ArrayLike<number>
    | Readonly<Record<string, number>>;
  readonly capacity?: number;
}

interface Load {
  readonly demands: readonly number[];
  readonly capacity: number;
}

/** A smaller demand, or a smaller share of the capacity, could hide a subtour within the tolerance. */
const LEAST_TELLING = { demand: 1e-2, share: 1e-4 };

export function circuit({ network }: Graph<unknown>): Statement {
  return tourStatement("circuit", network, 1, undefined);
}

export function routes<Node>({ nodes, network }: Graph<Node>, options: RoutesOptions<Node>): Statement {
  const { vehicles = Infinity, demand, capacity } = options;
  if (vehicles !== Infinity && !(Number.isInteger(vehicles) && vehicles >= 1)) {
    throw new ModelError(`vehicles must be a whole number of at least 1, not ${show(vehicles)}`);
  }
  if ((demand === undefined) !== (capacity === undefined)) throw new ModelError("give demand and capacity together");
  const load = demand === undefined ? undefined : checkedLoad(nodes, demand, positive("the capacity", capacity));
  return tourStatement("routes", network, vehicles, load);
}

function checkedLoad(nodes: readonly unknown[], demand: unknown, capacity: number): Load {
  const demandOf = (node: unknown): unknown => {
    if (typeof demand === "function") return demand(node);
    if (demand instanceof Map) return demand.get(node);
    if (isRecord(demand) || isArrayLike(demand)) return (demand as Record<string, unknown>)[String(node)];
    throw new ModelError(`demand must be a function, a Map, a record or an array, not ${show(demand)}`);
  };
  const demands = nodes.map((node, k) => {
    const what = `the demand of ${showKey(node)}`;
    const amount = k === 0 ? 0 : finite(what, demandOf(node));
    if (amount >= 0 && amount <= capacity) return amount;
    throw new ModelError(`${what} must lie between 0 and the capacity ${capacity}, not ${amount}`);
  });
  return { demands, capacity };
}

function tourStatement(kind: "circuit" | "routes", network: Network, vehicles: number, load?: Load): Statement {
  const { nodeCount, binaries } = network;
  const limits = `${vehicles < Infinity ? `, at most ${vehicles}` : ""}${load ? `, capacity ${load.capacity}` : ""}`;
  return {
    kind,
    inputs: [],
    fault: (domains) => firstFault(binaries, (binary) => domains.conditionFault(unitForm(binary))),
    text: () => `${kind} on ${nodeCount} nodes and ${binaries.length} arcs${kind === "routes" ? limits : ""}`,
    write(out): undefined {
      writeDegrees(out, network, vehicles);
      if (load) writePotentials(out, network, load.demands, load.capacity);
      const least = Math.max(LEAST_TELLING.demand, LEAST_TELLING.share * (load?.capacity ?? 0));
      if (load?.demands.every((demand, node) => node === 0 || demand >= least)) return;
      writePotentials(out, network, new Array(nodeCount).fill(1), nodeCount - 1);
    },
  };
}

function writeDegrees(out: RowWriter, { nodeCount, tails, heads, binaries }: Network, vehicles: number): void {
  const [leaving, entering] = [0, 1].map(() => Array.from({ length: nodeCount }, (): number[] => []));
  const loops: number[] = [];
  binaries.forEach((binary, arc) => {
    if (tails[arc] !== heads[arc]) {
      leaving[tails[arc]].push(binary);
      entering[heads[arc]].push(binary);
    } else if (out.builder.upper[binary] > 0) loops.push(binary);
  });
  for (const loop of loops) out.row(-Infinity, unitForm(loop), 0);
  for (let node = vehicles === 1 ? 0 : 1; node < nodeCount; node++) {
    for (const arcs of [leaving[node], entering[node]]) out.row(1, totalOf(arcs), 1);
  }
  if (vehicles > 1 && vehicles < nodeCount - 1) out.row(-Infinity, totalOf(leaving[0]), vehicles);
}

/** Along an arc that is taken, the potential rises by the gain of the head, and it never passes `most`. */
function writePotentials(out: RowWriter, network: Network, gains: readonly number[], most: number): void {
  const { nodeCount, tails, heads, binaries } = network;
  const column = out.builder.variableCount;
  for (let node = 1; node < nodeCount; node++) out.column(gains[node], most, false);
  out.recipes.push({ kind: "gained", column, network, gains, most });
  binaries.forEach((binary, arc) => {
    const [tail, head] = [tails[arc], heads[arc]];
    if (tail === 0 || head === 0 || tail === head) return;
    const shortfall = { keys: [column + tail - 1, column + head - 1], factors: [1, -1], constant: gains[head] };
    out.implies([unitForm(binary)], shortfall);
  });
}
