// The structure of a lane's problem, found once by whichever technique first needs it.
import type { Task } from "../../lp/highs/job.js";
import { perProblem } from "../../model/per-problem.js";
import { MECHANISMS } from "../../search/decisions/mechanisms.js";
import { describeStructure, findStructure, type Structure } from "../../structure/structure.js";
import type { Context } from "../context.js";

const progressOf = perProblem((problem) => ({
  finding: findStructure(problem),
  structure: undefined as Structure | undefined,
}));

/** Undefined where no mechanism applies. It holds a copy of the problem, so it is then neither kept nor sought again. */
export function* structureOf(context: Context): Task<Structure | undefined> {
  const progress = progressOf(context.problem);
  for (; !progress.structure && !context.lacksMechanism; yield) {
    const slice = progress.finding.next();
    context.count(context.size, 0);
    if (!slice.done) continue;
    const structure = slice.value;
    if (structure) context.describeStructure(describeStructure(structure));
    if (structure && MECHANISMS.some((mechanism) => mechanism.applies(structure))) progress.structure = structure;
    else context.shareLackOfMechanism();
  }
  return progress.structure;
}
