// Rewrites a model so that it looks different and keeps its optimum.
import { each, range, Sketch, shuffled } from "./sketch.mjs";

/** Exact in binary, so that scaling rounds no whole coefficient. */
const SCALES = [0.25, 0.5, 1, 1.5, 2, 3, 5, 10];
const SIDE_ROW_LENGTH = 12;

const isBinary = ({ isInteger, lower, upper }) => isInteger && lower === 0 && upper === 1;

function splitEquality(row) {
  return [
    { ...row, lower: -Infinity },
    { ...row, upper: Infinity },
  ];
}

function scaled({ terms, lower, upper }, factor) {
  return {
    terms: terms.map(([coefficient, variable]) => [factor * coefficient, variable]),
    lower: factor * (factor > 0 ? lower : upper),
    upper: factor * (factor > 0 ? upper : lower),
  };
}

/** Replaces each chosen binary x by 1 - x. */
function complement(model, chosen) {
  for (const j of chosen) {
    model.offset += model.variables[j].cost;
    model.variables[j].cost *= -1;
  }
  model.rows = model.rows.map(({ terms, lower, upper }) => {
    const shift = terms.reduce((sum, [coefficient, j]) => (chosen.has(j) ? sum + coefficient : sum), 0);
    const flipped = terms.map(([coefficient, j]) => [chosen.has(j) ? -coefficient : coefficient, j]);
    return { terms: flipped, lower: lower - shift, upper: upper - shift };
  });
}

/** Forbids some random binaries to be all 1. It cuts off so few points that an optimum all but surely remains. */
function addSideRow(model, binaries, random) {
  if (binaries.length < 2 * SIDE_ROW_LENGTH) return;
  model.atMost(each(shuffled(binaries, random).slice(0, SIDE_ROW_LENGTH)), SIDE_ROW_LENGTH - 1);
}

/**
 * Shuffles rows and columns, and negates and scales rows. `split` and `complemented` are the shares of equalities to
 * write as two rows and of binaries to complement; `sideRow` adds a row that belongs to no mechanism.
 */
export function disguise(original, random, { split = 0, complemented = 0, sideRow = false } = {}) {
  const model = Object.assign(new Sketch(), { offset: original.offset, maximize: original.maximize });
  const order = shuffled(range(original.variables.length), random);
  const place = new Int32Array(order.length);
  for (const [k, j] of order.entries()) place[j] = k;
  model.variables = order.map((j) => ({ ...original.variables[j] }));
  model.rows = original.rows
    .map((row) => ({ ...row, terms: row.terms.map(([coefficient, j]) => [coefficient, place[j]]) }))
    .flatMap((row) => (row.lower === row.upper && random.float() < split ? splitEquality(row) : [row]));
  const binaries = range(order.length).filter((j) => isBinary(model.variables[j]));
  if (sideRow) addSideRow(model, binaries, random);
  complement(model, new Set(binaries.filter(() => random.float() < complemented)));
  const factor = () => SCALES[random.below(SCALES.length)] * (random.below(2) ? 1 : -1);
  model.rows = shuffled(model.rows, random).map((row) => scaled(row, factor()));
  return model;
}
