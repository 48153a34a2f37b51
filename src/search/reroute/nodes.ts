// Chooses the rows that conserve flow, so that few columns are in more than two of them.
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";

const LEAST_PASSAGES = 4;
/** An equality may give this share of its columns a third node, as supplies that the model chooses have. */
const MOST_SPOILT_SHARE = 0.4;

/** A row's entries of 1 and of -1, and its columns that have one node so far and that have two. */
interface Census {
  readonly length: Int;
  readonly inward: Int;
  readonly outward: Int;
  readonly joined: Int;
  readonly spoilt: Int;
}

/** Nodes that flow passes through come before sources and sinks. Undefined where there are too few of them. */
export function findNodes(problem: Problem): Uint8Array | undefined {
  const { rows, rowCount, variableCount, rowLower, rowUpper, isInteger } = problem;
  const isNode = new Uint8Array(rowCount);
  const nodeCounts = new Int32Array(variableCount);
  function takeRows(areEqualities: boolean, fits: (census: Census, row: Int) => boolean): Int {
    let count = 0;
    for (let row = 0; row < rowCount; row++) {
      if (isNode[row] || (rowLower[row] === rowUpper[row]) !== areEqualities) continue;
      const census = censusOf(problem, row, nodeCounts);
      if (2 * (census.inward + census.outward) <= census.length || !fits(census, row)) continue;
      isNode[row] = 1;
      count++;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) nodeCounts[rows.index[k]]++;
    }
    return count;
  }
  // Two arcs in a line, and not a flow with its switch.
  const isInLine = ({ joined }: Census, row: Int): boolean =>
    joined > 0 && isInteger[rows.index[rows.start[row]]] === isInteger[rows.index[rows.start[row] + 1]];
  const isTwoWay = ({ inward, outward }: Census): boolean => inward > 0 && outward > 0;
  const isTerminal = ({ joined, spoilt }: Census): boolean => joined > 0 && spoilt === 0;

  let passages = takeRows(true, (census, row) => {
    const { length, spoilt } = census;
    return isTwoWay(census) && length > 2 && spoilt <= MOST_SPOILT_SHARE * length && !isTotal(problem, row, census);
  });
  if (passages > 0) takeRows(true, isTerminal);
  passages += takeRows(
    false,
    (census, row) => isTwoWay(census) && census.spoilt === 0 && (census.length > 2 || isInLine(census, row)),
  );
  if (passages < LEAST_PASSAGES) return undefined;
  takeRows(false, (census, row) => isTerminal(census) && (rowLower[row] > 0 || rowUpper[row] < 0));
  return isNode;
}

function censusOf({ rows }: Problem, row: Int, nodeCounts: Int32Array): Census {
  const census = { length: rows.start[row + 1] - rows.start[row], inward: 0, outward: 0, joined: 0, spoilt: 0 };
  for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
    if (rows.value[k] === 1) census.inward++;
    if (rows.value[k] === -1) census.outward++;
    if (nodeCounts[rows.index[k]] === 1) census.joined++;
    if (nodeCounts[rows.index[k]] === 2) census.spoilt++;
  }
  return census;
}

/** Whether the row defines a sum of flows, which only inequalities then use. */
function isTotal({ rows, columns, rowLower, rowUpper }: Problem, row: Int, { inward, outward }: Census): boolean {
  if (Math.min(inward, outward) > 1) return false;
  const total = rows.index[rows.value.indexOf(inward === 1 ? 1 : -1, rows.start[row])];
  const others = columns.index.subarray(columns.start[total], columns.start[total + 1]);
  return others.length > 1 && others.every((other) => other === row || rowLower[other] !== rowUpper[other]);
}
