// More ways to write routes than the benchmark has, and neighbouring problems. Node 0 is the depot.
import { column, dot, each, range, Sketch, table, terms } from "../../bench/textbook/sketch.mjs";

const arcTable = (model, cost) =>
  table(cost.length, cost.length, (i, j) => (i === j ? undefined : model.binary(cost[i][j])));
const customers = (x) => range(x.length - 1, 1);
const free = (distance) => distance.map((line) => line.map(() => 0));

function degrees(model, x, vehicles = 1) {
  for (const i of range(x.length))
    for (const line of [x[i], column(x, i)]) model.equal(each(line), i === 0 ? vehicles : 1);
}

function forArcs(x, nodes, visit) {
  for (const i of nodes) for (const j of nodes) if (x[i][j] !== undefined) visit(i, j);
}

function orders(model, x, lower = 1, upper = x.length - 1) {
  const n = x.length;
  const u = range(n).map((i) => (i === 0 ? undefined : model.continuous(0, lower, upper)));
  forArcs(x, customers(x), (i, j) => model.atMost(terms(1, u[i], -1, u[j], n, x[i][j]), n - 1));
  return u;
}

/** One unit of its own commodity goes from the depot to each node. */
export function tourByCommodities({ distance }) {
  const model = new Sketch();
  const x = arcTable(model, distance);
  degrees(model, x);
  for (const k of customers(x)) {
    const flow = x.map((line, i) =>
      line.map((arc, j) => (arc === undefined || i === k || j === 0 ? undefined : model.continuous())),
    );
    forArcs(flow, range(x.length), (i, j) => model.atMost(terms(1, flow[i][j], -1, x[i][j]), 0));
    for (const i of range(x.length))
      model.equal([...each(column(flow, i)), ...each(flow[i], -1)], i === k ? 1 : i === 0 ? -1 : 0);
  }
  return model;
}

/** The orders are free, and one variable equals the length. */
export function tourWithFreeOrders({ distance }) {
  const model = new Sketch();
  const x = arcTable(model, free(distance));
  degrees(model, x);
  orders(model, x, -Infinity, Infinity);
  model.equal([[-1, model.continuous(1, -Infinity)], ...x.flatMap((line, i) => dot(distance[i], line))], 0);
  return model;
}

/** With the lifted bounds of Desrochers and Laporte as well as their lifted rows. */
export function tourWithLiftedBounds({ distance }) {
  const model = new Sketch();
  const n = distance.length;
  const x = arcTable(model, distance);
  degrees(model, x);
  const u = range(n).map((i) => (i === 0 ? undefined : model.continuous()));
  forArcs(x, customers(x), (i, j) => model.atMost(terms(1, u[i], -1, u[j], n - 1, x[i][j], n - 3, x[j][i]), n - 2));
  for (const i of customers(x)) {
    model.atLeast(terms(1, u[i], 1, x[0][i], 3 - n, x[i][0]), 2);
    model.atMost(terms(1, u[i], -1, x[i][0], n - 3, x[0][i]), n - 2);
  }
  return model;
}

/** A path from the first node to the last, on which each odd node comes before the next even one. */
export function orderedPath({ distance }, { precedences = true } = {}) {
  const model = new Sketch();
  const n = distance.length;
  const x = table(n, n, (i, j) => (i === j || i === n - 1 || j === 0 ? undefined : model.binary(distance[i][j])));
  for (const i of range(n - 1)) for (const line of [x[i], column(x, i + 1)]) model.equal(each(line), 1);
  const u = range(n).map(() => model.continuous(0, 0, n - 1));
  forArcs(x, range(n), (i, j) => model.atMost(terms(1, u[i], -1, u[j], n, x[i][j]), n - 1));
  for (let i = 1; precedences && i + 2 < n; i += 2) model.atLeast(terms(1, u[i + 1], -1, u[i]), 1);
  return model;
}

/** The sum of the arrival times. */
export function latency({ distance }) {
  const model = new Sketch();
  const x = arcTable(model, free(distance));
  degrees(model, x);
  const bigM = distance.length * Math.max(...distance.flat());
  const time = range(x.length).map((i) => (i === 0 ? undefined : model.continuous(1)));
  for (const j of customers(x)) model.atLeast(terms(1, time[j], -distance[0][j], x[0][j]), 0);
  forArcs(x, customers(x), (i, j) =>
    model.atMost(terms(1, time[i], -1, time[j], bigM, x[i][j]), bigM - distance[i][j]),
  );
  return model;
}

/** The most prizes within a length. */
export function orienteering({ distance, demand, budget }) {
  const model = Object.assign(new Sketch(), { maximize: true });
  const x = arcTable(
    model,
    table(distance.length, distance.length, (i) => demand[i]),
  );
  for (const line of [x[0], column(x, 0)]) model.equal(each(line), 1);
  for (const i of customers(x)) {
    model.equal([...each(x[i]), ...each(column(x, i), -1)], 0);
    model.atMost(each(x[i]), 1);
  }
  model.atMost(
    x.flatMap((line, i) => dot(distance[i], line)),
    budget,
  );
  orders(model, x);
  return model;
}

/** The length less the prizes, with a binary for each visit. */
export function profitableTour({ distance, demand }) {
  const model = new Sketch();
  const x = arcTable(model, distance);
  for (const line of [x[0], column(x, 0)]) model.equal(each(line), 1);
  for (const i of customers(x)) {
    const visited = model.binary(-demand[i]);
    for (const line of [x[i], column(x, i)]) model.equal([...each(line), [-1, visited]], 0);
  }
  orders(model, x);
  return model;
}

/** Routes need not come back, and the load falls along them. */
export function openRoutes({ distance, demand, capacity }) {
  const model = new Sketch();
  const n = distance.length;
  const x = table(n, n, (i, j) => (i === j || j === 0 ? undefined : model.binary(distance[i][j])));
  for (const i of customers(x)) {
    model.equal(each(column(x, i)), 1);
    model.atMost(each(x[i]), 1);
  }
  const left = demand.map((amount, i) => (i === 0 ? undefined : model.continuous(0, 0, capacity - amount)));
  forArcs(x, customers(x), (i, j) =>
    model.atMost(terms(1, left[j], -1, left[i], capacity, x[i][j]), capacity - demand[j]),
  );
  return model;
}

/** Each vehicle has its own arcs and times, from a start depot to an end depot (Cordeau and others). */
export function windowsByVehicle({ distance, demand, capacity, vehicles, windows, service }) {
  const model = new Sketch();
  const end = distance.length;
  const length = (i, j) => distance[i][j % end];
  const fleet = range(vehicles).map(() => {
    const x = table(end + 1, end + 1, (i, j) =>
      i === j || i === end || j === 0 ? undefined : model.binary(length(i, j)),
    );
    const time = range(end + 1).map((i) => model.continuous(0, ...(i % end === 0 ? [0, 5000] : windows[i])));
    for (const line of [x[0], column(x, end)]) model.equal(each(line), 1);
    for (const i of range(end - 1, 1)) model.equal([...each(x[i]), ...each(column(x, i), -1)], 0);
    forArcs(x, range(end + 1), (i, j) => {
      model.atMost(terms(1, time[i], -1, time[j], 1e4, x[i][j]), 1e4 - length(i, j) - (i > 0 ? service : 0));
    });
    model.atMost(
      range(end - 1, 1).flatMap((i) => each(x[i], demand[i])),
      capacity,
    );
    return x;
  });
  for (const i of range(end - 1, 1)) model.equal(each(fleet.flatMap((x) => x[i])), 1);
  return model;
}

/** A binary assigns each customer to a vehicle, which has its own orders (Fisher and Jaikumar). */
export function routesByAssignment({ distance, demand, capacity, vehicles }) {
  const model = new Sketch();
  const served = range(vehicles).map(() => {
    const x = arcTable(model, distance);
    const y = range(x.length).map(() => model.binary());
    for (const i of range(x.length))
      for (const line of [x[i], column(x, i)]) model.equal([...each(line), [-1, y[i]]], 0);
    model.atMost(dot(demand, y), capacity);
    orders(model, x);
    return y;
  });
  for (const i of range(distance.length)) model.equal(each(column(served, i)), i === 0 ? vehicles : 1);
  return model;
}

/** The makespan on parallel machines, where `distance` holds the setups and `demand` the durations. */
export function machinesWithSetups({ distance, demand, vehicles }) {
  const model = new Sketch();
  const makespan = model.continuous(1);
  const bigM = distance.length * 200;
  const end = demand.map((_, i) => model.continuous(0, 0, i === 0 ? 0 : Infinity));
  const machines = range(vehicles).map((k) => {
    const x = arcTable(model, free(distance));
    model.atMost(each(x[0]), 1);
    for (const i of customers(x)) model.equal([...each(x[i]), ...each(column(x, i), -1)], 0);
    forArcs(x, range(x.length), (i, j) => {
      if (j > 0)
        model.atMost(
          terms(1, end[i], -1, end[j], bigM, x[i][j]),
          bigM - distance[i][j] - demand[j] * (1 + ((j + k) % 3)),
        );
    });
    return x;
  });
  for (const j of range(demand.length - 1, 1)) {
    model.equal(each(machines.flatMap((x) => column(x, j))), 1);
    model.atLeast(terms(1, makespan, -1, end[j]), 0);
  }
  return model;
}
