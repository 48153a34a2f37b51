// Runs one job at a time on HiGHS, and is the only code that knows its options and status codes.
import type { Highs, HighsCallbackMap, Model, ModelData, OptionValue } from "highs";
import type { Problem } from "../model/problem.js";
import { failedAnswer, type LpAnswer, type LpJob } from "./job.js";

const NO_LIMIT = 2147483647;
const PRIMAL_SIMPLEX = 4;
const DUAL_SIMPLEX = 1;

const HASTY = {
  mip_detect_symmetry: false,
  mip_allow_restart: false,
  mip_allow_cut_separation_at_nodes: false,
  mip_pscost_minreliable: 0,
};

type SolutionListener = (values: Float64Array) => void;

interface Loaded {
  readonly model: Model;
  readonly problem: Problem;
  /** HiGHS's tolerances are absolute, so it is given costs times this, the largest of them at least 1. */
  readonly costScale: number;
}

export class HighsRunner {
  private kept: Loaded | undefined;

  constructor(private readonly highs: Highs) {}

  release(): void {
    this.kept?.model.dispose();
    this.kept = undefined;
  }

  /** Throws only when the WebAssembly instance is beyond use. */
  run(job: LpJob, onSolution: SolutionListener): LpAnswer {
    const began = performance.now();
    const elapsed = (): number => (performance.now() - began) / 1000;
    let loaded: Loaded | undefined;
    try {
      if (job.keep) this.release();
      loaded = job.problem ? this.load(job.problem, job.method === "mip") : this.kept;
      if (!loaded) return failedAnswer(0);
      if (job.keep) this.kept = loaded;
      applyChanges(loaded, job);
      loaded.model.options.set(optionsFor(job, Math.max(0.001, job.seconds - elapsed())));
      // time_limit is spent by all runs on a model together.
      loaded.model.zeroAllClocks();
      if (job.start) loaded.model.setSolution({ colValue: job.start, rowDual: job.startDuals });
      loaded.model.run(job.method === "mip" ? this.mipCallbacks(onSolution) : undefined);
      return { ...this.readAnswer(loaded, job), seconds: elapsed() };
    } catch (error) {
      if (!(error instanceof this.highs.errors.HighsError)) throw error;
      if (loaded === this.kept) this.release();
      return failedAnswer(elapsed());
    } finally {
      if (loaded !== this.kept) loaded?.model.dispose();
    }
  }

  private load(problem: Problem, integral: boolean): Loaded {
    const largestCost = problem.cost.reduce((largest, cost) => Math.max(largest, Math.abs(cost)), 0);
    const costScale = largestCost > 0 && largestCost < 1 ? 2 ** Math.ceil(-Math.log2(largestCost)) : 1;
    const shape = { numCols: problem.variableCount, numRows: problem.rowCount };
    const { start, index, value } = problem.columns;
    const data: ModelData = {
      ...shape,
      offset: problem.offset * costScale,
      colCost: problem.cost.map((cost) => cost * costScale),
      colLower: problem.lower,
      colUpper: problem.upper,
      rowLower: problem.rowLower,
      rowUpper: problem.rowUpper,
      matrix: { ...shape, format: "csc", starts: start, indices: index, values: value },
      ...(integral ? { integrality: Int32Array.from(problem.isInteger) } : {}),
    };
    const model = this.highs.createModel();
    try {
      model.options.set("output_flag", false);
      model.passModel(data);
    } catch (error) {
      model.dispose();
      throw error;
    }
    return { model, problem, costScale };
  }

  private mipCallbacks(onSolution: SolutionListener): HighsCallbackMap {
    return {
      [this.highs.constants.callbackType.mipImprovingSolution]: ({ data }): undefined => {
        if (data.mip_solution) onSolution(data.mip_solution);
      },
    };
  }

  private readAnswer({ model, problem, costScale }: Loaded, job: LpJob): Omit<LpAnswer, "seconds"> {
    const status = this.statusOf(model);
    const iterations = Math.max(
      0,
      Number(model.info.get(`${job.method === "pdlp" ? "pdlp" : "simplex"}_iteration_count`)),
    );
    if (status !== "optimal" && status !== "limit") return { status, bound: -Infinity, iterations };
    const hasPoint = model.info.get("primal_solution_status") !== this.highs.constants.solutionStatus.none;
    const solution = hasPoint ? model.getSolution() : undefined;
    const answer = { status, values: solution?.colValue, iterations };
    if (job.method === "mip" && problem.isInteger.includes(1)) {
      // A run that failed, or ended before branch and bound began, leaves a bound of 0 that means nothing.
      const { optimal, timeLimit, solutionLimit } = this.highs.constants.modelStatus;
      const endedWell = [optimal, timeLimit, solutionLimit].some((code) => code === model.getModelStatus());
      const hasBound = endedWell && model.info.get("mip_node_count") >= 0;
      return { ...answer, bound: hasBound ? Number(model.info.get("mip_dual_bound")) / costScale : -Infinity };
    }
    // Only simplex ends on a vertex whose optimality is exact enough to be a proof.
    const isExact = status === "optimal" && job.method !== "ipm" && job.method !== "pdlp";
    return {
      ...answer,
      reducedCosts: solution?.colDual.map((cost) => cost / costScale),
      duals: job.method === "pdlp" ? solution?.rowDual : undefined,
      bound: isExact ? model.getObjectiveValue() / costScale : -Infinity,
    };
  }

  private statusOf(model: Model): LpAnswer["status"] {
    const codes = this.highs.constants.modelStatus;
    switch (model.getModelStatus()) {
      case codes.optimal:
        return "optimal";
      case codes.infeasible:
        return "infeasible";
      case codes.unbounded:
        return "unbounded";
      case codes.unboundedOrInfeasible:
        return "noOptimum";
      default:
        return "limit";
    }
  }
}

function applyChanges({ model, problem, costScale }: Loaded, { lower, upper, cost }: LpJob): void {
  const all = { kind: "range", from: 0, to: problem.variableCount - 1 } as const;
  if (lower && upper) model.changeColsBounds(all, lower, upper);
  if (cost) {
    const scaled = cost.map((value) => value * costScale);
    model.changeColsCost(all, scaled);
  }
}

function optionsFor(job: LpJob, seconds: number): Record<string, OptionValue> {
  const limit = Math.min(job.effortLimit ?? NO_LIMIT, NO_LIMIT);
  const common = { time_limit: seconds, random_seed: job.seed };
  switch (job.method) {
    case "mip":
      return {
        ...common,
        ...(job.isHasty && HASTY),
        mip_max_nodes: limit,
        mip_rel_gap: job.gap ?? 0,
        mip_abs_gap: 1e-7,
        // The local lanes have already done what it would.
        mip_heuristic_run_feasibility_jump: false,
      };
    case "ipm":
      return {
        ...common,
        solver: "ipm",
        presolve: "on",
        run_crossover: "off",
        ipm_iteration_limit: limit,
        ipm_optimality_tolerance: 1e-6,
      };
    case "pdlp":
      // With presolve, a run that is cut short would return no point at all.
      return {
        ...common,
        solver: "pdlp",
        presolve: "off",
        pdlp_iteration_limit: limit,
        pdlp_optimality_tolerance: 1e-4,
      };
    default:
      return {
        ...common,
        solver: "simplex",
        // A presolved LP that is cut short leaves no basis to go on from.
        presolve: job.problem && !job.keep ? "on" : "off",
        simplex_strategy: job.method === "primal" ? PRIMAL_SIMPLEX : DUAL_SIMPLEX,
        simplex_iteration_limit: limit,
      };
  }
}
