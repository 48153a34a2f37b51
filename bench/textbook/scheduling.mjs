// Spellings of machine schedules. In a shop, `jobs` lists each job's operations as { machine, duration }.
import { column, dot, each, pairs, range, Sketch, table, terms, total } from "./sketch.mjs";

/** Keeps two operations ({ start, duration }) apart, with one binary or with both y_ij and y_ji. */
function keepApart(model, first, second, bigM, bothWays = false) {
  const row = (a, b, sign, y) => terms(1, a.start, -1, b.start, sign * bigM(a, b), y);
  const y = model.binary();
  model.atMost(row(first, second, 1, y), bigM(first, second) - first.duration);
  if (!bothWays) return model.atMost(row(second, first, -1, y), -second.duration);
  const reverse = model.binary();
  model.atMost(row(second, first, 1, reverse), bigM(second, first) - second.duration);
  model.equal(each([y, reverse]), 1);
}

const work = (operations) => total(operations.map(({ duration }) => duration));
const pairsOf = (list) => pairs(list.length).map(([i, j]) => [list[i], list[j]]);

/** Manne's model. With a `horizon`, each start gets bounds and each row the tightest M. */
export function jobShop({ jobs }, { bothWays = false, integer = false, horizon } = {}) {
  const model = new Sketch();
  const time = (...rest) => model[integer ? "integer" : "continuous"](...rest);
  const makespan = time(1);
  const operations = jobs.flatMap((job) => {
    const placed = job.map((operation, k) => {
      const [head, latest] = horizon ? [work(job.slice(0, k)), horizon - work(job.slice(k))] : [0, Infinity];
      return { ...operation, head, latest, start: time(0, head, latest) };
    });
    for (const [k, { start, duration }] of placed.entries()) {
      model.atLeast(terms(1, placed[k + 1]?.start ?? makespan, -1, start), duration);
    }
    return placed;
  });
  const loose = work(operations);
  const bigM = (a, b) => (horizon ? a.latest + a.duration - b.head : loose);
  for (const [a, b] of pairsOf(operations)) if (a.machine === b.machine) keepApart(model, a, b, bigM, bothWays);
  return model;
}

export function openShop({ jobs }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const operations = jobs.flatMap((list, job) => list.map((rest) => ({ ...rest, job, start: model.continuous() })));
  const bigM = work(operations);
  for (const { start, duration } of operations) model.atLeast(terms(1, makespan, -1, start), duration);
  for (const [a, b] of pairsOf(operations)) {
    if (a.machine === b.machine || a.job === b.job) keepApart(model, a, b, () => bigM);
  }
  return model;
}

/** Here an operation is a list of alternatives, each { machine, duration }. */
export function flexibleJobShop({ jobs }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const bigM = total(jobs.flat().map((options) => Math.max(...options.map(({ duration }) => duration))));
  const operations = jobs.flatMap((job) => {
    const starts = job.map(() => model.continuous());
    return job.map((alternatives, k) => {
      const options = alternatives.map((option) => ({ ...option, start: starts[k], chosen: model.binary() }));
      model.equal(each(options.map(({ chosen }) => chosen)), 1);
      const length = options.map(({ duration, chosen }) => [-duration, chosen]);
      model.atLeast([...terms(1, starts[k + 1] ?? makespan, -1, starts[k]), ...length], 0);
      return options;
    });
  });
  for (const [first, second] of pairsOf(operations)) {
    let y;
    for (const a of first) {
      const b = second.find(({ machine }) => machine === a.machine);
      if (!b) continue;
      y ??= model.binary();
      const both = each([a.chosen, b.chosen], bigM);
      model.atMost([...terms(1, a.start, -1, b.start, bigM, y), ...both], 3 * bigM - a.duration);
      model.atMost([...terms(1, b.start, -1, a.start, -bigM, y), ...both], 2 * bigM - b.duration);
    }
  }
  return model;
}

/** Weighted tardiness on one machine, by disjunctions. A task is { duration, due, weight }. */
export function tardinessByOrder({ tasks }) {
  const model = new Sketch();
  const placed = tasks.map((task) => ({ ...task, start: model.continuous() }));
  const bigM = work(tasks);
  for (const { start, duration, due, weight } of placed) {
    model.atLeast(terms(1, model.continuous(weight), -1, start), duration - due);
  }
  for (const [a, b] of pairsOf(placed)) keepApart(model, a, b, () => bigM);
  return model;
}

/** The same problem with a binary for each task and start time. */
export function tardinessByTime({ tasks }) {
  const model = new Sketch();
  const horizon = work(tasks);
  const running = range(horizon).map(() => []);
  for (const { duration, due, weight } of tasks) {
    const starts = range(horizon - duration + 1).map((t) => model.binary(weight * Math.max(0, t + duration - due)));
    model.equal(each(starts), 1);
    for (const [t, start] of starts.entries()) for (const busy of range(duration, t)) running[busy].push(start);
  }
  for (const starts of running) model.atMost(each(starts), 1);
  return model;
}

/** A project with renewable resources, by start times (Pritsker). A task is { duration, uses, predecessors }. */
export function projectByTime({ tasks, capacity, horizon }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const x = tasks.map(({ duration }) => range(horizon - duration + 1).map(() => model.binary()));
  const start = (i, sign) => x[i].map((chosen, t) => [sign * t, chosen]);
  for (const [i, { duration, predecessors }] of tasks.entries()) {
    model.equal(each(x[i]), 1);
    model.atLeast([[1, makespan], ...start(i, -1)], duration);
    for (const before of predecessors) model.atLeast([...start(i, 1), ...start(before, -1)], tasks[before].duration);
  }
  table(capacity.length, horizon, (k, t) => {
    const running = tasks.flatMap(({ duration, uses }, i) =>
      each(x[i].slice(Math.max(0, t - duration + 1), t + 1), uses[k]),
    );
    model.atMost(running, capacity[k]);
  });
  return model;
}

/** A permutation flow shop with a binary for each job and position (Wilson). `duration` is by job and machine. */
export function flowShopByPosition({ duration }) {
  const model = new Sketch();
  const [n, machines] = [duration.length, duration[0].length];
  const x = model.permutation(n);
  const end = table(n, machines, (k, m) => model.continuous(k === n - 1 && m === machines - 1 ? 1 : 0));
  for (const k of range(n)) {
    for (const m of range(machines)) {
      const start = [[1, end[k][m]], ...column(x, k).map((chosen, job) => [-duration[job][m], chosen])];
      if (k > 0) model.atLeast([...start, [-1, end[k - 1][m]]], 0);
      if (m > 0) model.atLeast([...start, [-1, end[k][m - 1]]], 0);
      if (k === 0 && m === 0) model.atLeast(start, 0);
    }
  }
  return model;
}

/** The same by Wagner's balances of each machine's idle time and each job's waiting time. */
export function flowShopByIdleTimes({ duration }) {
  const model = new Sketch();
  const [n, machines] = [duration.length, duration[0].length];
  const x = model.permutation(n);
  const idle = table(n, machines, (_, m) => model.continuous(m === machines - 1 ? 1 : 0));
  const wait = table(n, machines - 1, (k) => model.continuous(0, 0, k === 0 ? 0 : Infinity));
  const length = (k, m, sign) => column(x, k).map((chosen, job) => [sign * duration[job][m], chosen]);
  model.offset = total(column(duration, machines - 1));
  table(n, machines - 1, (k, m) => {
    const previous = k === 0 ? [] : [...length(k - 1, m + 1, -1), [-1, wait[k - 1][m]]];
    model.equal([...length(k, m, 1), ...terms(1, idle[k][m], 1, wait[k][m], -1, idle[k][m + 1]), ...previous], 0);
  });
  return model;
}

/** The makespan on unrelated parallel machines. `duration` is by job and machine. */
export function parallelMachines({ duration }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const x = duration.map((line) => line.map(() => model.binary()));
  for (const line of x) model.equal(each(line), 1);
  for (const m of range(x[0].length)) model.atMost([...dot(column(duration, m), column(x, m)), [-1, makespan]], 0);
  return model;
}
