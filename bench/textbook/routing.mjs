// Spellings of tours and routes. Node 0 is the depot; `distance` is a square table.
import { column, dot, each, range, Sketch, table, terms, total } from "./sketch.mjs";

/** Arc binaries with their degree rows. With `atMost`, the depot may send out fewer vehicles. */
function arcs(model, distance, vehicles = 1, atMost = false) {
  const size = distance.length;
  const x = table(size, size, (i, j) => (i === j ? undefined : model.binary(distance[i][j])));
  for (const i of range(size)) {
    for (const line of [x[i], column(x, i)]) {
      if (i === 0 && atMost) model.atMost(each(line), vehicles);
      else model.equal(each(line), i === 0 ? vehicles : 1);
    }
  }
  return x;
}

function forCustomerArcs(size, visit) {
  for (const i of range(size - 1, 1)) for (const j of range(size - 1, 1)) if (i !== j) visit(i, j);
}

/** Miller, Tucker and Zemlin; `lifted` after Desrochers and Laporte. */
export function tourByOrder({ distance }, { lifted = false, integer = false } = {}) {
  const model = new Sketch();
  const n = distance.length;
  const x = arcs(model, distance);
  const u = range(n).map((i) => (i === 0 ? undefined : model[integer ? "integer" : "continuous"](0, 1, n - 1)));
  forCustomerArcs(n, (i, j) => {
    model.atMost(terms(1, u[i], -1, u[j], n - 1, x[i][j], lifted ? n - 3 : 0, x[j][i]), n - 2);
  });
  return model;
}

/** One commodity that leaves the depot and is used up along the way (Gavish and Graves). */
export function routesByFlow({ distance, demand, capacity, vehicles }) {
  const model = new Sketch();
  const n = distance.length;
  const x = arcs(model, distance, vehicles);
  const flow = table(n, n, (i, j) => (i === j ? undefined : model.continuous()));
  for (const i of range(n)) {
    if (i > 0) model.equal([...each(column(flow, i)), ...each(flow[i], -1)], demand[i]);
    for (const j of range(n)) if (i !== j) model.atMost(terms(1, flow[i][j], demand[i] - capacity, x[i][j]), 0);
  }
  return model;
}

export function tourByFlow({ distance }) {
  const demand = distance.map((_, i) => (i === 0 ? 0 : 1));
  return routesByFlow({ distance, demand, capacity: total(demand), vehicles: 1 });
}

function addLoads(model, x, { demand, capacity }, lifted) {
  const load = demand.map((amount, i) => (i === 0 ? undefined : model.continuous(0, amount, capacity)));
  forCustomerArcs(demand.length, (i, j) => {
    const back = lifted ? capacity - demand[i] - demand[j] : 0;
    model.atMost(terms(1, load[i], -1, load[j], capacity, x[i][j], back, x[j][i]), capacity - demand[j]);
  });
}

/** Lifted load rows (Kara, Laporte and Bektas), with a fleet of at most `vehicles`. */
export function routesByLiftedLoads(data) {
  const model = new Sketch();
  addLoads(model, arcs(model, data.distance, data.vehicles, true), data, true);
  return model;
}

/** A binary for each arc and vehicle, a capacity row for each vehicle, and one order for all. */
export function routesByVehicle({ distance, demand, capacity, vehicles }) {
  const model = new Sketch();
  const n = distance.length;
  const x = range(vehicles).map(() => table(n, n, (i, j) => (i === j ? undefined : model.binary(distance[i][j]))));
  for (const j of range(n - 1, 1)) model.equal(each(x.flatMap((own) => column(own, j))), 1);
  for (const own of x) {
    model.equal(each(own[0]), 1);
    for (const i of range(n)) model.equal([...each(own[i]), ...each(column(own, i), -1)], 0);
    const carried = own.flatMap((line) => dot(demand, line));
    model.atMost(carried, capacity);
  }
  const u = range(n).map((i) => (i === 0 ? undefined : model.continuous(0, 1, n - 1)));
  forCustomerArcs(n, (i, j) => {
    const used = x.map((own) => [n - 1, own[i][j]]);
    model.atMost([...terms(1, u[i], -1, u[j]), ...used], n - 2);
  });
  return model;
}

/** Arrival times within windows, with the tightest M for each arc. Without a capacity there are no loads. */
export function routesWithWindows(data) {
  const { distance, vehicles, windows, service } = data;
  const model = new Sketch();
  const x = arcs(model, distance, vehicles, vehicles > 1);
  const time = windows.map(([opens, closes], i) => (i === 0 ? undefined : model.continuous(0, opens, closes)));
  for (const j of range(distance.length - 1, 1)) model.atLeast(terms(1, time[j], -distance[0][j], x[0][j]), 0);
  forCustomerArcs(distance.length, (i, j) => {
    const lag = service + distance[i][j];
    const bigM = windows[i][1] + lag - windows[j][0];
    if (bigM > 0) model.atMost(terms(1, time[i], -1, time[j], bigM, x[i][j]), bigM - lag);
  });
  if (data.capacity) addLoads(model, x, data, false);
  return model;
}
