// Circuits and routes: the arcs, what they cost, who must be visited, the fleet, and what limits a route.
// This is a guide to moves. What it leaves out or reads wrongly is still in the rows, which judge every solution.
import type { Pausing } from "../../model/pausing.js";
import { sizeOf } from "../../model/problem.js";
import { type Derivation, findDerivation } from "../derivation.js";
import type { NormalForm } from "../normal-form.js";
import { counted } from "../wording.js";
import { type ArcSum, ArcSums } from "./arc-sums.js";
import { type Arcs, findArcs } from "./arcs.js";
import { findOrderings } from "./orderings.js";
import { findResources, type Resources } from "./resources.js";

export interface Fleet extends Resources {
  fewestRoutes: number;
  mostRoutes: number;
}

/** A row over arcs that routes do not meet of themselves, such as a limit on length. */
export interface SideRow {
  readonly cells: Int32Array;
  readonly coefficients: Float64Array;
  readonly lower: number;
  readonly upper: number;
}

export interface Routing extends Arcs {
  /** With the arcs as the decisions. */
  readonly derivation: Derivation;
  /** By cell, with the costs of the variables that arcs define, such as prizes. */
  readonly costs: Float64Array;
  readonly offset: number;
  /** Whether those are the whole objective. */
  readonly isCostOnArcs: boolean;
  readonly isRequired: Uint8Array;
  /** By layer. */
  readonly fleets: readonly Fleet[];
  readonly sideRows: readonly SideRow[];
}

/** Definitions within definitions can multiply entries; beyond this many times the model they are left to the rows. */
const EXPANSION_LIMIT = 8;
const PAUSE_PERIOD = 500_000;

export function* findRouting(form: NormalForm): Pausing<Routing | undefined> {
  if (!form.isBinary.includes(0) || !form.isBinary.includes(1)) return undefined;
  const orderings = yield* findOrderings(form);
  const arcs = orderings.length > 0 ? yield* findArcs(form, orderings) : undefined;
  if (!arcs) return undefined;
  const derivation = yield* findDerivation(form, arcs.isDecision);
  yield;
  const mostRoutes = arcs.nodeCount - 1;
  const fleets = findResources(form, arcs, orderings).map((own): Fleet => ({ ...own, fewestRoutes: 0, mostRoutes }));
  yield;
  const sums = new ArcSums(form, arcs, derivation);
  const workLimit = EXPANSION_LIMIT * sizeOf(form);
  const objective = sums.expand(
    new Int32Array(form.variableCount).map((_, j) => j),
    form.cost,
    workLimit,
  );
  if (!objective) return undefined;
  const costs = new Float64Array(arcs.variables.length);
  objective.cells.forEach((cell, k) => {
    costs[cell] = objective.coefficients[k];
  });
  yield;
  let nextPause = PAUSE_PERIOD;
  const reader = new RowReader(arcs, sums, fleets);
  const { start, index, value } = form.rows;
  for (let row = 0; row < form.rowCount; row++) {
    if (derivation.stepOfRow[row] >= 0 || !sums.isLinearRow(row)) continue;
    const [from, to] = [start[row], start[row + 1]];
    const sum = sums.expand(index.subarray(from, to), value.subarray(from, to), workLimit);
    if (sum) reader.read(sum, form.rowLower[row], form.rowUpper[row]);
    if (sums.work < nextPause) continue;
    nextPause = sums.work + PAUSE_PERIOD;
    yield;
  }
  for (let j = 0; j < form.variableCount; j++) {
    const sum = sums.definitions[j] >= 0 && sums.expand([j], [1], workLimit);
    if (sum) reader.read(sum, form.lower[j], form.upper[j]);
  }
  const sideRows = reader.sideRows();
  const { isRequired } = reader;
  if (fleets.every((fleet) => fleet.mostRoutes < 1)) return undefined;
  const isCostOnArcs = form.cost.every((cost, j) => cost === 0 || sums.isLinear[j]);
  return {
    ...arcs,
    derivation,
    costs,
    offset: form.offset + objective.constant,
    isCostOnArcs,
    isRequired,
    fleets,
    sideRows,
  };
}

/** Sorts rows over arcs into required visits, sizes of fleets, capacities and side rows. */
class RowReader {
  readonly isRequired: Uint8Array;
  private readonly others: { row: SideRow; weights: Map<number, number> | undefined }[] = [];

  constructor(
    private readonly arcs: Arcs,
    private readonly sums: ArcSums,
    private readonly fleets: Fleet[],
  ) {
    this.isRequired = new Uint8Array(arcs.nodeCount);
  }

  read(sum: ArcSum, lower: number, upper: number): void {
    const { cells, coefficients, constant } = sum;
    const row = { cells, coefficients, lower: lower - constant, upper: upper - constant };
    if (this.alwaysHolds(row)) return;
    const weights = this.sums.byVisit(sum);
    if (!weights || !this.readDegree(row, weights)) this.others.push({ row, weights });
  }

  /** By its signs, or because it forbids going there and straight back between two customers. */
  private alwaysHolds({ cells, coefficients, lower, upper }: SideRow): boolean {
    const { nodeCount } = this.arcs;
    if (lower > -Infinity && (lower > 0 || coefficients.some((value) => value < 0))) return false;
    if (upper === Infinity) return true;
    const [tail, head] = [Math.floor(cells[0] / nodeCount) % nodeCount, cells[0] % nodeCount];
    const isThereAndBack = cells.length === 2 && cells[1] % nodeCount ** 2 === head * nodeCount + tail;
    return isThereAndBack && tail > 0 && head > 0 && Math.max(0, ...coefficients) <= upper;
  }

  private readDegree({ lower, upper }: SideRow, weights: Map<number, number>): boolean {
    const { nodeCount, layerCount } = this.arcs;
    if (weights.size === 0) return true;
    const [[line, weight]] = weights;
    const node = line % nodeCount;
    if ([...weights.keys()].some((other) => other % nodeCount !== node)) return false;
    if (node === 0) {
      if (weights.size > 1) return false;
      const fleet = this.fleets[line / nodeCount];
      const [least, most] = weight > 0 ? [lower, upper] : [upper, lower];
      fleet.fewestRoutes = Math.max(fleet.fewestRoutes, Math.ceil(least / weight - 1e-9));
      fleet.mostRoutes = Math.min(fleet.mostRoutes, Math.floor(most / weight + 1e-9));
      return true;
    }
    const holds = (activity: number): boolean => activity >= lower - 1e-9 && activity <= upper + 1e-9;
    if (!holds(0)) this.isRequired[node] = 1;
    return [...weights.values()].every(holds) && (holds(0) || weights.size === layerCount);
  }

  /** Call once, after the last `read`: only then is it known which layers are one vehicle, with a row as its capacity. */
  sideRows(): SideRow[] {
    const { nodeCount } = this.arcs;
    const rows: SideRow[] = [];
    for (const { row, weights } of this.others) {
      const layer = Math.floor(row.cells[0] / nodeCount ** 2);
      const isOwn = ([line, weight]: [number, number]): boolean => Math.floor(line / nodeCount) === layer && weight > 0;
      if (!weights || this.fleets[layer].mostRoutes > 1 || row.lower > 0 || ![...weights].every(isOwn)) {
        rows.push(row);
        continue;
      }
      const demands = new Float64Array(nodeCount).map((_, node) => weights.get(layer * nodeCount + node) ?? 0);
      this.fleets[layer].loads.push({ demands, capacity: row.upper - demands[0] });
      demands[0] = 0;
    }
    return rows;
  }
}

export function isCircuit({ fleets }: Routing): boolean {
  return fleets.length === 1 && fleets[0].mostRoutes === 1;
}

export function describeRouting(routing: Routing): string {
  const { nodeCount, fleets, isRequired } = routing;
  const most = fleets.reduce((sum, fleet) => sum + fleet.mostRoutes, 0);
  const fewest = fleets.reduce((sum, fleet) => sum + fleet.fewestRoutes, 0);
  const routes = most >= nodeCount - 1 ? "routes" : `${fewest < most ? "up to " : ""}${counted(most, "route")}`;
  const features = [
    fleets.some(({ loads }) => loads.length > 0) && "capacities",
    fleets.some(({ clocks }) => clocks.length > 0) && "time windows",
    fleets.some(({ precedences }) => precedences.length > 0) && "precedences",
    isRequired.includes(0, 1) && "optional visits",
  ].filter(Boolean);
  const suffix = features.length > 0 ? ` with ${features.join(" and ")}` : "";
  return `${isCircuit(routing) ? "1 circuit" : routes} on ${nodeCount} nodes${suffix}`;
}
