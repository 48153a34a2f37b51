// A case is a drawn model and one way to solve it. A failing case shrinks by losing one of its parts at a time.
import fc from "fast-check";
import { activityAt, diceOf, drawModel } from "./draw-model.js";

/**
 * Independent blocks of known optimum that take a model past what is settled on the calling thread. Each asks for a
 * least vertex cover of some cycles. The odd ones need cuts, and the long one keeps the model large. The pairs are too
 * many for the calling thread but fall to presolve, so the lanes get as far as a proof.
 */
export const PADDINGS = {
  hard: { cycles: 40, length: 5 },
  reducible: { cycles: 2600, length: 2 },
  large: { cycles: 1, length: 6000 },
};

function drawCase(dice, kind, { engine, paddedShare = 0.04 }) {
  const { model, feasTolerance } = drawModel(dice, kind);
  const padding = dice.chance(paddedShare) ? dice.pick(["hard", "reducible", "reducible", "large"]) : undefined;
  const options = {
    engine: engine ?? dice.pick(["auto", "auto", "auto", "local", "local", "classic"]),
    threads: dice.pick([1, 1, 2]),
    randomSeed: dice.integer(0, 1000),
    stepLimit: dice.chance(0.1) ? dice.integer(1, 50) : padding === "reducible" ? 50_000 : 3000,
    feasTolerance,
    mipGap: dice.chance(0.05) ? 0.1 : 0,
  };
  return { kind, model, padding, options, isBlocking: dice.chance(padding ? 0.25 : 0.5) };
}

/** Takes a variable out as if it were fixed at its planted value, so that tight rows stay tight. */
function withoutVariable(model, j) {
  const moved = (side, factor) => {
    return Number.isFinite(side) ? activityAt([1, -factor], [side, model.variables[j].planted]) : side;
  };
  const shifted = (k) => (k > j ? k - 1 : k);
  const rows = model.rows.map(({ factors, lower, upper, indicator }) => ({
    indicator:
      indicator && indicator.variable !== j ? { ...indicator, variable: shifted(indicator.variable) } : undefined,
    factors: factors.toSpliced(j, 1),
    lower: moved(lower, factors[j]),
    upper: moved(upper, factors[j]),
  }));
  const sets = model.sets
    ?.map(({ type, members }) => ({ type, members: members.filter((k) => k !== j).map(shifted) }))
    .filter(({ members }) => members.length > 0);
  return { ...model, variables: model.variables.toSpliced(j, 1), rows, sets };
}

function* smallerModels(model) {
  const { variables, rows, sets = [] } = model;
  for (const s of sets.keys()) yield { ...model, sets: sets.toSpliced(s, 1) };
  for (const i of rows.keys()) yield { ...model, rows: rows.toSpliced(i, 1) };
  if (variables.length > 1) for (const j of variables.keys()) yield withoutVariable(model, j);
  if (model.offset !== 0) yield { ...model, offset: 0 };
  for (const [j, variable] of variables.entries()) {
    if (variable.isSemi) yield { ...model, variables: variables.with(j, { ...variable, isSemi: false }) };
    if (variable.cost !== 0) yield { ...model, variables: variables.with(j, { ...variable, cost: 0 }) };
  }
  for (const [i, row] of rows.entries()) {
    for (const [j, factor] of row.factors.entries()) {
      if (factor !== 0) yield { ...model, rows: rows.with(i, { ...row, factors: row.factors.with(j, 0) }) };
    }
  }
}

function* smallerCases(drawn) {
  if (drawn.padding) yield { ...drawn, padding: undefined };
  if (!drawn.isBlocking) yield { ...drawn, isBlocking: true };
  for (const [key, plain] of Object.entries({ threads: 1, mipGap: 0, feasTolerance: 1e-6 })) {
    if (drawn.options[key] !== plain) yield { ...drawn, options: { ...drawn.options, [key]: plain } };
  }
  for (const model of smallerModels(drawn.model)) yield { ...drawn, model };
}

/** Cases of one kind, for fast-check. `choices` may fix the `engine` and set the `paddedShare`. */
export class Cases extends fc.Arbitrary {
  constructor(kind, choices = {}) {
    super();
    this.kind = kind;
    this.choices = choices;
  }

  generate(random) {
    return new fc.Value(drawCase(diceOf(random), this.kind, this.choices), undefined);
  }

  canShrinkWithoutContext(drawn) {
    return drawn?.kind === this.kind;
  }

  shrink(drawn) {
    return fc.stream(smallerCases(drawn)).map((smaller) => new fc.Value(smaller, undefined));
  }
}
