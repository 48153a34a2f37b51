// More ways to write schedules than the benchmark has, and neighbouring problems.
import { dot, each, pairs, range, Sketch, table, terms } from "../../bench/textbook/sketch.mjs";

const BIG_M = 1e5;

/** `later >= earlier + gap` if all the `switches` are 1, or 0 for those in `unless`. */
function follows(model, earlier, later, gap, switches, unless = []) {
  const row = [...terms(1, earlier, -1, later), ...each(switches, BIG_M), ...each(unless, -BIG_M)];
  model.atMost(row, BIG_M * switches.length - gap);
}

function apart(model, first, second, gap, gapBack, y = model.binary()) {
  follows(model, first, second, gap, [y]);
  follows(model, second, first, gapBack, [], [y]);
}

/** A start and an end for each operation, joined by an equality or, with `atLeast`, an inequality. */
export function shopWithEnds({ jobs }, { atLeast = false } = {}) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const operations = jobs.flatMap((job) => {
    const placed = job.map((operation) => ({ ...operation, start: model.continuous(), end: model.continuous() }));
    for (const [k, { start, end, duration }] of placed.entries()) {
      model[atLeast ? "atLeast" : "equal"](terms(1, end, -1, start), duration);
      model.atLeast(terms(1, placed[k + 1]?.start ?? makespan, -1, end), 0);
    }
    return placed;
  });
  for (const [a, b] of pairs(operations.length).map((pair) => pair.map((k) => operations[k]))) {
    if (a.machine !== b.machine) continue;
    const y = model.binary();
    follows(model, a.end, b.start, 0, [y]);
    follows(model, b.end, a.start, 0, [], [y]);
  }
  return model;
}

/** Only completion times. The objective is the makespan, or with `summed` the sum of the jobs' ends. */
export function shopByCompletion({ jobs }, { summed = false } = {}) {
  const model = new Sketch();
  const makespan = model.continuous(summed ? 0 : 1);
  const operations = jobs.flatMap((job) => {
    const ends = job.map(({ duration }, k) => model.continuous(summed && k === job.length - 1 ? 1 : 0, duration));
    for (const k of range(job.length))
      model.atLeast(terms(1, ends[k + 1] ?? makespan, -1, ends[k]), job[k + 1]?.duration ?? 0);
    return job.map((operation, k) => ({ ...operation, end: ends[k] }));
  });
  for (const [a, b] of pairs(operations.length).map((pair) => pair.map((k) => operations[k]))) {
    if (a.machine === b.machine) apart(model, a.end, b.end, b.duration, a.duration);
  }
  return model;
}

/** One binary orders two jobs on every machine. `duration` is by job and machine. */
export function permutationShop({ duration }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const start = duration.map((line) => line.map(() => model.continuous()));
  for (const [job, line] of start.entries()) {
    for (const [m, own] of line.entries()) model.atLeast(terms(1, line[m + 1] ?? makespan, -1, own), duration[job][m]);
  }
  for (const [a, b] of pairs(duration.length)) {
    const y = model.binary();
    for (const m of range(duration[0].length))
      apart(model, start[a][m], start[b][m], duration[a][m], duration[b][m], y);
  }
  return model;
}

/** One machine with release dates and setups. `objective` is "tardiness", "count" (of late tasks) or "deviation". */
export function oneMachine(
  { tasks },
  { objective = "tardiness", setup = (a, b) => 5 + ((7 * a + 3 * b * b) % 5) } = {},
) {
  const model = new Sketch();
  const start = tasks.map(({ due, duration, weight }) => {
    const own = model.continuous(0, Math.floor(due / 3));
    if (objective === "count") model.atMost(terms(1, own, -BIG_M, model.binary(weight)), due - duration);
    else if (objective === "tardiness") model.atMost(terms(1, own, -1, model.continuous(weight)), due - duration);
    else model.equal(terms(1, own, 1, model.continuous(1), -1, model.continuous(weight)), due - duration);
    return own;
  });
  for (const [a, b] of pairs(tasks.length)) {
    apart(model, start[a], start[b], tasks[a].duration + setup(a, b), tasks[b].duration + setup(b, a));
  }
  return model;
}

/** The weighted sum of ends on unrelated machines. Two jobs on one machine must have one of their two orders. */
export function linkedMachines({ duration }) {
  const model = new Sketch();
  const x = duration.map((line) => line.map(() => model.binary()));
  const start = duration.map(() => model.continuous());
  const end = duration.map((_, job) => model.continuous(1 + (job % 4)));
  const y = table(x.length, x.length, (a, b) => (a === b ? undefined : model.binary()));
  for (const [job, line] of x.entries()) {
    model.equal(each(line), 1);
    model.equal([...terms(1, start[job], -1, end[job]), ...dot(duration[job], line)], 0);
  }
  for (const [a, b] of pairs(x.length)) {
    follows(model, end[a], start[b], 0, [y[a][b]]);
    follows(model, end[b], start[a], 0, [y[b][a]]);
    for (const m of range(x[0].length)) model.atMost(terms(1, x[a][m], 1, x[b][m], -1, y[a][b], -1, y[b][a]), 1);
  }
  return model;
}

/** A flexible job shop with a variable for each duration, and a binary of order for each pair and machine. */
export function flexibleByDurations({ jobs }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const operations = jobs.flatMap((job) => {
    const starts = job.map(() => model.continuous());
    return job.map((alternatives, k) => {
      const chosen = alternatives.map(() => model.binary());
      const length = model.continuous();
      model.equal(each(chosen), 1);
      model.equal([[-1, length], ...alternatives.map(({ duration }, option) => [duration, chosen[option]])], 0);
      model.atLeast(terms(1, starts[k + 1] ?? makespan, -1, starts[k], -1, length), 0);
      return alternatives.map(({ machine }, option) => ({ machine, start: starts[k], length, chosen: chosen[option] }));
    });
  });
  for (const [first, second] of pairs(operations.length)) {
    for (const a of operations[first]) {
      const b = operations[second].find(({ machine }) => machine === a.machine);
      if (!b) continue;
      const y = model.binary();
      const both = each([a.chosen, b.chosen], BIG_M);
      model.atMost([...terms(1, a.start, 1, a.length, -1, b.start, BIG_M, y), ...both], 3 * BIG_M);
      model.atMost([...terms(1, b.start, 1, b.length, -1, a.start, -BIG_M, y), ...both], 2 * BIG_M);
    }
  }
  return model;
}
