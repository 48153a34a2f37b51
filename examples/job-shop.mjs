// Schedules six orders through four machines, one operation at a time on each, so that the last is done soonest.
// The model is the textbook one. The solver recognises the machines in its rows, and searches their sequences.
import { Model, solve } from "local-mip";

// Each order's machines, in the order that it needs them, with the minutes on each.
const orders = {
  Table: { saw: 20, drill: 15, sand: 30, paint: 25 },
  Chair: { saw: 10, sand: 25, drill: 20, paint: 15 },
  Shelf: { drill: 25, saw: 15, paint: 20, sand: 10 },
  Door: { sand: 15, saw: 30, paint: 35, drill: 10 },
  Bench: { drill: 20, sand: 20, saw: 25, paint: 10 },
  Frame: { paint: 15, saw: 10, drill: 30, sand: 20 },
};

const model = new Model("workshop");
const makespan = model.continuous("makespan", { cost: 1 });
const operations = Object.entries(orders).flatMap(([order, steps]) =>
  Object.entries(steps).map(([machine, minutes]) => {
    const start = model.continuous(`start(${order},${machine})`);
    return { order, machine, minutes, start, end: start.plus(minutes) };
  }),
);
const horizon = operations.reduce((total, { minutes }) => total + minutes, 0);

for (const [k, first] of operations.entries()) {
  const next = operations[k + 1];
  model.constrain(first.end, "<=", next?.order === first.order ? next.start : makespan);
  for (const second of operations.slice(k + 1).filter(({ machine }) => machine === first.machine)) {
    const isReversed = model.binary();
    model.constrain(first.end, "<=", second.start.plus(isReversed.times(horizon)));
    model.constrain(second.end, "<=", first.start.plus(horizon).minus(isReversed.times(horizon)));
  }
}

const result = await solve(model, { stepLimit: 5000 });
if (!result.hasSolution) throw new Error(`no schedule: ${result.status}`);

console.log(`Found: ${result.statistics.structure}`);
console.log(`Done after ${Math.round(result.objective)} minutes`);
const timed = operations.map((operation) => ({ ...operation, at: Math.round(result.value(operation.start)) }));
for (const name of Object.keys(orders.Table)) {
  const own = timed.filter(({ machine }) => machine === name).sort((a, b) => a.at - b.at);
  console.log(`${name}: ${own.map(({ order, at, minutes }) => `${order} ${at}-${at + minutes}`).join(", ")}`);
}
