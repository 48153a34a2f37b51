import { crossover } from "./crossover.js";
import type { Neighborhood } from "./freeing.js";
import { region } from "./region.js";
import { rins } from "./rins.js";
import { stretch } from "./stretch.js";
import { support } from "./support.js";

export const NEIGHBORHOODS: readonly Neighborhood[] = [rins, region, support, crossover, stretch];
