// The model that these examples share: the cheapest fire stations that put every district within reach of one.
import { Model, sum } from "local-mip";

const SIDE = 8;
const districts = Array.from({ length: SIDE * SIDE }, (_, k) => ({ x: k % SIDE, y: Math.floor(k / SIDE) }));
const distance = (from, to) => Math.abs(from.x - to.x) + Math.abs(from.y - to.y);

export const model = new Model("stations");
const stations = districts.map(({ x, y }) => model.binary(`station_${x}_${y}`, { cost: 10 + ((7 * x + 11 * y) % 9) }));
for (const district of districts) {
  const withinReach = stations.filter((_, site) => distance(districts[site], district) <= 2);
  model.constrain(sum(withinReach), ">=", 1, `reach_${district.x}_${district.y}`);
}

export function report(result) {
  const built = stations.filter((station) => result.value(station) === 1);
  console.log(`${result.status}: ${built.length} stations cost ${result.objective}`);
}
