// The best solution, and on request those that follow it: each is the best that differs enough from all before it.
import type { StopReason } from "../../solver/run.js";
import { decisionsOf, differenceOf, Exclusions } from "./differences.js";
import { unextended } from "./extension.js";
import { LevelSearch } from "./levels.js";
import { type Ranked, Ranking } from "./ranking.js";
import type { Plan, Session } from "./session.js";
import type { Answer, SolutionsStatus } from "./types.js";

/** Of the limits, for the first of several solutions. */
const FIRST_SHARE = 0.5;
/** While every solution so far is proved, the next gets at least this share of what is left, to keep that so. */
const PROOF_SHARE = 0.25;
/** With `explain`, a search that has found nothing after this share leaves the rest to the explanation. */
const UNEXPLAINED_SHARE = 0.7;
/** The incumbents that are kept as starts and stand-ins, beyond the number of solutions wanted. */
const SPARE_COUNT = 20;

interface List {
  readonly chosen: readonly Ranked[];
  /** So many of the first are proved. */
  readonly provedCount: number;
  readonly status: SolutionsStatus;
  readonly stopReason: StopReason;
}

export function* bestSolutions(session: Session, start: Float64Array | undefined): Plan<Answer> {
  const { model } = session;
  const { solutionCount, explain } = session.request.settings;
  const ranking = new Ranking(session);
  const seen: Ranked[] = [];
  const onSolution = (solution: Ranked): void => {
    if (solutionCount > 1 && seen.push(solution) > solutionCount + SPARE_COUNT) seen.shift();
  };
  const search = new LevelSearch(session, ranking, {
    space: unextended(model.problem),
    deadline: session.portion(solutionCount > 1 ? FIRST_SHARE : 1),
    deadlineUnsolved: session.portion(explain ? UNEXPLAINED_SHARE : 1),
    start,
    isWhole: true,
    onSolution,
  });
  yield* search.run();
  const { status, first } = search;
  const { chosen, provedCount, ...list } = yield* followers(session, ranking, search, seen, onSolution);
  const best = chosen.at(0);
  const levels = best ? search.describe(best) : [];
  const standing = ranking.standingOf(best);
  const isProved = levels[model.mainLevel]?.isOptimal;
  const describe = (solution: Ranked, k: number) => ({
    values: solution.values,
    objective: ranking.objectiveOf(solution),
    isProved: k < provedCount,
  });
  const hasNoBound = status === "unbounded" || status === "infeasible";
  return {
    status,
    stopReason: list.stopReason,
    ...standing,
    ...(isProved && { bound: standing.objective, gap: 0 }),
    ...(hasNoBound && { bound: undefined, gap: undefined }),
    values: best?.values ?? first.values,
    duals: ranking.levels.length === 1 ? first.duals : undefined,
    ray: search.ray,
    trace: ranking.traceTo(best),
    statistics: session.statistics,
    warnings: session.warnings,
    levels: model.levels.length > 0 ? levels : undefined,
    ...(solutionCount > 1 && { solutions: chosen.map(describe), solutionsStatus: list.status }),
  };
}

function* followers(
  session: Session,
  ranking: Ranking,
  first: LevelSearch,
  seen: readonly Ranked[],
  onSolution: (solution: Ranked) => void,
): Plan<List> {
  const { problem } = session.model;
  const { solutionCount, minDifference } = session.request.settings;
  const chosen = first.best ? [first.best] : [];
  let provedCount = first.status === "optimal" ? 1 : 0;
  let { stopReason } = first;
  if (solutionCount === 1 || !first.best || first.status === "unbounded") {
    return { chosen, provedCount, status: first.status === "infeasible" ? "all" : "found", stopReason };
  }
  const decisions = decisionsOf(session.model);
  const exclusions = new Exclusions(unextended(problem), decisions, minDifference);
  const differs = (a: Ranked, b: Ranked): boolean =>
    differenceOf(problem, decisions, a.values, b.values) >= minDifference;
  const order = (a: Ranked, b: Ranked): number => ranking.order(a, b);
  let isAll = false;
  while (chosen.length < solutionCount) {
    const isNew = (candidate: Ranked): boolean => chosen.every((solution) => differs(candidate, solution));
    let next = seen.toSorted(order).find(isNew);
    const ended = session.stopReason();
    if (ended) stopReason = ended;
    else {
      const isExact = provedCount === chosen.length;
      const search = new LevelSearch(session, ranking, {
        space: exclusions.exclude(chosen[chosen.length - 1].values),
        deadline: session.portion(Math.max(1 / (solutionCount - chosen.length), isExact ? PROOF_SHARE : 0)),
        deadlineUnsolved: session.end,
        start: next?.values,
        isWhole: false,
        onSolution,
      });
      yield* search.run();
      if (search.stopReason !== "proved") stopReason = search.stopReason;
      isAll = search.status === "infeasible";
      if (search.best && isNew(search.best)) {
        next = search.best;
        if (isExact && search.status === "optimal") provedCount++;
      }
    }
    if (!next) break;
    chosen.push(next);
  }
  // A later search may beat an earlier one that proved nothing.
  chosen.push(...chosen.splice(provedCount).sort(order));
  return { chosen, provedCount, status: isAll ? "all" : provedCount === solutionCount ? "best" : "found", stopReason };
}
