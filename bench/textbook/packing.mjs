// Spellings of packings, colourings and selections.
import { column, dot, each, range, Sketch, table, terms } from "./sketch.mjs";

/** A switch for each resource, and a binary for each item and resource. `ordered` breaks their symmetry. */
function resources(model, items, count, { ordered = false, covering = false }) {
  const used = range(count).map(() => model.binary(1));
  const x = table(items, count, (i, k) => (ordered && k > i ? undefined : model.binary()));
  for (const line of x) model[covering ? "atLeast" : "equal"](each(line), 1);
  if (ordered) for (const k of range(count - 1)) model.atLeast(terms(1, used[k], -1, used[k + 1]), 0);
  return { used, x };
}

function linkEach(model, x, used) {
  for (const line of x) {
    for (const [k, chosen] of line.entries()) if (chosen !== undefined) model.atMost(terms(1, chosen, -1, used[k]), 0);
  }
}

function forbidPairs(model, x, edges) {
  for (const [i, j] of edges) {
    for (const k of range(x[0].length)) {
      if (x[i][k] !== undefined && x[j][k] !== undefined) model.atMost(each([x[i][k], x[j][k]]), 1);
    }
  }
}

/** With `linked`, a row for each item and bin ties them, and the capacity rows have no switch. `byLoad` orders the bins. */
export function binPacking({ weight, capacity, bins, edges = [] }, options = {}) {
  const model = new Sketch();
  const { used, x } = resources(model, weight.length, bins, options);
  for (const k of range(bins)) {
    const load = dot(weight, column(x, k));
    if (options.linked) model.atMost(load, capacity);
    else model.atMost([...load, [-capacity, used[k]]], 0);
  }
  for (const k of options.byLoad ? range(bins - 1) : []) {
    model.atLeast(
      [
        ...dot(weight, column(x, k)),
        ...dot(
          weight.map((value) => -value),
          column(x, k + 1),
        ),
      ],
      0,
    );
  }
  if (options.linked) linkEach(model, x, used);
  forbidPairs(model, x, edges);
  return model;
}

/** Plain conflict rows, with a link for each vertex and colour or, if `aggregated`, for each colour. */
export function colouring({ vertices, edges, colours }, options = {}) {
  const model = new Sketch();
  const { used, x } = resources(model, vertices, colours, options);
  forbidPairs(model, x, edges);
  if (!options.aggregated) linkEach(model, x, used);
  else for (const k of range(colours)) model.atMost([...each(column(x, k)), [-vertices, used[k]]], 0);
  return model;
}

/** No switches: it minimises the highest colour that any vertex has. */
export function colouringByHighest({ vertices, edges, colours }) {
  const model = new Sketch();
  const highest = model.integer(1, 0, colours);
  const x = table(vertices, colours, () => model.binary());
  for (const line of x) {
    model.equal(each(line), 1);
    model.atMost([...dot(range(colours, 1), line), [-1, highest]], 0);
  }
  forbidPairs(model, x, edges);
  return model;
}

/** `cost` and `weight` are by job and agent. With `optional`, a job may stay out, and `cost` is a profit. */
export function generalisedAssignment({ cost, weight, capacity }, { optional = false, covering = false } = {}) {
  const model = new Sketch();
  model.maximize = optional;
  const x = cost.map((line) => line.map((value) => model.binary(value)));
  for (const line of x) model[optional ? "atMost" : covering ? "atLeast" : "equal"](each(line), 1);
  for (const [k, room] of capacity.entries()) model.atMost(dot(column(weight, k), column(x, k)), room);
  return model;
}

export function multipleKnapsack({ profit, weight, capacity }) {
  const forEachSack = (values) => values.map((value) => capacity.map(() => value));
  return generalisedAssignment(
    { cost: forEachSack(profit), weight: forEachSack(weight), capacity },
    { optional: true },
  );
}

/** `covers` lists the sets that hold each element; `count` sets may be chosen. */
export function maximumCover({ sets, covers, value, count }) {
  const model = new Sketch();
  model.maximize = true;
  const x = range(sets).map(() => model.binary());
  model.atMost(each(x), count);
  for (const [i, holders] of covers.entries()) {
    model.atLeast([...each(holders.map((set) => x[set])), [-1, model.binary(value[i])]], 0);
  }
  return model;
}

export function independentSet({ vertices, edges }) {
  const model = new Sketch();
  model.maximize = true;
  const x = range(vertices).map(() => model.binary(1));
  for (const [i, j] of edges) model.atMost(each([x[i], x[j]]), 1);
  return model;
}

export function maximumCut({ vertices, edges }) {
  const model = new Sketch();
  model.maximize = true;
  const side = range(vertices).map(() => model.binary());
  for (const [i, j] of edges) {
    const cut = model.binary(1);
    model.atMost(terms(1, cut, -1, side[i], -1, side[j]), 0);
    model.atMost(each([cut, side[i], side[j]]), 2);
  }
  return model;
}
