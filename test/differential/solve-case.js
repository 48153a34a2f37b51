// Puts a case to the solver through the public API alone, so that any build of the package can be tested.
import { PADDINGS } from "./cases.js";

/** Only a guard against a hang: the step limit is what ends a solve. */
const TIME_LIMIT = 20;

/** The whole model with sparse rows, and what its padding adds to the minimised optimum: `count` times `cost`. */
export function padded({ model, padding }) {
  const variables = [...model.variables];
  const rows = model.rows.map(({ factors, ...row }) => {
    return { ...row, terms: [...factors.entries()].filter(([, factor]) => factor !== 0) };
  });
  const { cycles, length } = PADDINGS[padding] ?? { cycles: 0, length: 0 };
  // In the model's own units, so that tiny costs stay tiny.
  const cost = Math.max(...variables.map((variable) => Math.abs(variable.cost))) || 1;
  for (let cycle = 0; cycle < cycles; cycle++) {
    const first = variables.length;
    for (let k = 0; k < length; k++) {
      variables.push({ lower: 0, upper: 1, cost: model.maximize ? -cost : cost, isInteger: true });
      rows.push({ terms: [k, (k + 1) % length].map((end) => [first + end, 1]), lower: 1, upper: Infinity });
    }
  }
  return { ...model, variables, rows, cover: { cost, count: cycles * Math.ceil(length / 2) } };
}

export function toModel({ Model, sum }, { maximize, offset, variables, rows, sets = [] }) {
  const model = new Model();
  const x = variables.map(({ lower, upper, cost, isInteger, isSemi }, j) => {
    return model[isInteger ? "integer" : "continuous"](`x${j}`, { lower, upper, cost, ...(isSemi && { semi: true }) });
  });
  for (const [i, { terms, lower, upper, indicator }] of rows.entries()) {
    const activity = sum(terms, ([j, factor]) => x[j].times(factor));
    if (!indicator) model.range(lower, activity, upper, `r${i}`);
    else
      model
        .row(model.indicator(x[indicator.variable], indicator.value, activity, "=", 0, `r${i}`))
        .setBounds(lower, upper);
  }
  for (const { type, members } of sets) model[`sos${type}`](members.map((j) => x[j]));
  model[maximize ? "maximize" : "minimize"](offset);
  return model;
}

/** Gives the result, and all that the listeners were told on the way. */
export async function solveCase(library, drawn) {
  const [incumbents, reports] = [[], []];
  const result = await library[drawn.isBlocking ? "solveSync" : "solve"](toModel(library, padded(drawn)), {
    ...drawn.options,
    timeLimit: TIME_LIMIT,
    onIncumbent: (incumbent) => incumbents.push(incumbent),
    onProgress: (progress) => reports.push(progress),
  });
  return { result, incumbents, reports };
}

/** The case as an LP file, with how it was solved in comments. */
export function describeCase(library, drawn) {
  const call = `${drawn.isBlocking ? "solveSync" : "solve"}(model, ${JSON.stringify(drawn.options)})`;
  const padding = drawn.padding ? `\\ with the padding "${drawn.padding}" of cases.js\n` : "";
  return `\\ ${call}\n${padding}${toModel(library, padded({ model: drawn.model })).toLp()}`;
}
