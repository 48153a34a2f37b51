// Plans the shortest routes for up to five vans of 40 crates, which must reach each shop within its time window.
// The model is the textbook one. The solver recognises the routes in its rows, and searches those.
import { Model, solve, sum } from "local-mip";

const VANS = 5;
const CAPACITY = 40;
const UNLOADING = 10;
// Position in minutes of driving, crates, and the window for arrival in minutes after the vans leave.
const places = {
  Depot: { at: [20, 20] },
  Harbour: { at: [15, 19], crates: 8, window: [10, 80] },
  Market: { at: [6, 25], crates: 3, window: [30, 80] },
  Airport: { at: [30, 9], crates: 8, window: [40, 110] },
  Station: { at: [5, 4], crates: 9, window: [20, 90] },
  Campus: { at: [1, 25], crates: 4, window: [0, 70] },
  Stadium: { at: [35, 18], crates: 8, window: [0, 40] },
  Hospital: { at: [3, 14], crates: 3, window: [0, 50] },
  Museum: { at: [33, 34], crates: 6, window: [0, 80] },
  Zoo: { at: [23, 17], crates: 5, window: [90, 150] },
  Mill: { at: [11, 6], crates: 9, window: [0, 30] },
  Arena: { at: [16, 13], crates: 5, window: [60, 120] },
  Bridge: { at: [1, 16], crates: 5, window: [70, 140] },
  Castle: { at: [17, 12], crates: 5, window: [0, 80] },
  Docks: { at: [10, 19], crates: 6, window: [50, 130] },
  Ferry: { at: [18, 40], crates: 8, window: [60, 120] },
  Gallery: { at: [23, 5], crates: 8, window: [20, 100] },
  Library: { at: [38, 21], crates: 5, window: [0, 60] },
  Orchard: { at: [24, 32], crates: 5, window: [70, 120] },
  Quarry: { at: [15, 11], crates: 3, window: [0, 70] },
  Theatre: { at: [15, 30], crates: 3, window: [0, 60] },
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

const result = await solve(model, { stepLimit: 5000 });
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
