// Reads the routes of a solution, and chooses a part of them for a sub-MIP.
import { indicesWhere } from "../../../model/indices.js";
import { translated } from "../../../structure/normal-form.js";
import { FREE } from "../../../structure/routes/arcs.js";
import type { Routing } from "../../../structure/routes/routing.js";
import type { Structure } from "../../../structure/structure.js";
import type { Random } from "../../random.js";
import { nearnessOf } from "./nearness.js";

const FEWEST_NODES = 5;

/** Lists the cells of the routes from the depot, in the order of travel, and gives their number. */
export function traceRoutes(routing: Routing, values: Float64Array, cells: Int32Array): number {
  const { nodeCount, layerCount, variables, cellOf, isRequired } = routing;
  const successors = new Int32Array(layerCount * nodeCount);
  const isEntered = new Uint8Array(nodeCount);
  for (let j = 0; j < values.length; j++) {
    if (cellOf[j] < 0 || values[j] < 0.5) continue;
    successors[Math.floor(cellOf[j] / nodeCount)] = cellOf[j] % nodeCount;
    isEntered[cellOf[j] % nodeCount] = 1;
  }
  const isListed = new Uint8Array(nodeCount);
  let count = 0;
  for (let line = 0; line < successors.length; line += nodeCount) {
    for (let first = 1; first < nodeCount; first++) {
      const arc = variables[line * nodeCount + first];
      const isVisited = successors[line + first] > 0 || (layerCount === 1 && isRequired[first] === 1);
      if (isListed[first] || !(arc === FREE ? isVisited && !isEntered[first] : arc >= 0 && values[arc] > 0.5)) continue;
      let tail = 0;
      for (let node = first; node > 0 && !isListed[node]; node = successors[line + node]) {
        isListed[node] = 1;
        cells[count++] = (line + tail) * nodeCount + node;
        tail = node;
      }
      cells[count++] = (line + tail) * nodeCount;
    }
  }
  return count;
}

/**
 * The integer variables to set free: the arcs among a `share` of the nodes and the depot, and all that are not arcs.
 * The nodes lie around a random one, or make up the routes (on one long route, the stretch) that pass nearest to it.
 */
export function routeRegion(
  { form, routing }: Structure,
  values: Float64Array,
  share: number,
  random: Random,
): Int32Array {
  if (!routing) return new Int32Array(0);
  const { nodeCount, cellOf } = routing;
  const { neighbours, width } = nearnessOf(routing);
  const cells = new Int32Array(2 * nodeCount);
  const heads = cells
    .subarray(0, traceRoutes(routing, translated(form, values), cells))
    .map((cell) => cell % nodeCount);
  const size = Math.min(nodeCount, Math.max(FEWEST_NODES, Math.round(share * nodeCount)));
  const chosen = new Set([0]);
  const followsRoutes = random.below(2) === 0;
  const around = new Set([1 + random.below(nodeCount - 1)]);
  for (const node of around) {
    if (chosen.size >= size) break;
    const at = followsRoutes && !chosen.has(node) ? heads.indexOf(node) : -1;
    chosen.add(node);
    for (let k = at + 1; at >= 0 && heads[k] > 0 && chosen.size < size; k++) chosen.add(heads[k]);
    for (let k = at - 1; k >= 0 && heads[k] > 0 && chosen.size < size; k--) chosen.add(heads[k]);
    for (const other of neighbours.subarray(node * width, (node + 1) * width)) if (other > 0) around.add(other);
  }
  // Clusters can be too far apart for the lists of neighbours to join them.
  for (let node = 1; chosen.size < size; node++) chosen.add(node);
  const isChosen = new Uint8Array(nodeCount);
  for (const node of chosen) isChosen[node] = 1;
  const isInside = (cell: number): boolean =>
    isChosen[cell % nodeCount] + isChosen[Math.floor(cell / nodeCount) % nodeCount] === 2;
  return indicesWhere(form.variableCount, (j) => form.isInteger[j] === 1 && (cellOf[j] < 0 || isInside(cellOf[j])));
}
