// Small integer models with decimal data of any magnitude, and their feasible points by exact enumeration.
import { problemOf } from "../classic/helpers.js";

/** Every coefficient, side and cost is a BigInt count of these parts of one. */
export const PARTS = 10_000n;
export const TOLERANCE = 1e-6;

export const asWritten = (parts) => Number(`${parts}e-4`);
const dot = (coefficients, point) => coefficients.reduce((sum, a, j) => sum + a * BigInt(point[j]), 0n);

function drawNumber(random, style) {
  const digits = (count) => BigInt(Array.from({ length: count }, () => random.below(10)).join(""));
  const sign = random.below(3) ? 1n : -1n;
  if (style === "unit") return sign * PARTS;
  if (style === "whole") return sign * BigInt(1 + random.below(9)) * PARTS;
  if (style === "small") return sign * (1n + digits(3)) * 100n;
  if (style === "cents") return sign * (1n + digits(9 + random.below(4))) * 100n;
  if (style === "long") return sign * (1n + digits(13 + random.below(3)));
  return random.below(3) ? drawNumber(random, "small") : sign * 10n ** BigInt(3 + random.below(8)) * PARTS;
}

const STYLES = ["unit", "unit", "whole", "whole", "small", "cents", "long", "bigM"];

/** Most rows are exactly tight at one point, which is where round-off decides. */
export function drawModel(random, { styles = STYLES, mostVariables = 6, binaryShare = 0.5 } = {}) {
  const pick = (items) => items[random.below(items.length)];
  const variables = Array.from({ length: 2 + random.below(mostVariables - 1) }, () => {
    const isBinary = random.float() < binaryShare;
    const lower = isBinary ? 0 : pick([0, 0, -2, 1, 1998]);
    const cost = random.below(4) ? drawNumber(random, pick(["unit", "whole", "small"])) : 0n;
    return { lower, upper: lower + (isBinary ? 1 : random.below(4)), cost };
  });
  const tight = variables.map(({ lower, upper }) => lower + random.below(upper - lower + 1));
  const rows = [];
  for (let count = 1 + random.below(mostVariables); count > 0; count--) {
    const style = pick(styles);
    const density = pick([2 / variables.length, 0.5, 0.8]);
    const isCopy = rows.length > 0 && random.below(8) === 0;
    const coefficients = isCopy
      ? pick(rows).coefficients.map((a) => -3n * a)
      : variables.map(() => (random.float() < density ? drawNumber(random, style) : 0n));
    const at = dot(coefficients, tight);
    const slack = () => pick([0n, 0n, 0n, 0n, 2500n, PARTS, PARTS, 3n * PARTS, random.below(4) ? 0n : -PARTS]);
    const kind = random.below(7);
    if (kind === 0) rows.push({ coefficients, lower: at, upper: at });
    else rows.push({ coefficients, lower: kind < 4 ? at - slack() : null, upper: kind > 2 ? at + slack() : null });
  }
  if (random.below(3) === 0) {
    const [from, to] = [random.below(variables.length), random.below(variables.length)];
    for (const { coefficients } of rows) coefficients[to] = coefficients[from];
  }
  return { variables, rows, tight, offset: pick([0n, 0n, 31_400n, 10n ** 16n + 1400n]) };
}

/** `isReal(j)` turns a variable continuous, which keeps the enumerated points feasible. */
export function toProblem({ variables, rows, offset }, isReal = () => false) {
  return problemOf({
    variables: variables.map((variable, j) => ({ ...variable, cost: asWritten(variable.cost), isInteger: !isReal(j) })),
    rows: rows.map(({ coefficients, lower, upper }) => ({
      coefficients: coefficients.map(asWritten),
      lower: lower === null ? -Infinity : asWritten(lower),
      upper: upper === null ? Infinity : asWritten(upper),
    })),
    offset: asWritten(offset),
  });
}

export function* wholePoints(lower, upper, prefix = []) {
  if (prefix.length === lower.length) yield prefix;
  else
    for (let x = lower[prefix.length]; x <= upper[prefix.length]; x++) yield* wholePoints(lower, upper, [...prefix, x]);
}

export const allPoints = ({ variables }) =>
  Array.from(
    wholePoints(
      variables.map(({ lower }) => lower),
      variables.map(({ upper }) => upper),
    ),
  );

export const meetsExactly = ({ rows }, point) =>
  rows.every(({ coefficients, lower, upper }) => {
    const activity = dot(coefficients, point);
    return (lower === null || activity >= lower) && (upper === null || activity <= upper);
  });

export const feasiblePoints = (model) => allPoints(model).filter((point) => meetsExactly(model, point));

export const exactObjective = ({ variables, offset }, point) =>
  offset +
  dot(
    variables.map(({ cost }) => cost),
    point,
  );

/** Whether a point meets a floating-point problem, with `slack` and with each number off by its last place. */
export function meetsWithinLastPlace({ rows, rowCount, rowLower, rowUpper, lower, upper }, point, slack) {
  if (point.some((x, j) => x < lower[j] || x > upper[j])) return false;
  for (let row = 0; row < rowCount; row++) {
    let activity = 0;
    let magnitude = 0;
    for (let k = rows.start[row]; k < rows.start[row + 1]; k++) {
      activity += rows.value[k] * point[rows.index[k]];
      magnitude += Math.abs(rows.value[k] * point[rows.index[k]]);
    }
    const margin = slack + 3 * Number.EPSILON * magnitude;
    if (activity < rowLower[row] - margin || activity > rowUpper[row] + margin) return false;
  }
  return true;
}

/** How many models each property draws; raise it through the environment for a long run. */
export const runs = (count) => count * Number(process.env.PROPERTY_RUNS_FACTOR ?? 1);
