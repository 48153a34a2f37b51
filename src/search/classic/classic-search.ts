// The search of Local-MIP (Lin, Cai, Zou, Lin, Artificial Intelligence 348, 2025). This file is the order of one
// step; docs/classic.md describes the whole.
//
// Hot methods throughout this folder are arrow-function fields. While such a function has one instance, V8 compiles
// it with `this`, and so every typed array reached through fields that are never reassigned, as constants. That drops
// the shape, length and address loads from each array access. Later searches on a thread run the general code.
import type { Problem } from "../../model/problem.js";
import type { NearMiss, Proof, Search } from "../search.js";
import { CachePolicy } from "./cache-policy.js";
import { CallbackHost } from "./callback-host.js";
import { CallbackScorer } from "./callback-scorer.js";
import { Candidates } from "./candidates.js";
import { type ClassicHooks, hasCallbacks, isCustomNeighbor, resolveNeighbors } from "./hooks.js";
import { Lifts } from "./lift.js";
import type { ModelNames } from "./model-view.js";
import { builtInNeighborhood, type Neighborhood } from "./neighbors.js";
import { ProgressScorer, type Scorer } from "./scoring.js";
import type { ClassicSettings } from "./settings.js";
import { intoDomain, placeRestart, placeStart } from "./starts.js";
import { State } from "./state.js";
import { largestPool, TightMoves } from "./tight-moves.js";
import { resetWeights, updateWeights } from "./weights.js";

export type { ClassicSettings };

export interface ClassicExtras extends ModelNames {
  /** NaN leaves a variable to the start method. */
  readonly warmStart?: Float64Array;
  readonly hooks?: ClassicHooks;
}

const WORK_PER_STEP = 100;

export class ClassicSearch implements Search {
  bestObjective = Infinity;
  proof: Proof | undefined = undefined;
  /** @internal */
  readonly state: State;
  private readonly cachePolicy: CachePolicy;
  private readonly candidates: Candidates;
  private readonly neighborhoods: Neighborhood[];
  private readonly scorer: Scorer;
  private readonly lifts: Lifts;
  private readonly liftScorer: Scorer | undefined;
  private readonly updateWeights: () => void;
  private readonly placeRestart: () => void;
  /** Runs in the first `run`, so that a fault in it is reported like any other. */
  private readonly startCallback: (() => void) | undefined;
  private started = false;
  private fewestViolated = Infinity;
  private readonly hasRay: boolean;
  /** False when the value limit keeps a variable from the bound that its cost prefers. */
  private readonly reachesPreferredBounds: boolean;

  constructor(problem: Problem, settings: ClassicSettings, { warmStart, hooks, ...names }: ClassicExtras = {}) {
    const callbacks = hooks?.callbacks ?? {};
    // Cached scores are exact only for whole weights, and of no use to a scoring callback.
    const cachesScores = !callbacks.weight && !callbacks.restart && !callbacks.neighborScoring;
    const state = new State(problem, settings, cachesScores);
    const neighbors = resolveNeighbors(hooks?.neighbors, settings);
    const mostSides = Math.max(1, ...neighbors.map((neighbor) => (isCustomNeighbor(neighbor) ? 0 : neighbor.rows)));
    const candidates = new Candidates(largestPool(problem, mostSides) + 4 * problem.variableCount);
    const tightMoves = new TightMoves(state, candidates, mostSides);
    const { form } = state;
    const host = hasCallbacks(hooks) ? new CallbackHost(state, candidates, names, hooks?.userData) : undefined;
    this.state = state;
    this.cachePolicy = new CachePolicy(state);
    this.candidates = candidates;
    this.neighborhoods = neighbors.map((neighbor) =>
      isCustomNeighbor(neighbor)
        ? (host as CallbackHost).neighborhood(neighbor)
        : builtInNeighborhood(neighbor, state, candidates, tightMoves),
    );
    this.scorer =
      host && callbacks.neighborScoring
        ? new CallbackScorer(host, callbacks, "neighborScoring")
        : new ProgressScorer(state, candidates);
    this.lifts = new Lifts(state, candidates);
    this.liftScorer = host && callbacks.liftScoring && new CallbackScorer(host, callbacks, "liftScoring");
    this.updateWeights = host && callbacks.weight ? host.weightUpdater(callbacks) : () => updateWeights(state);
    this.placeRestart =
      host && callbacks.restart
        ? host.restarter(callbacks)
        : () => {
            placeRestart(state);
            resetWeights(state);
          };
    this.startCallback = host && callbacks.start && (() => host.start(callbacks));
    this.hasRay = form.hasRay();
    this.reachesPreferredBounds = problem.cost.every(
      (cost, j) => cost === 0 || form.preferredBound(j) === (cost > 0 ? form.low[j] : form.high[j]),
    );
    placeStart(state, warmStart);
    // An infinite bound on the wrong side proves infeasibility, and leaves no finite value to start from.
    if (form.infeasible) state.values.set(state.values.map((value) => (Number.isFinite(value) ? value : 0)));
    state.rebuild();
    this.noteNearMiss();
    if (form.infeasible) this.proof = "infeasible";
  }

  get steps(): number {
    return this.state.step;
  }

  get work(): number {
    const { state } = this;
    return state.work + state.rows.work + state.flipScores.work;
  }

  run(workBudget: number, stepBudget: number): void {
    if (this.proof !== undefined) return;
    const { state } = this;
    const lastWork = this.work + workBudget;
    const lastStep = state.step + stepBudget;
    if (!this.started) this.start();
    while (this.proof === undefined && state.step < lastStep && this.work < lastWork) this.takeStep();
  }

  bestValues(): Float64Array {
    return this.state.best.values.slice();
  }

  nearMiss(): NearMiss {
    return { values: this.bestValues(), violatedRows: this.fewestViolated };
  }

  adopt(values: Float64Array, objective: number, moveThere: boolean): void {
    const { state } = this;
    if (this.proof !== undefined || objective > this.bestObjective) return;
    state.best.values.set(values);
    state.best.markAllMoved();
    this.noteBest(state.problem.cost.reduce((sum, cost, j) => sum + cost * values[j], 0));
    this.bestObjective = objective;
    state.work += 4 * values.length;
    if (!moveThere) return;
    for (let j = 0; j < values.length; j++) state.values[j] = intoDomain(state, j, values[j]);
    this.settleAfterJump();
  }

  private start(): void {
    this.started = true;
    if (this.startCallback) {
      this.startCallback();
      this.state.rebuild();
    }
    this.notePoint();
  }

  private readonly takeStep = (): void => {
    const { state, candidates } = this;
    const { restartStep } = state.settings;
    if (restartStep > 0 && state.step - state.lastImprovementStep >= restartStep) {
      this.placeRestart();
      this.settleAfterJump();
      if (this.proof !== undefined) return;
    }
    if (this.work >= this.cachePolicy.nextReview) this.cachePolicy.review(this.work);
    state.step++;
    state.work += WORK_PER_STEP;
    candidates.chosenVariable = -1;
    if (state.rows.violated.size > 0 || !this.pickLift()) this.pickNeighbor();
    if (candidates.chosenVariable < 0) return;
    state.move(candidates.chosenVariable, candidates.chosenTarget);
    this.notePoint();
  };

  private pickLift(): boolean {
    if (this.liftScorer === undefined ? this.lifts.pick() : this.pickLiftByScan(false)) return true;
    return this.state.settings.breakEqFeas && this.pickLiftByScan(true);
  }

  private pickLiftByScan(ignoreEqualities: boolean): boolean {
    const { lifts, liftScorer } = this;
    lifts.list(ignoreEqualities);
    if (liftScorer === undefined) return lifts.pickListed();
    liftScorer.reset(false);
    return liftScorer.pick();
  }

  private readonly pickNeighbor = (): void => {
    const { neighborhoods, scorer, candidates } = this;
    const last = neighborhoods.length - 1;
    scorer.reset(false);
    for (let n = 0; n <= last; n++) {
      if (n === last) {
        this.updateWeights();
        scorer.reset(true);
        candidates.chosenVariable = -1;
      }
      candidates.count = 0;
      neighborhoods[n].offer();
      if (candidates.count > 0 && scorer.pick()) return;
    }
  };

  private settleAfterJump(): void {
    const { state } = this;
    state.forgetMoves();
    state.rebuild();
    state.lastImprovementStep = state.step;
    this.notePoint();
  }

  /** Records the current point if it is a new best, or a new near miss, and looks for a proof. */
  private readonly notePoint = (): void => {
    const { state } = this;
    const { objective } = state;
    if (state.rows.violated.size > 0) {
      this.noteNearMiss();
      return;
    }
    const isOptimal = state.improvable.size === 0 && this.reachesPreferredBounds;
    if (objective.value < objective.best && (objective.isBreakthrough || isOptimal)) {
      state.best.catchUp(state.values);
      this.noteBest(objective.value);
    }
    if (!objective.hasSolution) return;
    if (isOptimal) this.proof = "optimal";
    else if (this.hasRay) this.proof = "unbounded";
  };

  private noteBest(value: number): void {
    const { state } = this;
    state.objective.setBest(value);
    state.lastImprovementStep = state.step;
    this.bestObjective = value + state.problem.offset;
    this.fewestViolated = 0;
  }

  private noteNearMiss(): void {
    const { state } = this;
    if (state.rows.violated.size >= this.fewestViolated) return;
    this.fewestViolated = state.rows.violated.size;
    state.best.catchUp(state.values);
  }
}
