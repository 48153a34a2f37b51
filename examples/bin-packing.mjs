// Packs parcels into as few vans as possible, and stops as soon as the total weight shows that fewer cannot do.
import { Model, solve, sum } from "local-mip";

const weights = [62, 58, 51, 47, 44, 41, 38, 36, 33, 29, 27, 24, 21, 19, 17, 14, 12, 9];
const capacity = 100;
const vanCount = 9;

const model = new Model("packing");
const used = model.binaries("used", [vanCount], { cost: 1 });
const inVan = model.binaries("inVan", [weights.length, vanCount]);
const loads = used.map((_, van) => sum(weights, (weight, parcel) => inVan[parcel][van].times(weight)));
for (const vans of inVan) model.constrain(sum(vans), "=", 1);
for (const [van, load] of loads.entries()) model.constrain(load, "<=", used[van].times(capacity));

const fewestPossible = Math.ceil(weights.reduce((total, weight) => total + weight) / capacity);
const result = await solve(model, { target: fewestPossible });
if (!result.hasSolution) throw new Error(`no packing: ${result.status}`);

console.log(`${weights.length} parcels in ${result.objective} vans of ${capacity} kg`);
for (const [van, load] of loads.entries()) {
  const parcels = weights.filter((_, parcel) => result.value(inVan[parcel][van]));
  if (parcels.length > 0) console.log(`${String(result.value(load)).padStart(5)} kg = ${parcels.join(" + ")}`);
}
