// Every technique, with the line that the manual gives it. The scheduler knows them only through this table.

import { MECHANISMS } from "../search/decisions/mechanisms.js";
import { barrier } from "./barrier.js";
import { benders } from "./benders.js";
import { branchAndBound } from "./branch-and-bound.js";
import { chain } from "./chain.js";
import { classic } from "./classic.js";
import { concavePenalty } from "./concave-penalty.js";
import { decisionRegions } from "./decision-regions.js";
import { searchingDecisions } from "./decisions.js";
import { dive } from "./dive.js";
import { firstOrder } from "./first-order.js";
import { highs } from "./highs.js";
import { highsNeighborhoods } from "./highs-neighborhoods.js";
import { interiorPoint } from "./interior-point.js";
import { jump } from "./jump.js";
import { lattice } from "./lattice.js";
import { learning } from "./learning.js";
import { crossover } from "./neighborhoods/crossover.js";
import { region } from "./neighborhoods/region.js";
import { rins } from "./neighborhoods/rins.js";
import { stretch } from "./neighborhoods/stretch.js";
import { support } from "./neighborhoods/support.js";
import { pivots } from "./pivots.js";
import { polish } from "./polish.js";
import { propagation } from "./propagation.js";
import { relaxation } from "./relaxation.js";
import { relearning } from "./relearning.js";
import { repair } from "./repair.js";
import { reroute } from "./reroute.js";
import { rounding } from "./rounding.js";
import { seesaw } from "./seesaw.js";
import { searching } from "./shared/large-neighborhoods.js";
import { slopeScaling } from "./slope-scaling.js";
import { squeeze } from "./squeeze.js";
import type { Technique } from "./technique.js";
import { transfer } from "./transfer.js";

// biome-ignore format: one technique a line
export const TECHNIQUES: readonly (readonly [technique: Technique, summary: string])[] = [
  ...MECHANISMS.map((mechanism) => [searchingDecisions(mechanism), mechanism.summary] as const),
  [jump, "Moves one variable at a time, to lower the cost and mend broken rows."],
  [chain, "Compound moves: each move is followed by one that repairs a row that it broke. Anneals once there is a solution."],
  [seesaw, "Alternates moves that lower the cost with moves that mend a broken row."],
  [reroute, "Rips up paths of a flow network and sends them the cheapest way again, with the switches and capacities that they need."],
  [transfer, "Seeks a first solution by single and compound moves, while broken rows take weight from their neighbours."],
  [squeeze, "Makes beating the best solution a row, and seeks any solution of that problem in the same way."],
  [classic, "[Local-MIP's own search](classic.md), on the model as given."],
  [propagation, "Builds a solution by fixing variables one by one, and drawing the consequences of each. For a first one, an LP completes it."],
  [repair, "Repairs the starts that other techniques leave. Its solutions bear their names."],
  [learning, "Learns from each dead end, as a SAT solver does: for rows too tight for local moves. On small whole numbers it can also prove."],
  [relearning, "Sets part of the best solution free, and searches that part as a SAT solver would."],
  [lattice, "For a few dense rows that leave little room, such as exact sums: lists the whole points near their centre, in a reduced lattice basis."],
  [relaxation, "Solves the relaxation, in which integers may be fractions, for a bound and a guide. Solves an LP outright."],
  [firstOrder, "Finds rough solutions of the relaxation, for as long as neither the simplex nor the barrier has solved it."],
  [barrier, "Solves the relaxation by an interior-point method where the simplex is slow, and searches the integers that its optimum uses."],
  [concavePenalty, "Makes fractions dearer and dearer in a rough solution of the relaxation, until it is whole."],
  [rounding, "Rounds the best fractional solution to whole numbers, keeping the rows as it goes."],
  [dive, "Rounds a few integers of the best fractional solution at a time, and solves for the rest again."],
  [slopeScaling, "Solves the LP again and again, with each fixed charge spread over the flow that it last carried."],
  [benders, "Seeks a first solution of a mixed model that is not large: proposes integers as a SAT solver would, and learns from each LP that cannot complete them."],
  [polish, "Fixes the integers, solves for the continuous variables, and turns off the switches left unused."],
  [interiorPoint, "Seeks a first solution by HiGHS, where the LP that a rounding leaves is too heavy for a simplex."],
  [pivots, "Changes the integers that reduced costs point to, and those in their way, while a warm simplex keeps the continuous variables at their best."],
  [searching(rins, { passes: 5 }), "Solves again the part of the best solution that differs from the best fractional one."],
  [searching(crossover, { passes: 5 }), "Solves again the part of the best solution that differs from other good ones."],
  [searching(region, { passes: 2 }), "Solves again a part of the best solution whose variables share rows."],
  [searching(support, { passes: 10 }), "Solves again for some of the variables that the best solution uses, and all that it does not."],
  [searching(stretch, { passes: 5 }), "Solves again a run of consecutive rows or variables of the best solution."],
  [decisionRegions, "Solves again a few routes, a window of time or a few bins of the best solution."],
  [highsNeighborhoods, "Solves larger parts of the best solution again, by HiGHS. Its solutions are named for the way that the part was chosen."],
  [branchAndBound, "Searches the whole model exactly, by branch and bound with cuts."],
  [highs, "Hands the whole model to HiGHS, an exact solver."],
];
