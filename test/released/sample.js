// The model behind the stored files. It has all that a writer must spell specially, and one optimum, 61.5.

export function sampleModel({ Model, sum }) {
  const model = new Model("released sample");
  const open = model.binaries("open", [["north", "süd"]], { cost: -4 });
  const crates = model.integer("crates of 12", { upper: 9 });
  const shift = model.integer("end", { lower: -3, upper: Infinity });
  const flow = model.continuous("flow", { upper: 7.25 });
  const balance = model.continuous(undefined, { lower: -Infinity });
  model.constrain(crates, "<=", sum(open).times(5), "needs a depot");
  model.range(2, crates.plus(flow.times(2)), 20.5, "load");
  model.constrain(balance, "=", flow.minus(crates));
  model.constrain(shift.plus(flow.times(0.1)), ">=", -1.5, "rest");
  model.range(-Infinity, crates.plus(shift), Infinity, "free row");
  model.maximize(sum([crates.times(5), flow.times(2), shift.times(-1), 11]));
  return model;
}

export const CONTRADICTION = "Minimize\n x\nSubject To\n low: x + y >= 5\n high: x + y <= 4\nEnd\n";
