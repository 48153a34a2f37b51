// The problem that a lane's techniques search, presolved or not, with all that they share: the incumbent in its
// variables, starts that wait for a local search, and the way back through postsolve to the gate.
import type { LpContext, Relaxation } from "../../lp/context.js";
import { isFeasible } from "../../model/check.js";
import { clamp, inUsualShape, objectiveOf, type Problem, sizeOf } from "../../model/problem.js";
import { isWellScaled, type Presolved } from "../../presolve/presolve.js";
import { Propagator } from "../../presolve/propagator.js";
import { postsolve } from "../../presolve/undo.js";
import { hasNegligibleCosts, leastGain, objectiveStep } from "../../search/objective.js";
import type { Random } from "../../search/random.js";
import type { NearMiss, Solution } from "../../search/search.js";
import type { Board } from "../board.js";
import { type LaneSetup, SLICE_WORK } from "../lane.js";
import type { Meter } from "./meter.js";

const POOL_SIZE = 8;
const MOST_WAITING_STARTS = 4;

export interface Start {
  readonly values: Float64Array;
  readonly technique: string;
}

export class Arena implements LpContext {
  readonly problem: Problem;
  readonly tolerance: number;
  readonly size: number;
  /** The work between two pauses. */
  readonly slice: number;
  readonly mipGap: number;
  readonly pool: Solution[] = [];
  starts: Start[] = [];
  nearMiss: NearMiss | undefined;
  relaxation: Relaxation | undefined;
  /** By technique: submits what it has found since it last did. */
  readonly heldBack = new Map<string, () => void>();
  private readonly canProve: boolean;
  private readonly objectiveStep: number;
  private incumbent: Solution | undefined;
  private seenOnBoard: Solution | undefined;

  constructor(
    readonly setup: LaneSetup,
    readonly board: Board,
    readonly meter: Meter,
    readonly random: Random,
    private readonly presolved: Presolved | undefined,
  ) {
    this.problem = presolved ? inUsualShape(presolved.problem) : setup.problem;
    // Postsolve and rounding may add to a violation, so the searches leave themselves a margin.
    this.tolerance = setup.settings.feasTolerance / 2;
    this.size = sizeOf(this.problem);
    this.slice = Math.min(SLICE_WORK, 5000 + 30 * this.size);
    this.mipGap = setup.settings.mipGap;
    this.canProve = isWellScaled(setup.problem) && (!presolved || (!presolved.hasRay && isWellScaled(this.problem)));
    this.objectiveStep = objectiveStep(this.problem);
  }

  get seconds(): number {
    return this.meter.seconds;
  }

  get secondsLeft(): number {
    return this.meter.secondsLeft;
  }

  get canBound(): boolean {
    return this.canProve && !hasNegligibleCosts(this.problem);
  }

  get hasSolution(): boolean {
    return this.board.best !== undefined;
  }

  /** The objective to beat. */
  get objective(): number {
    return this.board.objective;
  }

  /** The same object for as long as the incumbent stays. Presolve may have cut off a solution found without it. */
  get best(): Solution | undefined {
    const { best } = this.board;
    if (best && best !== this.seenOnBoard) {
      this.seenOnBoard = best;
      const values = this.fromUser(best.values);
      this.incumbent = { values, objective: objectiveOf(this.problem, values) };
      this.remember(this.incumbent);
    }
    return this.incumbent;
  }

  fromUser(values: Float64Array): Float64Array {
    if (!this.presolved) return values;
    const { kept } = this.presolved.undo;
    const { lower, upper, isInteger } = this.problem;
    const own = new Float64Array(kept.length);
    for (let j = 0; j < kept.length; j++) {
      own[j] = clamp(isInteger[j] ? Math.round(values[kept[j]]) : values[kept[j]], lower[j], upper[j]);
    }
    return own;
  }

  toUser(values: Float64Array): Float64Array {
    return this.presolved ? postsolve(this.presolved.undo, values) : values.slice();
  }

  holds(values: Float64Array): boolean {
    this.count(2 * this.size, 0);
    return isFeasible(this.problem, values, this.tolerance);
  }

  newPropagator(): Propagator {
    return new Propagator(this.problem, this.tolerance);
  }

  submit(values: Float64Array, technique: string): boolean {
    const before = this.board.objective;
    const objective = objectiveOf(this.problem, values);
    this.count(this.problem.variableCount, 0);
    if (objective >= before - leastGain(before)) {
      if (!this.holds(values)) return false;
      this.remember({ values: values.slice(), objective });
      return true;
    }
    this.count(3 * sizeOf(this.setup.problem), 0);
    if (!this.board.offer(this.toUser(values), technique)) return false;
    const after = this.board.objective;
    if (after < before && before < Infinity)
      this.meter.gain += (before - after) / Math.max(Math.abs(before), Math.abs(after));
    return true;
  }

  submitOptimum(values: Float64Array, technique: string): void {
    this.board.offer(this.toUser(values), technique, true);
  }

  suggestStart(values: Float64Array, technique: string): void {
    if (this.starts.push({ values, technique }) > MOST_WAITING_STARTS) this.starts.shift();
  }

  /** `values` is asked for only if the point is the nearest so far. */
  noteNearMiss(violatedRows: number, values: () => Float64Array): void {
    if (violatedRows > 0 && violatedRows < (this.nearMiss?.violatedRows ?? Infinity)) {
      this.nearMiss = { violatedRows, values: values() };
    }
  }

  shareRelaxation(relaxation: Relaxation): void {
    this.relaxation = relaxation;
    this.board.announce({ kind: "finding", finding: { kind: "relaxation", relaxation } });
  }

  /** An objective that moves in whole steps lifts the bound to the next one. */
  raiseBound(bound: number): void {
    if (!this.canBound || !Number.isFinite(bound)) return;
    const { offset } = this.problem;
    const step = this.objectiveStep;
    const margin = 1e-4 + (1e-9 * Math.abs(bound - offset)) / step;
    this.board.raiseBound(
      step > 0 ? Math.max(bound, offset + step * Math.ceil((bound - offset) / step - margin)) : bound,
    );
  }

  prove(proof: "infeasible" | "unbounded"): void {
    if (this.canProve) this.board.prove(proof, Infinity);
  }

  count(work: number, steps: number): void {
    this.meter.count(work, steps);
  }

  /** Keeps good solutions that differ: a run of small improvements leaves only its last. */
  private remember(solution: Solution): void {
    const { pool } = this;
    const isClose = (other: Solution): boolean =>
      Math.abs(other.objective - solution.objective) <= 1e-3 * Math.abs(solution.objective);
    const twin = pool.findIndex(isClose);
    if (twin >= 0 && pool[twin] !== this.incumbent) pool[twin] = solution;
    else if (twin < 0) pool.push(solution);
    pool.sort((a, b) => a.objective - b.objective);
    pool.length = Math.min(pool.length, POOL_SIZE);
  }
}
