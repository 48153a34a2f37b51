// Job shop and open shop in Manne's disjunctive formulation, with durations drawn as in Taillard's instances.
import { drawDistinct } from "./draw.mjs";

/** Adds what both shops have: one operation for each job and machine, one at a time on a machine, and the makespan. */
function shop(model, random, { jobs, machines }) {
  const durations = Array.from({ length: jobs }, () => Array.from({ length: machines }, () => 1 + random.below(99)));
  const horizon = durations.flat().reduce((total, duration) => total + duration);
  const makespan = model.integer("makespan", { upper: horizon, cost: 1 });
  const operations = durations.map((ofJob, job) =>
    ofJob.map((duration, machine) => {
      const name = `${job}_${machine}`;
      const start = model.integer(`start(${name})`, { upper: horizon - duration });
      return { name, start, end: start.plus(duration) };
    }),
  );

  function oneAtATime(group) {
    for (const [k, a] of group.entries()) {
      for (const b of group.slice(k + 1)) {
        const aIsLater = model.binary(`later(${a.name},${b.name})`).times(horizon);
        model.constrain(a.end, "<=", b.start.plus(aIsLater));
        model.constrain(b.end, "<=", a.start.plus(horizon).minus(aIsLater));
      }
    }
  }
  for (let machine = 0; machine < machines; machine++) oneAtATime(operations.map((ofJob) => ofJob[machine]));
  return { operations, makespan, oneAtATime };
}

export function jobShop(model, random, size) {
  const { operations, makespan } = shop(model, random, size);
  for (const ofJob of operations) {
    const route = drawDistinct(random, size.machines, size.machines).map((machine) => ofJob[machine]);
    for (const [k, { end }] of route.entries()) model.constrain(end, "<=", route[k + 1]?.start ?? makespan);
  }
}

export function openShop(model, random, size) {
  const { operations, makespan, oneAtATime } = shop(model, random, size);
  for (const ofJob of operations) oneAtATime(ofJob);
  for (const { end } of operations.flat()) model.constrain(end, "<=", makespan);
}
