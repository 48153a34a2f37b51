// Spellings of facility location, and of the quadratic assignment problem. `cost` is by customer and site.
import { column, dot, each, pairs, range, Sketch, table, terms, total } from "./sketch.mjs";

/**
 * `fixed` (opening costs), `count` (sites to open), and `demand` with `capacity` are each optional. `aggregated` has
 * no link for each customer and site, and `singleSource` makes the shares binary.
 */
export function facilities({ cost, fixed, count, demand, capacity }, { aggregated, singleSource } = {}) {
  const model = new Sketch();
  const open = cost[0].map((_, k) => model.binary(fixed?.[k] ?? 0));
  const x = cost.map((line) => line.map((value) => (singleSource ? model.binary(value) : model.continuous(value))));
  for (const line of x) model.equal(each(line), 1);
  if (count) model.equal(each(open), count);
  for (const [k, site] of open.entries()) {
    if (capacity) model.atMost([...dot(demand, column(x, k)), [-capacity[k], site]], 0);
    else if (aggregated) model.atMost([...each(column(x, k)), [-cost.length, site]], 0);
    if (!aggregated) for (const line of x) model.atMost(terms(1, line[k], -1, site), 0);
  }
  return model;
}

/** Amounts shipped in place of shares, with demands that may be passed. */
export function facilitiesByAmount({ cost, fixed, demand, capacity }) {
  const model = new Sketch();
  const open = fixed.map((value) => model.binary(value));
  const x = cost.map((line, i) => line.map((value) => model.continuous(value / demand[i])));
  for (const [i, line] of x.entries()) model.atLeast(each(line), demand[i]);
  for (const [k, site] of open.entries()) model.atMost([...each(column(x, k)), [-capacity[k], site]], 0);
  model.atLeast(dot(capacity, open), total(demand));
  return model;
}

/** ReVelle and Swain's p-median: a site is open when it serves itself. */
export function mediansByDiagonal({ cost, count }) {
  const model = new Sketch();
  const x = cost.map((line) => line.map((value) => model.binary(value)));
  model.equal(each(x.map((line, i) => line[i])), count);
  for (const [i, line] of x.entries()) {
    model.equal(each(line), 1);
    for (const k of range(x.length)) if (k !== i) model.atMost(terms(1, line[k], -1, x[k][k]), 0);
  }
  return model;
}

export function centres({ cost, count }) {
  const model = new Sketch();
  const radius = model.continuous(1);
  const open = cost[0].map(() => model.binary());
  model.equal(each(open), count);
  for (const distances of cost) {
    const x = distances.map(() => model.binary());
    model.equal(each(x), 1);
    model.atMost([...dot(distances, x), [-1, radius]], 0);
    for (const [k, site] of open.entries()) model.atMost(terms(1, x[k], -1, site), 0);
  }
  return model;
}

/** What putting i at k and j at l costs, both ways. */
const pairCost = ({ flow, distance }, i, k, j, l) => flow[i][j] * distance[k][l] + flow[j][i] * distance[l][k];

/** A variable for each product with a cost, at least the sum of its factors less one. */
export function quadraticByProducts(data) {
  const model = new Sketch();
  const n = data.flow.length;
  const x = model.permutation(n);
  for (const [i, j] of pairs(n)) {
    table(n, n, (k, l) => {
      const cost = k === l ? 0 : pairCost(data, i, k, j, l);
      if (cost > 0) model.atMost(terms(1, x[i][k], 1, x[j][l], -1, model.continuous(cost)), 1);
    });
  }
  return model;
}

/** Adams and Johnson: the products are tied to their factors by equalities. */
export function quadraticByEqualities(data) {
  const model = new Sketch();
  const n = data.flow.length;
  const x = model.permutation(n);
  const y = table(n, n, () => undefined);
  for (const [i, j] of pairs(n)) {
    y[i][j] = table(n, n, (k, l) => (k === l ? undefined : model.continuous(pairCost(data, i, k, j, l))));
    y[j][i] = range(n).map((l) => column(y[i][j], l));
  }
  table(n, n, (i, k) => {
    for (const other of range(n)) {
      if (other !== i) model.equal([...each(y[i][other][k]), [-1, x[i][k]]], 0);
      if (other !== k) model.equal([...each(y[i].map((products) => products?.[k][other])), [-1, x[i][k]]], 0);
    }
  });
  return model;
}

/** Kaufman and Broeckx's rows, with the least that a place can cost taken out, as Xia and Yuan do. */
export function quadraticByPlaces({ flow, distance }) {
  const model = new Sketch();
  const n = flow.length;
  const x = model.permutation(n);
  const others = (line, own) => line.filter((_, k) => k !== own).sort((a, b) => a - b);
  table(n, n, (i, k) => {
    const [flows, distances] = [others(flow[i], i), others(distance[k], k)];
    const least = total(flows.map((value, rank) => value * distances[n - 2 - rank]));
    const most = total(flows.map((value, rank) => value * distances[rank]));
    const incurred = table(n, n, (j, l) => [j === i || l === k ? 0 : flow[i][j] * distance[k][l], x[j][l]]).flat();
    model.variables[x[i][k]].cost = least;
    model.atMost([...incurred, [most - least, x[i][k]], [-1, model.continuous(1)]], most);
  });
  return model;
}
