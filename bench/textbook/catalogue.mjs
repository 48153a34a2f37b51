// The models of the set. One with `from` has the data, and so the best known value, of that textbook model.
import * as location from "./location.mjs";
import * as packing from "./packing.mjs";
import * as recover from "./recover.mjs";
import * as routing from "./routing.mjs";
import * as scheduling from "./scheduling.mjs";
import * as seeded from "./seeded.mjs";

const respelled = (from, read, spell, options) => ({ from, build: (source) => spell(read(source), options) });
const drawn = (draw, sizes, spell, options) => ({ build: (random) => spell(draw(random, ...sizes), options) });
const unchanged = (from) => ({ from, build: recover.asWritten });

const allDistances = (random, size, count) => ({ cost: seeded.cities(random, size).distance, count });

export const MODELS = {
  "tsp-flow": respelled("tsp-berlin52", recover.tour, routing.tourByFlow),
  "tsp-lifted": respelled("tsp-ch150", recover.tour, routing.tourByOrder, { lifted: true, integer: true }),
  "tsp-windows": drawn(seeded.deliveries, [40, 1, 250], routing.routesWithWindows),
  "cvrp-flow": respelled("cvrp-F-n72-k4", recover.routes, routing.routesByFlow),
  "cvrp-lifted": respelled("cvrp-A-n32-k5", recover.routes, routing.routesByLiftedLoads),
  "cvrp-vehicles": respelled("cvrp-A-n32-k5", recover.routes, routing.routesByVehicle),
  "cvrp-windows": drawn(seeded.deliveries, [51, 8, 120], routing.routesWithWindows),
  "jobshop-pairs": respelled("jobshop-abz7", recover.shop, scheduling.jobShop, { bothWays: true }),
  "jobshop-tight": respelled("jobshop-ft10", recover.shop, scheduling.jobShop, { integer: true, horizon: 1300 }),
  "jobshop-flexible": drawn(seeded.flexibleShop, [15, 6, 8], scheduling.flexibleJobShop),
  "openshop-disjunctive": drawn(seeded.shop, [10, 10], scheduling.openShop),
  "tardiness-disjunctive": drawn(seeded.tasks, [50, 100], scheduling.tardinessByOrder),
  "tardiness-timed": drawn(seeded.tasks, [40, 20], scheduling.tardinessByTime),
  "project-timed": drawn(seeded.project, [40, 4], scheduling.projectByTime),
  "flowshop-positions": drawn(seeded.durations, [30, 10], scheduling.flowShopByPosition),
  "flowshop-idle": drawn(seeded.durations, [30, 10], scheduling.flowShopByIdleTimes),
  "machines-unrelated": drawn(seeded.durations, [200, 20], scheduling.parallelMachines),
  "binpacking-ordered": respelled("binpacking-u250_00", recover.packing, packing.binPacking, { ordered: true }),
  "binpacking-linked": respelled("binpacking-u120_00", recover.packing, packing.binPacking, { linked: true }),
  "binpacking-conflicts": drawn(seeded.conflictingItems, [100, 0.3], packing.binPacking),
  "colouring-ordered": respelled("colouring-DSJC125.5", recover.graph, packing.colouring, { ordered: true }),
  "colouring-aggregated": respelled("colouring-le450_15a", recover.graph, packing.colouring, { aggregated: true }),
  "colouring-highest": respelled("colouring-DSJC125.5", recover.graph, packing.colouringByHighest),
  "gap-covering": respelled("gap-d10200", recover.assignment, packing.generalisedAssignment, { covering: true }),
  "gap-plain": drawn(seeded.agents, [200, 20], packing.generalisedAssignment),
  "knapsack-multiple": drawn(seeded.sacks, [100, 20], packing.multipleKnapsack),
  "knapsack-plain": unchanged("knapsack-30.250-00"),
  "setcover-plain": unchanged("setcover-scpd1"),
  "maxcover-plain": drawn(seeded.coverage, [1000, 400, 25], packing.maximumCover),
  "independent-edges": drawn(seeded.graph, [400, 0.1], packing.independentSet),
  "maxcut-edges": drawn(seeded.graph, [400, 0.04], packing.maximumCut),
  "qap-products": respelled("qap-nug20", recover.flowsAndDistances, location.quadraticByProducts),
  "qap-places": respelled("qap-tai25a", recover.flowsAndDistances, location.quadraticByPlaces),
  "qap-equalities": drawn(seeded.layout, [15], location.quadraticByEqualities),
  "pmedian-diagonal": respelled("pmedian-pmed6", recover.medians, location.mediansByDiagonal),
  "pmedian-aggregated": respelled("pmedian-pmed12", recover.medians, location.facilities, { aggregated: true }),
  "pcentre-plain": drawn(allDistances, [150, 10], location.centres),
  "facility-amounts": respelled("facility-capa-8000", recover.sites, location.facilitiesByAmount),
  "facility-tight": drawn(seeded.sites, [200, 100, 3], location.facilities),
  "facility-uncapacitated": drawn(seeded.sites, [500, 100], location.facilities),
  "facility-single": drawn(seeded.sites, [150, 30, 3], location.facilities, { singleSource: true, aggregated: true }),
  "lotsizing-plain": unchanged("lotsizing-tr24-15"),
};

export const LARGE_MODELS = {
  "tsp-1000": drawn(seeded.cities, [1000, 10_000], routing.tourByOrder),
  "jobshop-50x20": drawn(seeded.shop, [50, 20], scheduling.jobShop),
};
