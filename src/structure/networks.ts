// Flows: conservation rows, over arcs whose bounds follow from variables that are already known.
import { indicesWhere } from "../model/indices.js";
import { isEquality, type NormalForm } from "./normal-form.js";

export interface Network {
  /** The conservation row of each node. One more node, the outside, ends the arcs that have only one row. */
  readonly rows: Int32Array;
  /** Times its sign, a row reads: what comes in, less what goes out. */
  readonly signs: Int8Array;
  /** The variable of each arc, and its two nodes. */
  readonly variables: Int32Array;
  readonly tails: Int32Array;
  readonly heads: Int32Array;
}

/** `unknowns` has, for each row, how many of its variables are not known. */
export function findNetworks(form: NormalForm, isKnown: Uint8Array, unknowns: Int32Array): Network[] {
  const conserves = new Uint8Array(form.rowCount);
  const seeds = indicesWhere(form.rowCount, (row) => isConservation(form, row, isKnown));
  for (const row of seeds) conserves[row] = 1;
  const nodeOf = new Int32Array(form.rowCount).fill(-1);
  const tracing = { form, unknowns, conserves, nodeOf, isSeen: isKnown.slice() };
  const networks: Network[] = [];
  for (const seed of seeds) {
    const network = nodeOf[seed] < 0 && unknowns[seed] > 0 ? traceNetwork(tracing, seed) : undefined;
    if (network) networks.push(network);
  }
  return networks;
}

interface Tracing {
  readonly form: NormalForm;
  readonly unknowns: Int32Array;
  readonly conserves: Uint8Array;
  readonly nodeOf: Int32Array;
  /** Known, or an arc already. */
  readonly isSeen: Uint8Array;
}

/** The conservation rows that arcs connect with the seed, if they make a network. */
function traceNetwork({ form, unknowns, conserves, nodeOf, isSeen }: Tracing, seed: number): Network | undefined {
  const { rows, columns } = form;
  const nodes = [seed];
  const signs = [1];
  const [variables, tails, heads]: number[][] = [[], [], []];
  let isNetwork = true;
  let switched = 0;
  nodeOf[seed] = 0;
  for (let node = 0; node < nodes.length; node++) {
    for (let k = rows.start[nodes[node]]; k < rows.start[nodes[node] + 1]; k++) {
      const j = rows.index[k];
      if (isSeen[j]) continue;
      isSeen[j] = 1;
      const entering = signs[node] * rows.value[k];
      let other = -1;
      let isSwitched = false;
      for (let c = columns.start[j]; c < columns.start[j + 1]; c++) {
        const row = columns.index[c];
        if (unknowns[row] === 1 && !conserves[row]) isSwitched = true;
        if (!conserves[row] || row === nodes[node]) continue;
        if (nodeOf[row] < 0) {
          nodeOf[row] = nodes.push(row) - 1;
          signs.push(-entering * columns.value[c]);
        }
        if (other >= 0 || signs[nodeOf[row]] * columns.value[c] !== -entering) isNetwork = false;
        other = nodeOf[row];
      }
      if (isSwitched) switched++;
      if (form.lower[j] === -Infinity) isNetwork = false;
      variables.push(j);
      tails.push(entering > 0 ? other : node);
      heads.push(entering > 0 ? node : other);
    }
  }
  if (!isNetwork || nodes.length < 2 || variables.length <= nodes.length || 3 * switched < variables.length)
    return undefined;
  const ends = (list: number[]): Int32Array => Int32Array.from(list).map((node) => (node < 0 ? nodes.length : node));
  return {
    rows: Int32Array.from(nodes),
    signs: Int8Array.from(signs),
    variables: Int32Array.from(variables),
    tails: ends(tails),
    heads: ends(heads),
  };
}

function isConservation(form: NormalForm, row: number, isKnown: Uint8Array): boolean {
  if (!isEquality(form, row)) return false;
  const { start, index, value } = form.rows;
  for (let k = start[row]; k < start[row + 1]; k++) if (!isKnown[index[k]] && Math.abs(value[k]) !== 1) return false;
  return true;
}
