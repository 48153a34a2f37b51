// Draws small models of the kinds on which floating-point solvers claim what is not true. Most rows are laid around a
// planted point, often exactly through it, so that a deduction which is off by one rounding cuts off the answer.
import { add, decimal, dot, multiply, toNumber } from "./rational.js";

/** Shorthands over fast-check's generator. */
export function diceOf(random) {
  const integer = (least, most) => random.nextInt(least, most);
  return {
    integer,
    chance: (probability) => random.nextDouble() < probability,
    pick: (choices) => choices[integer(0, choices.length - 1)],
    list: (least, most, make) => Array.from({ length: integer(least, most) }, (_, k) => make(k)),
  };
}

// These keep short decimals short, where the operators would leave 0.30000000000000004.
const plus = (a, b) => (Number.isFinite(a) ? toNumber(add(decimal(a), decimal(b))) : a);
const times = (a, b) => (Number.isFinite(a) ? toNumber(multiply(decimal(a), decimal(b))) : a);
export const activityAt = (factors, values) => toNumber(dot(factors.map(decimal), values.map(decimal)));
const tenTo = (power) => Number(`1e${power}`);

function smallVariable(dice, isInteger) {
  const lower = dice.pick([0, 0, 0, dice.integer(-5, 5)]);
  const width = isInteger ? dice.pick([1, 1, 2, 3, 6]) : dice.integer(1, 12);
  const planted = lower + (isInteger ? dice.integer(0, width) : dice.pick([0, width, dice.integer(0, 4 * width) / 4]));
  const upper = !isInteger && dice.chance(0.2) ? Infinity : lower + width;
  return { lower, upper, cost: dice.integer(-9, 9), isInteger, planted };
}

function smallFactors(dice, variables, density = 0.7) {
  const unit = dice.pick([1, 1, 1, 0.1, 0.25]);
  return variables.map(() => (dice.chance(density) ? times(dice.integer(-9, 9), unit) : 0));
}

/** A row that the planted point meets with this much room; with less than none, the model may be infeasible. */
function rowAround(dice, variables, factors, room, relation = dice.pick(["<=", "<=", ">=", ">=", "=", "range"])) {
  const point = variables.map(({ planted }) => planted);
  const activity = activityAt(factors, point);
  const [lower, upper] = [plus(activity, -room), plus(activity, room)];
  if (relation === "<=") return { factors, lower: -Infinity, upper };
  if (relation === ">=") return { factors, lower, upper: Infinity };
  if (relation === "range") return { factors, lower, upper: plus(lower, dice.integer(1, 6)) };
  return { factors, lower: room < 0 ? lower : activity, upper: room < 0 ? lower : activity };
}

function smallRows(dice, variables, least, most, rooms = [0, 0, 0, 0.5, 1, 2.25, 7, -1.5]) {
  return dice.list(least, most, () => rowAround(dice, variables, smallFactors(dice, variables), dice.pick(rooms)));
}

function ordinary(dice, integerShare = dice.pick([0.5, 0.5, 1])) {
  const variables = dice.list(2, 8, () => smallVariable(dice, dice.chance(integerShare)));
  return { variables, rows: smallRows(dice, variables, 1, 6) };
}

/** Flows that need their switch on, some with a least lot, and rows that a switch turns off. */
function bigM(dice) {
  const big = plus(dice.pick([1, 1, 2, 5]) * tenTo(dice.integer(3, 9)) * dice.pick([1, 1, 2]), dice.pick([0, 0, -1]));
  const switches = dice.list(1, 6, () => {
    return { lower: 0, upper: 1, cost: dice.integer(1, 30), isInteger: true, planted: Number(dice.chance(0.7)) };
  });
  const flows = switches.map(({ planted }) => ({
    lower: 0,
    upper: dice.pick([Infinity, Infinity, Infinity, 20]),
    cost: dice.integer(-8, 9),
    isInteger: false,
    planted: (planted * dice.integer(0, 12)) / 2,
  }));
  const variables = [...flows, ...switches];
  const switched = (factors, k, factor) => [...factors, ...switches.map((_, s) => (s === k ? factor : 0))];
  const rows = flows.flatMap((_, k) => {
    const alone = flows.map((_, j) => Number(j === k));
    const factors = switched(alone, k, -big);
    const own = [{ factors, lower: -Infinity, upper: 0 }];
    if (dice.chance(0.4)) own.push({ factors, lower: dice.integer(1, 8) / 2 - big, upper: Infinity });
    if (dice.chance(0.15)) {
      const upper = big + dice.integer(-5, 10);
      own.push({ factors: switched(smallFactors(dice, flows), k, big), lower: -Infinity, upper });
    }
    return own;
  });
  const shared = (factors, room, relation) => rowAround(dice, variables, switched(factors, -1), room, relation);
  const sizes = flows.map(() => dice.integer(1, 5));
  if (dice.chance(0.8)) rows.push(shared(sizes, dice.integer(0, 9), "<="));
  rows.push(...dice.list(1, 3, () => shared(smallFactors(dice, flows, 0.85), dice.pick([0, 0, 0, 1, -0.5]))));
  return { variables, rows };
}

/** Budgets in cents, with totals up to about 1e12, that the planted point meets exactly or misses by a cent. */
function largeDecimals(dice) {
  const variables = dice.list(2, 5, () => {
    const variable = smallVariable(dice, dice.chance(0.85));
    const shift = dice.pick([0, 150, 1000, 2000]);
    const { lower, upper, planted } = variable;
    return { ...variable, lower: lower + shift, upper: upper + shift, planted: planted + shift };
  });
  const size = tenTo(dice.integer(5, 8));
  const price = () => plus(dice.integer(size / 10, size), dice.integer(0, 99) / 100) * dice.pick([1, 1, 1, 1, 1, -1]);
  const rows = dice.list(1, 3, () =>
    rowAround(dice, variables, variables.map(price), dice.pick([0, 0, 0, 0.01, -0.01])),
  );
  // With costs that push against the first row, its tight point tends to be the optimum.
  if (dice.chance(0.5)) {
    for (const [j, variable] of variables.entries()) variable.cost = Math.round((9 * rows[0].factors[j]) / size);
  }
  return { variables, rows };
}

/** Bounds that are far away or missing, on integers too. Many of these models are unbounded. */
function wideBounds(dice) {
  const { variables, rows } = ordinary(dice, dice.pick([0, 0.3, 0.6]));
  const far = dice.pick([Infinity, Infinity, 1e20, 1e25, 1e15, 1e9]);
  for (const variable of variables) {
    if (dice.chance(0.6)) variable.upper = dice.pick([far, far, Infinity]);
    if (dice.chance(0.3)) variable.lower = -dice.pick([far, far, Infinity]);
  }
  for (const row of rows) if (row.upper === Infinity && dice.chance(0.2)) row.upper = far;
  return { variables, rows };
}

/** An equality whose factors share a divisor, which its right side may lack. */
function divisibility(dice) {
  const { variables, rows } = ordinary(dice, 0.8);
  const divisor = dice.pick([2, 2, 3, 10, 0.2]);
  const factors = variables.map(({ isInteger }) => (isInteger ? times(dice.integer(-5, 5), divisor) : 0));
  for (const [j, variable] of variables.entries()) {
    if (factors[j] !== 0 && dice.chance(0.5)) Object.assign(variable, { lower: -Infinity, upper: Infinity });
  }
  const equality = rowAround(dice, variables, factors, dice.pick([0, -divisor / 2]), "=");
  return { variables, rows: [equality, ...rows.slice(0, 2)] };
}

/** More equalities than unknowns, or rows that just miss: whether there is a solution depends on the tolerance. */
function roundedData(dice) {
  const variables = dice.list(1, 5, () => smallVariable(dice, dice.chance(0.3)));
  const error = tenTo(-dice.integer(3, 8));
  const rows = dice.list(2, 7, () => rowAround(dice, variables, smallFactors(dice, variables, 0.9), 0));
  for (const row of rows) {
    const shift = times(dice.integer(-7, 7), error);
    Object.assign(row, { lower: plus(row.lower, shift), upper: plus(row.upper, shift) });
  }
  return { variables, rows, feasTolerance: dice.pick([1e-6, 1e-5, 1e-4, 1e-3, 1e-2]) };
}

/** Many rows through one vertex, and tied costs. */
function degenerateLp(dice) {
  const variables = dice.list(2, 9, () => {
    const variable = smallVariable(dice, false);
    return { ...variable, cost: dice.integer(-2, 2), planted: dice.chance(0.7) ? variable.lower : variable.planted };
  });
  const row = () => rowAround(dice, variables, smallFactors(dice, variables, 0.6), 0, dice.pick(["<=", ">="]));
  return { variables, rows: dice.list(variables.length, 14, row) };
}

/** Rows that are combinations of others, or nearly so, and a repeated column. */
function singularLp(dice) {
  const variables = dice.list(2, 7, () => smallVariable(dice, false));
  for (const variable of variables) if (dice.chance(0.2)) Object.assign(variable, { lower: -Infinity });
  const lines = dice.list(2, 4, () => smallFactors(dice, variables, 0.9));
  if (dice.chance(0.5)) for (const line of lines) line[1] = line[0];
  const combinations = dice.list(1, 4, () => {
    const weights = lines.map(() => dice.pick([0, 1, -1, 2, 0.1, 0.3]));
    const columns = variables.map((_, j) => lines.map((line) => line[j]));
    const factors = columns.map((column) => activityAt(weights, column));
    const j = dice.integer(0, variables.length - 1);
    return dice.chance(0.3) ? factors.with(j, plus(factors[j], tenTo(-dice.integer(5, 12)))) : factors;
  });
  const room = () => (dice.chance(0.9) ? 0 : dice.pick([1, -1, -0.001]));
  const row = (factors) => rowAround(dice, variables, factors, room(), dice.pick(["=", "=", "<=", ">="]));
  return { variables, rows: [...lines, ...combinations].map(row) };
}

/** An ordinary model in ill-chosen units, now and then with one entry that no scaling can bring into line. */
function badlyScaled(dice, integerShare) {
  const { variables, rows } = ordinary(dice, integerShare);
  const spread = dice.integer(2, 7);
  for (const [j, variable] of variables.entries()) {
    const power = variable.isInteger ? 0 : dice.integer(-spread, spread);
    for (const key of ["lower", "upper", "planted"]) variable[key] = times(variable[key], tenTo(-power));
    variable.cost = times(variable.cost, tenTo(power));
    for (const row of rows) row.factors[j] = times(row.factors[j], tenTo(power));
  }
  const scaled = rows.map(({ factors, lower, upper }) => {
    const unit = tenTo(dice.integer(-spread, spread));
    const j = dice.chance(0.15) ? dice.integer(0, variables.length - 1) : -1;
    const inUnits = factors.map((factor, k) => times(factor, k === j ? times(unit, 1e-8) : unit));
    return { factors: inUnits, lower: times(lower, unit), upper: times(upper, unit) };
  });
  return { variables, rows: scaled };
}

/** Rows that binaries switch. One that is off at the planted point may lie far from it. */
function withIndicators(dice, { variables: given, rows: own, ...rest }) {
  const binaries = dice.list(1, 3, () => {
    const planted = dice.integer(0, 1);
    const [lower, upper] = dice.chance(0.05) ? [planted, planted] : [0, 1];
    return { lower, upper, cost: dice.integer(-9, 9), isInteger: true, planted };
  });
  const variables = [...given, ...binaries];
  const rows = own.map((row) => ({ ...row, factors: [...row.factors, ...binaries.map(() => 0)] }));
  if (dice.chance(0.3)) rows.push(...smallRows(dice, variables, 1, 1));
  const anyIndicator = () => ({
    variable: dice.integer(given.length, variables.length - 1),
    value: dice.integer(0, 1),
  });
  for (const row of rows) if (dice.chance(0.3)) row.indicator = anyIndicator();
  const switched = dice.list(1, 4, () => {
    const indicator = anyIndicator();
    const isOn = variables[indicator.variable].planted === indicator.value;
    const room = dice.pick(isOn ? [0, 0, 1, 2.25, -1.5] : [0, -1.5, -7, -300, -2e5, -3e7]);
    return { ...rowAround(dice, variables, smallFactors(dice, variables, 0.5), room), indicator };
  });
  return { ...rest, variables, rows: [...rows, ...switched] };
}

/** Sets may overlap. Most have the planted point in them, and some members cannot be zero. */
function withSets(dice, model) {
  const { variables } = model;
  const sets = dice.list(1, 2, () => {
    const type = dice.integer(1, 2);
    const order = [...variables.keys()].map((j) => [dice.integer(0, 99), j]).sort(([a], [b]) => a - b);
    const members = order.slice(0, dice.integer(type + 1, 5)).map(([, j]) => j);
    const first = dice.integer(0, members.length - type);
    for (const j of members.toSpliced(first, type)) if (dice.chance(0.9)) moveToZero(model, j);
    return { type, members };
  });
  return { ...model, sets };
}

/** Shifts a variable, and the sides of its rows with it, so that its planted value is zero. */
function moveToZero({ variables, rows }, j) {
  const { lower, upper, planted } = variables[j];
  if (variables[j].isSemi || rows.some(({ indicator }) => indicator?.variable === j)) return;
  Object.assign(variables[j], { lower: plus(lower, -planted), upper: plus(upper, -planted), planted: 0 });
  for (const row of rows) {
    for (const side of ["lower", "upper"]) row[side] = plus(row[side], -times(row.factors[j], planted));
  }
}

/** Gaps on either side of zero, with the planted point in the range or at zero. */
function withSemis(dice, model) {
  for (const j of dice.list(1, 3, () => dice.integer(0, model.variables.length - 1))) {
    const variable = model.variables[j];
    if (variable.isSemi) continue;
    const gap = variable.isInteger ? dice.integer(1, 4) : dice.pick([0.001, 0.5, 1, 2.5]);
    if (variable.planted >= gap && dice.chance(0.6)) variable.lower = gap;
    else if (dice.chance(0.8)) {
      moveToZero(model, j);
      const far = dice.pick([gap, gap + 3, gap + 3, 1e7, Infinity]);
      Object.assign(variable, dice.chance(0.75) ? { lower: gap, upper: far } : { lower: -far, upper: -gap });
    }
    variable.isSemi = true;
  }
  return model;
}

const withAnyLogic = (dice, model) => dice.pick([withIndicators, withIndicators, withSets, withSemis])(dice, model);

/** Few of the variables have a bound that could make a big M, but most costs push towards the rows. */
function openEnded(dice) {
  const model = ordinary(dice, dice.pick([0, 0, 0.3]));
  for (const variable of model.variables) {
    if (dice.chance(0.7)) Object.assign(variable, { upper: Infinity, cost: dice.integer(-2, 9) });
    if (dice.chance(0.2)) variable.lower = -Infinity;
  }
  return model;
}

export const KINDS = {
  ordinary,
  "big-m": bigM,
  "large-decimals": largeDecimals,
  "wide-bounds": wideBounds,
  divisibility,
  "rounded-data": roundedData,
  "ordinary-lp": (dice) => ordinary(dice, 0),
  "degenerate-lp": degenerateLp,
  "singular-lp": singularLp,
  "badly-scaled-lp": (dice) => badlyScaled(dice, 0),
  "badly-scaled-mip": (dice) => badlyScaled(dice, 0.5),
  indicators: (dice) => withIndicators(dice, ordinary(dice)),
  "ordered-sets": (dice) => withSets(dice, ordinary(dice, dice.pick([0, 0.5]))),
  "semi-continuous": (dice) => withSemis(dice, ordinary(dice)),
  "unbounded-logic": (dice) => withAnyLogic(dice, openEnded(dice)),
  "mixed-logic": (dice) =>
    withSets(dice, withIndicators(dice, withSemis(dice, dice.pick([ordinary, openEnded])(dice)))),
  "ill-posed-logic": (dice) =>
    withAnyLogic(dice, KINDS[dice.pick(["rounded-data", "wide-bounds", "badly-scaled-mip", "large-decimals"])](dice)),
};

/** Draws a model of this kind, with the tolerance to solve it at. Any kind may get tiny costs or a large offset. */
export function drawModel(dice, kind) {
  const { variables, rows, sets, feasTolerance } = KINDS[kind](dice);
  const unit = dice.chance(0.25) ? dice.pick([0.07, 0.07, 1e-4, 1e-7, 1e-10, 1e6]) : 1;
  const areSomeTiny = dice.chance(0.1);
  for (const variable of variables) {
    variable.cost = times(times(variable.cost, unit), areSomeTiny && dice.chance(0.4) ? tenTo(-dice.integer(5, 9)) : 1);
  }
  const offset = dice.chance(0.2) ? dice.pick([0.1, -17, 1e6, 1e9, 1e12, -1e12]) : 0;
  const maximize = kind !== "big-m" && dice.chance(0.5);
  return {
    model: { maximize, offset, variables, rows, sets },
    feasTolerance: feasTolerance ?? (dice.chance(0.15) ? dice.pick([1e-9, 1e-5, 1e-4, 1e-3]) : 1e-6),
  };
}
