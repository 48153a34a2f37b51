// A problem's integers as a lattice, in a space where its region is about a ball (Lenstra). Each variable and each row is a
// coordinate, in units of the room that it has at the region's centre. What continuous variables can mend is projected out.
import { addMultiple } from "../../lp/barrier/iterate.js";
import { indicesWhere } from "../../model/indices.js";
import type { Problem } from "../../model/problem.js";

/** The weight of an equality: of whole numbers, where a miss is at least 1, and of any other. */
const WHOLE_EQUALITY_WEIGHT = 100;
const EQUALITY_WEIGHT = 1e6;
/** An integer is read from its coordinate, so it needs one even with no bounds. */
const LEAST_WEIGHT = 1e-6;
/** A binary's coordinate is then 1 or -1 around a centre of a half. */
const INTEGER_STRETCH = Math.SQRT2;
/** The mean square of an integer's coordinate, if it is spread evenly between wide bounds. */
const EVEN_SPREAD = 4 / 3;

export interface Embedding {
  readonly integers: Int32Array;
  /** One for each integer, and then the centre. The integers' coordinates come first, in the same order. */
  readonly vectors: Float64Array;
  readonly width: number;
  readonly weights: Float64Array;
  /** What a solution's squared distance from the centre is expected to be, along the integers and along the rows. */
  readonly integerSpread: number;
  readonly rowSpread: number;
}

/** `stretch` multiplies the coordinates of inequalities and of continuous variables. */
export function embed(problem: Problem, center: Float64Array, stretch: number): Embedding {
  const { variableCount, rowCount, columns, lower, upper, isInteger } = problem;
  const integers = indicesWhere(variableCount, (j) => isInteger[j] === 1);
  const order = [...integers, ...indicesWhere(variableCount, (j) => !isInteger[j])];
  const weights = Float64Array.from(order, (j) =>
    weightOf(center[j], lower[j], upper[j], isInteger[j] === 1, isInteger[j] ? INTEGER_STRETCH : stretch),
  );
  const rowWeights = problem.rowLower.map((_, row) => weightOfRow(problem, center, row, stretch));
  const width = variableCount + rowCount;
  const vectors = order.map((j, at) => {
    const vector = new Float64Array(width);
    vector[at] = weights[at];
    for (let k = columns.start[j]; k < columns.start[j + 1]; k++) {
      vector[variableCount + columns.index[k]] = rowWeights[columns.index[k]] * columns.value[k];
    }
    return vector;
  });
  const rowSpread = rowWeights.reduce((sum, weight, row) => {
    let reach = 0;
    for (let at = 0; at < integers.length; at++) reach += (vectors[at][variableCount + row] / weights[at]) ** 2;
    return weight === WHOLE_EQUALITY_WEIGHT ? sum : sum + reach / (1 + reach);
  }, 0);
  const integerSpread = integers.reduce((sum, j, at) => {
    const mostVariance = (center[j] - lower[j]) * (upper[j] - center[j]);
    return sum + (Math.min(EVEN_SPREAD, weights[at] ** 2 * mostVariance) || 0);
  }, 0);
  for (let at = variableCount - 1; at >= integers.length; at--) projectOut(vectors[at], vectors.slice(0, at));
  const packed = new Float64Array((integers.length + 1) * width);
  for (const [at, j] of integers.entries()) {
    packed.set(vectors[at], at * width);
    addMultiple(packed.subarray(-width), center[j], vectors[at]);
  }
  return { integers, vectors: packed, width, weights, integerSpread, rowSpread };
}

function weightOf(value: number, lower: number, upper: number, isWhole: boolean, stretch: number): number {
  if (upper - lower < 1 / EQUALITY_WEIGHT) return isWhole ? WHOLE_EQUALITY_WEIGHT : EQUALITY_WEIGHT;
  // A whole number stands for all that rounds to it.
  const margin = isWhole ? 0.5 : 1 / EQUALITY_WEIGHT;
  const [below, above] = [value - lower, upper - value].map((room) => Math.max(room, 0) + margin);
  return Math.max(LEAST_WEIGHT, stretch * Math.sqrt(1 / below ** 2 + 1 / above ** 2));
}

function weightOfRow(problem: Problem, center: Float64Array, row: number, stretch: number): number {
  const { start, index, value } = problem.rows;
  let activity = 0;
  let isWhole = true;
  for (let k = start[row]; k < start[row + 1]; k++) {
    activity += value[k] * center[index[k]];
    isWhole &&= problem.isInteger[index[k]] === 1 && Number.isInteger(value[k]);
  }
  return weightOf(activity, problem.rowLower[row], problem.rowUpper[row], isWhole, stretch);
}

function projectOut(direction: Float64Array, vectors: Float64Array[]): void {
  const dot = (vector: Float64Array): number => vector.reduce((sum, entry, k) => sum + entry * direction[k], 0);
  const norm = dot(direction);
  for (const vector of vectors) addMultiple(vector, -dot(vector) / norm, direction);
}
