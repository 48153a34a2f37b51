// Every technique, with the line that the manual gives it. The scheduler knows them only through this table.
import { MECHANISMS } from "../search/decisions/mechanisms.js";
import { branchAndBound } from "./branch-and-bound.js";
import { chain } from "./chain.js";
import { classic } from "./classic.js";
import { decisionRegions } from "./decision-regions.js";
import { searchingDecisions } from "./decisions.js";
import { dive } from "./dive.js";
import { elastic } from "./elastic.js";
import { firstOrder } from "./first-order.js";
import { highs } from "./highs.js";
import { highsNeighborhoods } from "./highs-neighborhoods.js";
import { jump } from "./jump.js";
import { learning } from "./learning.js";
import { crossover } from "./neighborhoods/crossover.js";
import { region } from "./neighborhoods/region.js";
import { rins } from "./neighborhoods/rins.js";
import { stretch } from "./neighborhoods/stretch.js";
import { support } from "./neighborhoods/support.js";
import { polish } from "./polish.js";
import { propagation } from "./propagation.js";
import { pump } from "./pump.js";
import { relaxation } from "./relaxation.js";
import { relearning } from "./relearning.js";
import { rens } from "./rens.js";
import { repair } from "./repair.js";
import { rounding } from "./rounding.js";
import { seesaw } from "./seesaw.js";
import { searching } from "./shared/large-neighborhoods.js";
import { slopeScaling } from "./slope-scaling.js";
import { substitution } from "./substitution.js";
import type { Technique } from "./technique.js";

// biome-ignore format: one technique a line
export const TECHNIQUES: readonly (readonly [technique: Technique, summary: string])[] = [
  ...MECHANISMS.map((mechanism) => [searchingDecisions(mechanism), mechanism.summary] as const),
  [jump, "Moves one variable at a time, to lower a weighted sum of violations and cost."],
  [chain, "Compound moves: each move is followed by one that repairs a row that it broke. Anneals once there is a solution."],
  [seesaw, "Strategic oscillation: moves that lower the objective alternate with moves that repair a row."],
  [classic, "[The classic search](classic.md), on the model as given."],
  [propagation, "Builds a start by fixing variables one by one and propagating."],
  [repair, "Repairs the starts that other techniques leave. Its solutions bear their names."],
  [substitution, "Seeks a first solution by `jump`, with far more equalities substituted than presolve would."],
  [learning, "Conflict-driven search, for rows too tight for local moves. On small whole numbers it can also prove."],
  [relearning, "The same search inside the large neighbourhoods."],
  [relaxation, "Solves the LP relaxation by our simplex, for a bound and a guide. Solves an LP outright."],
  [firstOrder, "Rough solutions of the relaxation, for as long as the simplex has none."],
  [rounding, "Rounds the relaxation, by conflicts or by propagation."],
  [dive, "Rounds a few integers at a time, solving the LP again in between."],
  [pump, "The feasibility pump: alternates between rounding and the nearest point of the LP."],
  [rens, "A sub-MIP over the roundings of the relaxation."],
  [slopeScaling, "Solves the LP again and again, with each fixed charge spread over the flow that it last carried."],
  [polish, "Fixes the integers and solves for the continuous variables."],
  [elastic, "Sub-MIPs that minimise the violation of the nearest miss."],
  [searching(rins), "A sub-MIP around the incumbent, free where the relaxation disagrees with it."],
  [searching(crossover), "The same, free where other good solutions disagree."],
  [searching(region), "The same, free in a region of the constraint graph."],
  [searching(support), "The same, with some variables in use and all unused ones free."],
  [searching(stretch), "The same, free in a run of rows or columns."],
  [decisionRegions, "The same, free in a part of a mechanism: a few routes, a window of time, a few bins."],
  [highsNeighborhoods, "Those neighbourhoods, larger, by HiGHS. Its solutions bear their names."],
  [branchAndBound, "Our branch and bound with cuts, on the whole model."],
  [highs, "HiGHS on the whole model."],
];
