// Reads the data of a classical instance back from its textbook model, by the names of its variables and rows.
import { range, Sketch, table } from "./sketch.mjs";

/** Looks up a model that `readModelFile` gave. A name is passed in parts: ("x", 3, 4) is x_3_4. */
export class Source {
  constructor(model) {
    this.model = model;
    this.problem = model.problem;
  }

  #find(names, parts) {
    const index = names.indexOf(parts.join("_"));
    if (index < 0) throw new Error(`${this.model.name} has nothing named ${parts.join("_")}`);
    return index;
  }

  variable(...parts) {
    return this.#find(this.model.variableNames, parts);
  }

  row(...parts) {
    return this.#find(this.model.rowNames, parts);
  }

  cost(...parts) {
    return this.problem.cost[this.variable(...parts)];
  }

  /** How many variables are named `parts` and then 0, 1, 2... */
  count(...parts) {
    let count = 0;
    while (this.model.variableNames.indexOf([...parts, count].join("_")) >= 0) count++;
    return count;
  }

  rowsNamed(prefix) {
    return range(this.problem.rowCount).filter((row) => this.model.rowNames.nameAt(row).startsWith(`${prefix}_`));
  }

  /** A row's terms, as [coefficient, variable]. */
  terms(row) {
    const { start, index, value } = this.problem.rows;
    return range(start[row + 1] - start[row], start[row]).map((k) => [value[k], index[k]]);
  }

  coefficient(row, variable) {
    return this.terms(row).find((term) => term[1] === variable)?.[0] ?? 0;
  }

  /** The numbers in the names of a row's variables that start with `prefix`. */
  subscripts(row, prefix) {
    const names = this.terms(row).map(([, variable]) => this.model.variableNames.nameAt(variable).split("_"));
    return names.filter(([first]) => first === prefix).map((parts) => parts.slice(1).map(Number));
  }
}

export function tour(source) {
  const size = source.rowsNamed("leave").length;
  return { distance: table(size, size, (i, j) => (i === j ? 0 : source.cost("x", i, j))) };
}

export function routes(source) {
  const { distance } = tour(source);
  const { lower, upper, rowUpper } = source.problem;
  const demand = distance.map((_, i) => (i === 0 ? 0 : lower[source.variable("u", i)]));
  return { distance, demand, capacity: upper[source.variable("u", 1)], vehicles: rowUpper[source.row("leave", 0)] };
}

export function shop(source) {
  const steps = source.count("s", 0);
  const jobs = table(source.rowsNamed("finish").length, steps, (job, k) => {
    const row = k === steps - 1 ? source.row("finish", job) : source.row("order", job, k);
    // A start time is named by its job and its machine, and the row subtracts that of this step.
    const isOwn = ([owner, machine]) => source.coefficient(row, source.variable("s", owner, machine)) < 0;
    return { duration: source.problem.rowLower[row], machine: source.subscripts(row, "s").find(isOwn)[1] };
  });
  return { jobs };
}

export function packing(source) {
  const first = source.row("capacity", 0);
  const weight = source.rowsNamed("pack").map((_, i) => source.coefficient(first, source.variable("x", i, 0)));
  return { weight, capacity: -source.coefficient(first, source.variable("y", 0)), bins: source.count("y") };
}

export function graph(source) {
  const ends = source.rowsNamed("edge").map((row) => source.subscripts(row, "x"));
  const edges = ends.filter(([[, colour]]) => colour === 0).map((pair) => pair.map(([vertex]) => vertex));
  return { vertices: source.rowsNamed("colour").length, edges, colours: source.count("w") };
}

export function assignment(source) {
  const [jobs, agents] = [source.rowsNamed("assign"), source.rowsNamed("capacity")];
  return {
    cost: table(jobs.length, agents.length, (i, k) => source.cost("x", k, i)),
    weight: table(jobs.length, agents.length, (i, k) => source.coefficient(agents[k], source.variable("x", k, i))),
    capacity: agents.map((row) => source.problem.rowUpper[row]),
  };
}

export function medians(source) {
  const size = source.count("y");
  const count = source.problem.rowUpper[source.row("medians")];
  return { cost: table(size, size, (i, k) => source.cost("x", i, k)), count };
}

export function sites(source) {
  const [customers, rows] = [source.rowsNamed("demand"), source.rowsNamed("capacity")];
  return {
    cost: table(customers.length, rows.length, (i, k) => source.cost("x", i, k)),
    fixed: rows.map((_, k) => source.cost("y", k)),
    demand: customers.map((_, i) => source.coefficient(rows[0], source.variable("x", i, 0))),
    capacity: rows.map((row, k) => -source.coefficient(row, source.variable("y", k))),
  };
}

/** The rows hold only products of a flow and a distance, so one factor comes back divided by its common measure. */
export function flowsAndDistances(source) {
  const size = source.count("x", 0);
  const product = (i, k, j, l) =>
    i === j || k === l ? 0 : source.coefficient(source.row("cost", i, k), source.variable("x", j, l));
  const [[j, l]] = source.subscripts(source.row("cost", 0, 0), "x").filter(([j, l]) => j > 0 && l > 0);
  const multiples = table(size, size, (a, b) => product(a, 0, b, l));
  const divisor = (a, b) => (b === 0 ? a : divisor(b, a % b));
  const measure = multiples.flat().reduce(divisor);
  const flow = multiples.map((line) => line.map((value) => value / measure));
  return { flow, distance: table(size, size, (a, b) => product(0, a, j, b) / flow[0][j]) };
}

/** The model itself, to be disguised. */
export function asWritten(source) {
  const { problem, maximize } = source.model;
  const sign = maximize ? -1 : 1;
  const model = Object.assign(new Sketch(), { maximize, offset: sign * problem.offset });
  for (const j of range(problem.variableCount)) {
    model[problem.isInteger[j] ? "integer" : "continuous"](sign * problem.cost[j], problem.lower[j], problem.upper[j]);
  }
  for (const row of range(problem.rowCount)) {
    model.rows.push({ terms: source.terms(row), lower: problem.rowLower[row], upper: problem.rowUpper[row] });
  }
  return model;
}
