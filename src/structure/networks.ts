// Flows: conservation rows, over arcs whose bounds follow from variables that are already known.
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
  const { rows, columns } = form;
  const networks: Network[] = [];
  const nodeOf = new Int32Array(form.rowCount).fill(-1);
  const isSeen = new Uint8Array(form.variableCount);
  const conserves = new Uint8Array(form.rowCount);
  for (let row = 0; row < form.rowCount; row++) conserves[row] = isConservation(form, row, isKnown) ? 1 : 0;
  for (let seed = 0; seed < form.rowCount; seed++) {
    if (!conserves[seed] || nodeOf[seed] >= 0 || unknowns[seed] === 0) continue;
    const nodes = [seed];
    const signs = [1];
    const [variables, tails, heads]: number[][] = [[], [], []];
    let isNetwork = true;
    let switched = 0;
    nodeOf[seed] = 0;
    for (let node = 0; node < nodes.length; node++) {
      for (let k = rows.start[nodes[node]]; k < rows.start[nodes[node] + 1]; k++) {
        const j = rows.index[k];
        if (isKnown[j] || isSeen[j]) continue;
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
    if (!isNetwork || nodes.length < 2 || variables.length <= nodes.length || 3 * switched < variables.length) continue;
    const ends = (list: number[]): Int32Array => Int32Array.from(list).map((node) => (node < 0 ? nodes.length : node));
    networks.push({
      rows: Int32Array.from(nodes),
      signs: Int8Array.from(signs),
      variables: Int32Array.from(variables),
      tails: ends(tails),
      heads: ends(heads),
    });
  }
  return networks;
}

function isConservation(form: NormalForm, row: number, isKnown: Uint8Array): boolean {
  if (!isEquality(form, row)) return false;
  const { start, index, value } = form.rows;
  for (let k = start[row]; k < start[row + 1]; k++) if (!isKnown[index[k]] && Math.abs(value[k]) !== 1) return false;
  return true;
}
