// Random data for the spellings, in the manner of the classical libraries.
import { drawDistinct } from "../families/draw.mjs";
import { column, pairs, range, shuffled, table, total } from "./sketch.mjs";

const between = (random, least, most) => least + random.below(most - least + 1);
const draws = (random, count, least, most) => range(count).map(() => between(random, least, most));
const points = (random, count, side) => range(count).map(() => draws(random, 2, 0, side));
const distances = (from, to) => from.map(([x, y]) => to.map(([u, v]) => Math.round(Math.hypot(x - u, y - v))));

export function cities(random, count, side = 1000) {
  const places = points(random, count, side);
  return { distance: distances(places, places) };
}

/** The windows lie around the arrivals of random routes, so there is a solution. */
export function deliveries(random, count, vehicles, width) {
  const { distance } = cities(random, count, 100);
  const demand = [0, ...draws(random, count - 1, 1, 30)];
  const service = 10;
  const windows = [[0, Infinity]];
  const fleet = range(vehicles).map(() => ({ at: 0, time: 0, load: 0 }));
  for (const i of range(count - 1, 1)) {
    const vehicle = fleet[i % vehicles];
    const time = vehicle.time + distance[vehicle.at][i];
    windows.push([Math.max(0, time - random.below(width)), time + random.below(width)]);
    Object.assign(vehicle, { at: i, time: time + service, load: vehicle.load + demand[i] });
  }
  const capacity = vehicles > 1 ? Math.max(...fleet.map(({ load }) => load)) : undefined;
  return { distance, demand, capacity, vehicles, windows, service };
}

export function shop(random, jobs, machines) {
  const job = () => shuffled(range(machines), random).map((machine) => ({ machine, duration: between(random, 1, 99) }));
  return { jobs: range(jobs).map(job) };
}

export function flexibleShop(random, jobs, steps, machines) {
  const option = (machine) => ({ machine, duration: between(random, 1, 20) });
  return { jobs: table(jobs, steps, () => drawDistinct(random, between(random, 1, 3), machines).map(option)) };
}

export function tasks(random, count, longest) {
  const durations = draws(random, count, 1, longest);
  const due = () => Math.round(total(durations) * (0.1 + 0.6 * random.float()));
  return { tasks: durations.map((duration) => ({ duration, due: due(), weight: between(random, 1, 10) })) };
}

export function project(random, count, resources) {
  const tasks = range(count).map((i) => ({
    duration: between(random, 1, 10),
    uses: draws(random, resources, -4, 10).map((amount) => Math.max(0, amount)),
    predecessors: i < 3 ? [] : drawDistinct(random, between(random, 1, 2), i),
  }));
  return { tasks, capacity: draws(random, resources, 14, 22), horizon: total(tasks.map(({ duration }) => duration)) };
}

export function durations(random, jobs, machines) {
  return { duration: range(jobs).map(() => draws(random, machines, 1, 99)) };
}

export function graph(random, vertices, density) {
  return { vertices, edges: pairs(vertices).filter(() => random.float() < density) };
}

export function conflictingItems(random, items, density) {
  const { edges } = graph(random, items, density);
  return { weight: draws(random, items, 20, 100), capacity: 150, bins: Math.ceil(0.55 * items), edges };
}

export function sacks(random, items, count) {
  const weight = draws(random, items, 10, 1000);
  const capacity = range(count).map(() => Math.round((total(weight) / count) * (0.4 + 0.2 * random.float())));
  return { weight, profit: weight.map((value) => value + between(random, 1, 200)), capacity };
}

/** Chu and Beasley's type D, in which the cheap agents are the slow ones. */
export function agents(random, jobs, count) {
  const weight = range(jobs).map(() => draws(random, count, 1, 100));
  const cost = weight.map((line) => line.map((value) => 111 - value + between(random, -10, 10)));
  return { cost, weight, capacity: range(count).map((k) => Math.floor((0.8 * total(column(weight, k))) / count)) };
}

export function coverage(random, elements, sets, count) {
  const reach = distances(points(random, elements, 1000), points(random, sets, 1000));
  const covers = reach.map((line) => range(sets).filter((set) => line[set] <= 100));
  return { sets, covers, count, value: draws(random, elements, 1, 100) };
}

/** After Cornuéjols, Sridharan and Thizy. `ratio` is of all capacity to all demand; without it, sites have no limit. */
export function sites(random, customers, count, ratio) {
  const demand = draws(random, customers, 5, 35);
  const reach = distances(points(random, customers, 100), points(random, count, 100));
  const size = draws(random, count, 10, 160);
  return {
    cost: reach.map((line, i) => line.map((length) => length * demand[i])),
    fixed: size.map((value) => Math.round(between(random, 1000, 1100) * Math.sqrt(value)) + random.below(900)),
    demand,
    capacity: ratio && size.map((value) => Math.ceil((value * ratio * total(demand)) / total(size))),
  };
}

export function layout(random, size) {
  const flow = table(size, size, () => 0);
  for (const [i, j] of pairs(size)) flow[i][j] = flow[j][i] = Math.max(0, between(random, -5, 10));
  return { flow, ...cities(random, size, 20) };
}
