// Plans the shortest routes for up to three vans of 30 crates, which must reach each shop within its time window.
// The model is the textbook one. The solver recognises the routes in its rows, and searches those.
import { Model, solve, sum } from "local-mip";

const VANS = 3;
const CAPACITY = 30;
const UNLOADING = 10;
// Position in minutes of driving, crates, and the window for arrival in minutes after the vans leave.
const places = {
  Depot: { at: [20, 20] },
  Harbour: { at: [2, 34], crates: 8, window: [30, 70] },
  Market: { at: [22, 28], crates: 12, window: [0, 30] },
  Airport: { at: [40, 38], crates: 5, window: [60, 120] },
  Station: { at: [33, 12], crates: 9, window: [10, 50] },
  Campus: { at: [8, 8], crates: 7, window: [70, 130] },
  Stadium: { at: [25, 1], crates: 6, window: [40, 90] },
  Hospital: { at: [12, 24], crates: 4, window: [0, 40] },
  Museum: { at: [30, 33], crates: 10, window: [20, 80] },
  Zoo: { at: [3, 17], crates: 11, window: [50, 110] },
  Mill: { at: [39, 22], crates: 8, window: [80, 140] },
};
const names = Object.keys(places);
const shops = names.slice(1);
const minutes = (from, to) => Math.round(Math.hypot(...places[from].at.map((x, k) => x - places[to].at[k])));

const model = new Model("deliveries");
const drives = model.binaries("drives", [names, names], { cost: minutes, upper: (from, to) => (from === to ? 0 : 1) });
const arrival = model.reals("arrival", [shops], {
  lower: (shop) => Math.max(places[shop].window[0], minutes("Depot", shop)),
  upper: (shop) => places[shop].window[1],
});
const delivered = model.reals("delivered", [shops], { lower: (shop) => places[shop].crates, upper: CAPACITY });

model.constrain(sum(drives.Depot), "<=", VANS);
for (const shop of shops) {
  const entering = sum(names, (from) => drives[from][shop]);
  model.constrain(entering, "=", 1);
  model.constrain(sum(drives[shop]), "=", 1);
  for (const next of shops.filter((other) => other !== shop)) {
    const unless = (bigM) => drives[shop][next].minus(1).times(bigM);
    model.constrain(arrival[next], ">=", sum([arrival[shop], UNLOADING, minutes(shop, next), unless(300)]));
    model.constrain(delivered[next], ">=", sum([delivered[shop], places[next].crates, unless(CAPACITY)]));
  }
}

const result = await solve(model, { timeLimit: 2 });
if (!result.hasSolution) throw new Error(`no routes: ${result.status}`);

console.log(`Found: ${result.statistics.structure}`);
console.log(`${Math.round(result.objective)} minutes of driving`);
const after = (from) => names.filter((to) => result.value(drives[from][to]));
for (const first of after("Depot")) {
  const stops = [];
  for (let shop = first; shop !== "Depot"; [shop] = after(shop))
    stops.push(`${shop} at ${Math.round(result.value(arrival[shop]))}`);
  console.log(stops.join(" -> "));
}
