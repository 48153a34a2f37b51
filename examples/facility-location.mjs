// Chooses which depots to open and how many pallets each sends to each shop, at the least rent and haulage.
import { Model, solve, sum } from "local-mip";

const depots = {
  North: { at: [4, 9], rent: 420, capacity: 90 },
  East: { at: [9, 5], rent: 380, capacity: 70 },
  South: { at: [5, 1], rent: 450, capacity: 100 },
  West: { at: [1, 5], rent: 300, capacity: 60 },
  Centre: { at: [5, 5], rent: 700, capacity: 130 },
};
const shops = {
  Harbour: { at: [0, 8], demand: 25 },
  Market: { at: [5, 6], demand: 40 },
  Airport: { at: [10, 9], demand: 15 },
  Station: { at: [8, 3], demand: 35 },
  Campus: { at: [2, 2], demand: 30 },
  Stadium: { at: [6, 0], demand: 20 },
};
const depotNames = Object.keys(depots);
const shopNames = Object.keys(shops);
const distance = ([x1, y1], [x2, y2]) => Math.abs(x1 - x2) + Math.abs(y1 - y2);

const model = new Model("depots");
const open = model.binaries("open", [depotNames], { cost: (depot) => depots[depot].rent });
const ship = model.reals("ship", [depotNames, shopNames], {
  cost: (depot, shop) => distance(depots[depot].at, shops[shop].at),
});
for (const shop of shopNames) {
  const received = sum(depotNames, (depot) => ship[depot][shop]);
  model.constrain(received, ">=", shops[shop].demand, `demand ${shop}`);
}
for (const depot of depotNames) {
  model.constrain(sum(ship[depot]), "<=", open[depot].times(depots[depot].capacity), `capacity ${depot}`);
}

const result = await solve(model, { stepLimit: 10_000 });
if (!result.hasSolution) throw new Error(`no plan: ${result.status}`);

console.log(`Total cost ${result.objective.toFixed(1)} (${result.status})`);
for (const depot of depotNames.filter((name) => result.value(open[name]))) {
  const deliveries = shopNames
    .filter((shop) => result.value(ship[depot][shop]) > 1e-6)
    .map((shop) => `${shop} ${result.value(ship[depot][shop]).toFixed(1)}`);
  console.log(`${depot.padEnd(7)}-> ${deliveries.join(", ")}`);
}
