// Draws a small integer model with helpers, logic, soft rows, several objectives and edits. Each part is stated twice:
// to a Model, and as plain JavaScript over a point. Enumerating the points then gives the truth.

const RELATIONS = ["<=", ">=", "="];
const sidesOf = (relation, side) => [relation === "<=" ? -Infinity : side, relation === ">=" ? Infinity : side];
export const excess = (value, lower, upper) => Math.max(0, lower - value, value - upper);

function drawTerms(dice, { sum }, model, x) {
  const variable = (j) => ({ stated: x[j], at: (point) => point[j] });
  const applied = (stated, parts, value) => ({ stated, at: (point) => value(...parts.map(({ at }) => at(point))) });
  const several = (draw) => Array.from({ length: dice.integer(1, 3) }, draw);
  const statedOf = (parts) => parts.map(({ stated }) => stated);

  function condition(depth) {
    const kind = depth > 0 ? dice.pick(["binary", "and", "or", "not"]) : "binary";
    if (kind === "binary") return variable(dice.integer(0, 1));
    const parts = several(() => condition(depth - 1));
    if (kind === "not") return applied(model.not(parts[0].stated), parts, (value) => 1 - value);
    return applied(model[kind](statedOf(parts)), parts, kind === "and" ? Math.min : Math.max);
  }

  function operand(depth) {
    const kind = depth > 0 && dice.chance(0.4) ? dice.pick(["min", "max", "abs", "condition"]) : "variable";
    if (kind === "variable") return variable(dice.integer(0, x.length - 1));
    if (kind === "condition") return condition(depth);
    const parts = several(() => linear(depth - 1));
    if (kind === "abs") return applied(model.abs(parts[0].stated), parts.slice(0, 1), Math.abs);
    return applied(model[kind](statedOf(parts)), parts, Math[kind]);
  }

  function linear(depth) {
    const parts = several(() => operand(depth));
    const factors = parts.map(() => dice.pick([-3, -2, -1, 1, 1, 2, 3]));
    const constant = dice.integer(-2, 2);
    const stated = sum(parts, (part, k) => part.stated.times(factors[k])).plus(constant);
    return applied(stated, parts, (...values) =>
      values.reduce((total, value, k) => total + factors[k] * value, constant),
    );
  }

  /** Its points span every domain, and its slopes are whole. */
  function curve() {
    const j = dice.integer(2, x.length - 1);
    const slopes = [0, 1, 2].map(() => dice.integer(-3, 3));
    const knots = [-6, 0, 2, 8];
    const at = (value) =>
      slopes.reduce((y, slope, k) => y + slope * Math.max(0, Math.min(value, knots[k + 1]) - knots[k]), 0);
    return applied(
      model.piecewise(
        x[j],
        knots.map((knot) => [knot, at(knot)]),
      ),
      [variable(j)],
      at,
    );
  }

  return { variable, condition, linear, curve, statedOf };
}

function drawRule(dice, model, x, { variable, condition, linear, statedOf }, name) {
  const kind = dice.pick(["ifThen", "implies", "indicator", "allDifferent", "noOverlap", "sos1", "sos2"]);
  if (kind === "ifThen" || kind === "indicator") {
    const [left, relation, side] = [linear(1), dice.pick(RELATIONS), dice.integer(-3, 3)];
    const [when, value] = kind === "ifThen" ? [condition(1), 1] : [condition(0), dice.integer(0, 1)];
    if (kind === "ifThen") model.ifThen(when.stated, left.stated, relation, side, name);
    else model.indicator(when.stated, value, left.stated, relation, side, name);
    return (point) => when.at(point) !== value || excess(left.at(point), ...sidesOf(relation, side)) === 0;
  }
  if (kind === "implies") {
    const [when, then] = [condition(1), condition(1)];
    model.ifThen(when.stated, then.stated, name);
    return (point) => when.at(point) <= then.at(point);
  }
  if (kind === "allDifferent") {
    const items = [variable(2), variable(3), linear(1)];
    model.allDifferent(statedOf(items), name);
    return (point) => new Set(items.map(({ at }) => at(point) + 0)).size === items.length;
  }
  if (kind === "noOverlap") {
    const [first, second, present] = [dice.integer(1, 3), dice.integer(1, 3), condition(1)];
    const intervals = [
      { start: x[2], duration: first },
      { start: x[3], duration: second, present: present.stated },
    ];
    model.noOverlap(intervals, name);
    return (point) => !present.at(point) || point[2] + first <= point[3] || point[3] + second <= point[2];
  }
  model[kind](x.slice(1), { name });
  return (point) => {
    const used = [1, 2, 3].filter((j) => point[j] !== 0);
    return used.length < 2 || (kind === "sos2" && used.at(-1) - used[0] === 1);
  };
}

/** `goals` are minimised. A row or a rule that is `removed` counts for nothing. */
export function drawStatedModel(dice, library, { isPlain }) {
  let model = new library.Model();
  const domains = [0, 1, 2, 3].map((j) => {
    const lower = j < 2 ? 0 : dice.integer(-3, 2);
    return { lower, upper: j < 2 ? 1 : lower + dice.integer(1, 4), semi: !isPlain && j > 1 && dice.chance(0.15) };
  });
  const x = domains.map((domain, j) => model[j < 2 ? "binary" : "integer"](`x${j}`, domain));
  const terms = drawTerms(dice, library, model, x);
  const depth = isPlain ? 0 : 2;

  const rows = Array.from({ length: dice.integer(1, isPlain ? 5 : 3) }, (_, i) => {
    const { stated, at } = terms.linear(depth);
    const [lower, upper] = sidesOf(dice.pick(RELATIONS), dice.integer(-3, 3));
    const soft = dice.chance(0.3) ? { penalty: dice.integer(1, 3), priority: dice.integer(-1, 1) } : undefined;
    model.range(lower, stated, upper, { name: `r${i}`, ...soft });
    return { name: `r${i}`, at, lower, upper, soft };
  });
  const rules = Array.from({ length: isPlain ? 0 : dice.integer(0, 2) }, (_, k) => ({
    name: `rule${k}`,
    holds: drawRule(dice, model, x, terms, `rule${k}`),
  }));
  const goals = Array.from({ length: dice.integer(1, 3) }, (_, k) => {
    const { stated, at } = !isPlain && dice.chance(0.2) ? terms.curve() : terms.linear(depth);
    const sense = dice.pick(["minimize", "maximize"]);
    const [priority, weight] = k === 0 ? [0, 1] : [dice.integer(-1, 1), dice.integer(1, 3)];
    if (k === 0) model[sense](stated);
    else model.addObjective(sense, stated, { priority, weight });
    return { priority, at: (point) => (sense === "maximize" ? -weight : weight) * at(point) };
  });

  const original = model;
  const before = String(model);
  if (dice.chance(0.5)) {
    model = model.copy();
    const j = dice.integer(2, 3);
    if (dice.chance(0.3)) {
      const value = dice.integer(-2, 3);
      model.variable(x[j]).fix(value);
      domains[j] = { lower: value, upper: value };
    } else model.variable(x[j]).upper = ++domains[j].upper;
    const row = dice.pick(rows);
    if (dice.chance(0.3)) model.row(rows.splice(rows.indexOf(row), 1)[0].name).remove();
    else {
      const [{ at }, added, edited] = [row, dice.integer(-2, 2), model.row(row.name)];
      edited.setCoefficient(x[j], edited.coefficient(x[j]) + added);
      edited.setBounds(edited.lower - 1, edited.upper);
      Object.assign(row, { lower: row.lower - 1, at: (point) => at(point) + added * point[j] });
    }
  }
  return { model, x, domains, rows, rules, goals, isOriginalIntact: String(original) === before };
}

export function pointsOf(domains) {
  return domains.reduce(
    (points, { lower, upper, semi }) => {
      const values = new Set(Array.from({ length: upper - lower + 1 }, (_, k) => lower + k).concat(semi ? 0 : []));
      return points.flatMap((point) => [...values].map((value) => [...point, value]));
    },
    [[]],
  );
}

export const PRIORITIES = [1, 0, -1];

export function costsAt({ rows, goals }, point) {
  const penalties = rows
    .filter(({ soft }) => soft)
    .map(({ soft, at, lower, upper }) => ({ ...soft, at: () => soft.penalty * excess(at(point), lower, upper) }));
  return PRIORITIES.map((level) =>
    [...goals, ...penalties].reduce((total, { priority, at }) => total + (priority === level ? at(point) : 0), 0),
  );
}
