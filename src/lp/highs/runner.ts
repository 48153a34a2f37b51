// Runs one job on HiGHS, and is the only code that knows its options and status codes.
import type { Highs, HighsCallbackMap, Model, ModelData, OptionValue } from "highs";
import type { Problem } from "../../model/problem.js";
import { Forecast } from "../forecast.js";
import { AT_LOWER, AT_UPPER, BASIC } from "../simplex/tableau.js";
import { type FromLpWorker, failedAnswer, type LpAnswer, type LpJob } from "./job.js";

const NO_LIMIT = 2147483647;
/** A job that looks set to finish is looked at again after this much more of its time. */
const EXTENSION = 0.25;

const HASTY = {
  mip_detect_symmetry: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

type Listener = (message: FromLpWorker) => void;

/** Throws only when the WebAssembly instance is beyond use. */
export function runJob(highs: Highs, job: LpJob, tell: Listener): LpAnswer {
  const began = performance.now();
  const elapsed = (): number => (performance.now() - began) / 1000;
  // HiGHS's tolerances are absolute, so it is given costs of which the largest is at least 1.
  const largestCost = job.problem.cost.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0);
  const costScale = largestCost > 0 && largestCost < 1 ? 2 ** Math.ceil(-Math.log2(largestCost)) : 1;
  let model: Model | undefined;
  try {
    model = highs.createModel();
    // Left to itself, HiGHS would take a bound of 1e20 for none, which our model does not.
    model.options.set({ output_flag: false, infinite_bound: 1e30, infinite_cost: 1e30 });
    model.passModel(dataOf(job.problem, costScale, job.method === "mip"));
    model.options.set(optionsFor(job, Math.max(0.001, (job.mostSeconds ?? job.seconds) - elapsed())));
    if (job.start) model.setSolution({ colValue: job.start });
    model.run(job.method === "mip" ? mipCallbacks(highs, job, elapsed, tell) : undefined);
    return { ...readAnswer(highs, model, job, costScale), seconds: elapsed() };
  } catch (error) {
    if (!(error instanceof highs.errors.HighsError)) throw error;
    return failedAnswer(elapsed());
  } finally {
    model?.dispose();
  }
}

function dataOf(problem: Problem, costScale: number, isIntegral: boolean): ModelData {
  const shape = { numCols: problem.variableCount, numRows: problem.rowCount };
  const { start, index, value } = problem.columns;
  return {
    ...shape,
    offset: problem.offset * costScale,
    colCost: problem.cost.map((cost) => cost * costScale),
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    matrix: { ...shape, format: "csc", starts: start, indices: index, values: value },
    ...(isIntegral ? { integrality: Int32Array.from(problem.isInteger) } : {}),
  };
}

function mipCallbacks(highs: Highs, job: LpJob, elapsed: () => number, tell: Listener): HighsCallbackMap {
  const { mipImprovingSolution, mipInterrupt } = highs.constants.callbackType;
  const onSolution: HighsCallbackMap = {
    [mipImprovingSolution]: ({ data }): undefined => {
      if (data.mip_solution) tell({ kind: "lpSolution", values: data.mip_solution });
    },
  };
  const { mostSeconds } = job;
  if (mostSeconds === undefined) return onSolution;
  const forecast = new Forecast();
  let review = job.seconds;
  return {
    ...onSolution,
    [mipInterrupt]: (event): undefined => {
      const seconds = elapsed();
      forecast.note(seconds, event.data.mip_dual_bound ?? -Infinity);
      if (seconds < review) return;
      if (seconds + forecast.effortTo(event.data.mip_primal_bound ?? Infinity) > mostSeconds) event.interrupt();
      else {
        review = seconds * (1 + EXTENSION);
        tell({ kind: "extended", seconds: review - seconds });
      }
    },
  };
}

function readAnswer(highs: Highs, model: Model, job: LpJob, costScale: number): Omit<LpAnswer, "seconds"> {
  const status = statusOf(highs, model);
  const iterations = Math.max(0, Number(model.info.get("simplex_iteration_count")));
  if (status !== "optimal" && status !== "limit") return { status, bound: -Infinity, iterations };
  const hasPoint = model.info.get("primal_solution_status") !== highs.constants.solutionStatus.none;
  const answer = { status, values: hasPoint ? model.getSolution().colValue : undefined, iterations, bound: -Infinity };
  if (job.method !== "mip") return status === "optimal" ? { ...answer, basis: basisOf(highs, model) } : answer;
  // A run that failed, or ended before branch and bound began, leaves a bound of 0 that means nothing.
  const { optimal, timeLimit, solutionLimit, interrupted } = highs.constants.modelStatus;
  const endedWell = [optimal, timeLimit, solutionLimit, interrupted].some((code) => code === model.getModelStatus());
  const hasBound = endedWell && job.problem.isInteger.includes(1) && model.info.get("mip_node_count") >= 0;
  return hasBound ? { ...answer, bound: Number(model.info.get("mip_dual_bound")) / costScale } : answer;
}

/** Our logical variable is minus the row's activity, so the rows' sides change places. */
function basisOf(highs: Highs, model: Model): Int8Array {
  const { basic, upper } = highs.constants.basisStatus;
  const { colStatus, rowStatus } = model.getBasis();
  const states = (statuses: ArrayLike<number>, atUpper: number, otherwise: number): number[] =>
    Array.from(statuses, (status) => (status === basic ? BASIC : status === upper ? atUpper : otherwise));
  return Int8Array.from(states(colStatus, AT_UPPER, AT_LOWER).concat(states(rowStatus, AT_LOWER, AT_UPPER)));
}

function statusOf(highs: Highs, model: Model): LpAnswer["status"] {
  const codes = highs.constants.modelStatus;
  switch (model.getModelStatus()) {
    case codes.optimal:
      return "optimal";
    case codes.infeasible:
      return "infeasible";
    case codes.unbounded:
    case codes.unboundedOrInfeasible:
      return "noOptimum";
    default:
      return "limit";
  }
}

function optionsFor(job: LpJob, seconds: number): Record<string, OptionValue> {
  const limit = Math.min(job.effortLimit ?? NO_LIMIT, NO_LIMIT);
  const common = { time_limit: seconds, random_seed: job.seed };
  if (job.method === "simplex") return { ...common, solver: "simplex", simplex_iteration_limit: limit };
  if (job.method === "ipm") return { ...common, solver: "ipm", ipm_iteration_limit: limit };
  return {
    ...common,
    ...(job.isHasty && HASTY),
    mip_max_nodes: limit,
    mip_rel_gap: job.gap ?? 0,
    mip_abs_gap: 1e-7,
    // The local searches have already done what it would.
    mip_heuristic_run_feasibility_jump: false,
  };
}
