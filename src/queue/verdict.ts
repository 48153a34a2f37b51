// Makes one answer of all that a job's runs have reported.
import { decisionsOf, differenceOf } from "../api/answers/differences.js";
import type { Answer } from "../api/answers/types.js";
import { inUserSense } from "../model/frozen-model.js";
import { nearestInDomain } from "../model/problem.js";
import type { Improvement } from "../solver/run.js";
import type { Admitted } from "./referee.js";
import { type Entry, gapOf, type Standings } from "./standings.js";

const isProved = ({ status }: Answer): boolean => status !== "feasible" && status !== "unknown";

/** An answer that is complete, or else one with a proof, or else the best solution. */
function leaderOf(entries: readonly Entry[], { referee }: Standings): Entry | undefined {
  const complete = entries.filter(({ answer }) => answer.stopReason === "proved");
  const proofs = entries.filter(({ answer }) => isProved(answer));
  const beats = ({ solution, several = [] }: Entry, leader: Entry): boolean => {
    if (!solution || (leader.solution && referee.isBetter(leader.solution, solution))) return false;
    return referee.isBetter(solution, leader.solution) || several.length > (leader.several?.length ?? 0);
  };
  const candidates = [complete, proofs].find((some) => some.length > 0) ?? entries;
  return candidates.reduce<Entry | undefined>(
    (leader, one) => (!leader || beats(one, leader) ? one : leader),
    undefined,
  );
}

/** With the values that passed the gate here. */
function checkedAnswer({ answer, solution, several }: Entry, { referee }: Standings): Answer {
  if (!solution) return answer;
  const solutions = answer.solutions?.map((found, k) => {
    // An answer is believed only if every solution has passed.
    const admitted = several?.[k] as Admitted;
    return { ...found, values: admitted.values, objective: referee.objectiveOf(admitted) };
  });
  return { ...answer, values: solution.values, solutions };
}

/** The best solution, and after it those of the racers' lists that differ enough. */
function severalFrom({ referee, model, job, believed }: Standings, best: Admitted): Answer["solutions"] {
  const { solutionCount, minDifference } = job.settings;
  const decisions = decisionsOf(model);
  const listed = believed.flatMap(({ several = [] }) => several as Admitted[]);
  const chosen = [best];
  for (const next of listed.sort((a, b) => Number(referee.isBetter(b, a)) - Number(referee.isBetter(a, b)))) {
    const differs = ({ values }: Admitted): boolean =>
      differenceOf(model.problem, decisions, values, next.values) >= minDifference;
    if (chosen.length < solutionCount && chosen.every(differs)) chosen.push(next);
  }
  return chosen.map((one) => ({ values: one.values, objective: referee.objectiveOf(one), isProved: false }));
}

/** For a job with no answer that holds its best solution. */
function answerFromIncumbent(standings: Standings): Answer {
  const { referee, job, model, seconds } = standings;
  const { best } = referee;
  const { problem } = model;
  const start = (j: number): number => nearestInDomain(problem, j, job.warmStart?.[j] || 0);
  return {
    status: best ? "feasible" : "unknown",
    stopReason: "workersLost",
    objective: best && referee.objectiveOf(best),
    bound: undefined,
    gap: undefined,
    values: best?.values ?? problem.cost.map((_, j) => (Number.isFinite(start(j)) ? start(j) : 0)),
    duals: undefined,
    ray: undefined,
    trace: [],
    statistics: { engine: job.settings.engine, threads: 0, seconds, waitSeconds: 0, steps: 0 },
    warnings: [],
    levels: best && referee.levelsOf(best),
    solutions: best && severalFrom(standings, best),
  };
}

/** The improvements of all runs in the order of time, up to the objective that is reported. */
function mergedTrace(standings: Standings, entries: readonly Entry[], objective: number | undefined): Improvement[] {
  if (objective === undefined) return [];
  // With several priorities the objective alone does not tell an improvement.
  if (standings.model.levels.length > 1) return standings.improvements;
  const cost = (point: Pick<Improvement, "objective">): number => inUserSense(standings.model, point.objective);
  const points = [...entries.flatMap(({ answer }) => answer.trace), ...standings.improvements];
  const trace: Improvement[] = [];
  for (const point of points.sort((a, b) => a.seconds - b.seconds)) {
    if (cost(point) <= cost({ objective })) return [...trace, { ...point, objective }];
    if (trace.length === 0 || cost(point) < cost(trace[trace.length - 1])) trace.push(point);
  }
  return trace;
}

export function verdictOf(standings: Standings): Answer {
  const { referee, believed, progress } = standings;
  const leader = leaderOf(believed, standings);
  const { best } = referee;
  const isAlone = standings.runs.size === 1;
  const isBeaten = best && (!leader?.solution || (!isAlone && referee.isClearlyBetter(best, leader.solution)));
  const answer =
    leader && (isProved(leader.answer) || !isBeaten)
      ? checkedAnswer(leader, standings)
      : answerFromIncumbent(standings);
  const stopReason = standings.ending ?? leader?.answer.stopReason ?? "workersLost";
  const common = { ...answer, stopReason, warnings: [...standings.warnings] };
  if (isAlone && leader && !isBeaten) return common;
  const threads = new Map(believed.map(({ run, answer }) => [run.seat, answer.statistics.threads]));
  const bound = isProved(answer) ? answer.bound : progress.bound;
  return {
    ...common,
    bound,
    gap: gapOf(answer.objective, bound),
    trace: mergedTrace(standings, believed, answer.objective),
    statistics: {
      ...(leader?.answer ?? answer).statistics,
      threads: [...threads.values()].reduce((sum, count) => sum + count, 0),
      seconds: progress.seconds,
      steps: progress.steps,
    },
  };
}
