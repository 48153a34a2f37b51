// The structure of a lane's problem, found once by whichever technique first needs it.
import type { Task } from "../../lp/highs/job.js";
import { perProblem } from "../../model/per-problem.js";
import { describeStructure, findStructure, type Structure } from "../../structure/structure.js";
import type { Context } from "../context.js";

const progressOf = perProblem((problem) => ({
  finding: findStructure(problem),
  isDone: false,
  structure: undefined as Structure | undefined,
}));

export function* structureOf(context: Context): Task<Structure | undefined> {
  const progress = progressOf(context.problem);
  for (; !progress.isDone; yield) {
    const slice = progress.finding.next();
    context.count(context.size, 0);
    if (!slice.done) continue;
    progress.isDone = true;
    progress.structure = slice.value;
    if (slice.value) context.describeStructure(describeStructure(slice.value));
  }
  return progress.structure;
}
