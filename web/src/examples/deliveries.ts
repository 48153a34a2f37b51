// Vehicle routing as the textbooks write it: a binary for each leg, and a load that grows along each route.
import { dice, range } from "./generated.js";

export const TOWN = { width: 120, height: 90 };
export const VAN_CAPACITY = 100;

export interface Place {
  readonly x: number;
  readonly y: number;
  readonly parcels: number;
}

const SHOP_COUNT = 120;
const LEAST_SPACING = 4;

export const distance = (from: Place, to: Place): number => Math.round(Math.hypot(from.x - to.x, from.y - to.y));

function scatterPlaces(): Place[] {
  const roll = dice(7);
  const places = [{ x: TOWN.width / 2, y: TOWN.height / 2, parcels: 0 }];
  while (places.length <= SHOP_COUNT) {
    const shop = { x: roll(4, TOWN.width - 4), y: roll(4, TOWN.height - 4), parcels: roll(1, 11) };
    if (places.every((place) => distance(place, shop) >= LEAST_SPACING)) places.push(shop);
  }
  return places;
}

/** The depot, then the shops. */
export const PLACES: readonly Place[] = scatterPlaces();

export const legName = (from: number, to: number): string => `drive_${from}_${to}`;

export function deliveriesText(): string {
  const shops = range(SHOP_COUNT);
  const others = (place: number): number[] => [0, ...shops].filter((other) => other !== place);
  const legs = [0, ...shops].flatMap((from) => others(from).map((to) => ({ from, to, name: legName(from, to) })));
  const once = (label: string, names: string[]): string => `${label}: ${names.join(" + ")} = 1`;
  const visits = shops.flatMap((shop) => {
    const [entering, leaving] = [
      others(shop).map((from) => legName(from, shop)),
      others(shop).map((to) => legName(shop, to)),
    ];
    return [once(`enter_${shop}`, entering), once(`leave_${shop}`, leaving)];
  });
  const loads = legs
    .filter(({ from, to }) => from > 0 && to > 0)
    .map(({ from, to, name }) => {
      const room = VAN_CAPACITY - PLACES[to].parcels;
      return `carry_${from}_${to}: load_${from} - load_${to} + ${VAN_CAPACITY} ${name} <= ${room}`;
    });
  return [
    "Minimize",
    legs.map(({ from, to, name }) => `${distance(PLACES[from], PLACES[to])} ${name}`).join(" + "),
    "Subject To",
    ...visits,
    ...loads,
    "Bounds",
    ...shops.map((shop) => `${PLACES[shop].parcels} <= load_${shop} <= ${VAN_CAPACITY}`),
    "Binary",
    legs.map(({ name }) => name).join(" "),
    "End\n",
  ].join("\n");
}
