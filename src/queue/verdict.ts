// Makes one answer of all that a job's runs have reported.
import { inUserSense } from "../model/frozen-model.js";
import { nearestInDomain } from "../model/problem.js";
import type { Improvement, StopReason } from "../solver/run.js";
import type { Answer } from "./protocol.js";
import { type Entry, gapOf, type Standings } from "./standings.js";

const isProved = ({ status }: Answer): boolean => status !== "feasible" && status !== "unknown";

/** A proof if there is one, or else the best solution. */
function leaderOf(entries: readonly Entry[], { referee }: Standings): Entry | undefined {
  const proofs = entries.filter(({ answer }) => isProved(answer));
  return (proofs.length > 0 ? proofs : entries).reduce<Entry | undefined>(
    (leader, entry) =>
      !leader || (entry.solution && referee.isBetter(entry.solution, leader.solution)) ? entry : leader,
    undefined,
  );
}

/** For a job with no answer that holds its best solution. */
function answerFromIncumbent({ referee, job, model, seconds }: Standings): Answer {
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
  };
}

/** The improvements of all runs in the order of time, up to the objective that is reported. */
function mergedTrace(standings: Standings, entries: readonly Entry[], objective: number | undefined): Improvement[] {
  if (objective === undefined) return [];
  const cost = (point: Pick<Improvement, "objective">): number => inUserSense(standings.model, point.objective);
  const points = [...entries.flatMap(({ answer }) => answer.trace), ...standings.improvements];
  const trace: Improvement[] = [];
  for (const point of points.sort((a, b) => a.seconds - b.seconds)) {
    if (cost(point) <= cost({ objective })) return [...trace, { ...point, objective }];
    if (trace.length === 0 || cost(point) < cost(trace[trace.length - 1])) trace.push(point);
  }
  return trace;
}

/** `reason` stands unless a believed answer has ended the job. */
export function verdictOf(standings: Standings, reason?: StopReason): Answer {
  const { referee, believed, progress } = standings;
  const leader = leaderOf(believed, standings);
  const { best } = referee;
  const isBeaten = best && (!leader?.solution || referee.isClearlyBetter(best, leader.solution));
  const answer =
    leader && (isProved(leader.answer) || !isBeaten)
      ? { ...leader.answer, values: leader.solution?.values ?? leader.answer.values }
      : answerFromIncumbent(standings);
  const stopReason = standings.ending ?? reason ?? leader?.answer.stopReason ?? "workersLost";
  const common = { ...answer, stopReason, warnings: [...standings.warnings] };
  if (standings.runs.size === 1 && leader?.answer.objective === answer.objective && leader) return common;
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
