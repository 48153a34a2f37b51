// What the searches of routes and schedules share. They move in a model of their own, and nothing counts as a
// solution until the evaluator has derived it and found that every row holds.
import { sizeOf } from "../../model/problem.js";
import { type Derivation, UNDERIVED } from "../../structure/derivation.js";
import { translated } from "../../structure/normal-form.js";
import type { Structure } from "../../structure/structure.js";
import { leastGain } from "../objective.js";
import type { Random } from "../random.js";
import type { NearMiss, Search } from "../search.js";
import { Evaluator } from "./evaluator.js";

/** The evaluator is loaded afresh after this many times the work that takes, before rounding can add up. */
const RELOAD_PERIOD = 200;
/** A search on its fast path does this many times the work of a check before the next one. */
const CHECK_PERIOD = 6;

export abstract class CheckedSearch implements Search {
  steps = 0;
  bestObjective = Infinity;
  readonly proof = undefined;
  protected readonly evaluator: Evaluator;
  /** Integer variables that are neither decisions of the mechanism nor derived: the rest of the user's model. */
  protected readonly loose: Int32Array;
  private readonly groupOf: Int32Array;
  /** The best solution, or until there is one the nearest miss, in the normal form's terms. */
  private readonly kept: Float64Array;
  private fewestViolated: number;
  private nextReload = 0.5;
  private nextCheck = 0.5;

  constructor(
    { form, groups }: Structure,
    derivation: Derivation,
    isDecision: Uint8Array,
    protected readonly random: Random,
  ) {
    this.evaluator = new Evaluator(form, derivation);
    this.kept = this.evaluator.values.slice();
    this.fewestViolated = Math.max(1, this.evaluator.violated.size);
    const isLoose = (j: number): boolean =>
      !isDecision[j] &&
      derivation.stepOfVariable[j] === UNDERIVED &&
      form.isInteger[j] === 1 &&
      form.lower[j] < form.upper[j];
    const loose: number[] = [];
    for (let j = 0; j < form.variableCount; j++) if (isLoose(j)) loose.push(j);
    this.loose = Int32Array.from(loose);
    this.groupOf = new Int32Array(loose.length > 0 ? form.variableCount : 0).fill(-1);
    for (const row of loose.length > 0 ? groups.rows : []) {
      const members = form.rows.index.subarray(form.rows.start[row], form.rows.start[row + 1]);
      if (members.every(isLoose)) for (const j of members) this.groupOf[j] = row;
    }
    this.nextReload = RELOAD_PERIOD * sizeOf(form);
  }

  abstract get work(): number;
  protected abstract step(): void;
  /** Goes on from the decisions that the evaluator now has. */
  protected abstract resume(): void;

  run(workBudget: number, stepBudget: number): void {
    const { evaluator } = this;
    const [lastWork, lastStep] = [this.work + workBudget, this.steps + stepBudget];
    for (; this.work < lastWork && this.steps < lastStep; this.steps++) {
      this.step();
      if (evaluator.work < this.nextReload) continue;
      evaluator.load(evaluator.values);
      this.nextReload = evaluator.work + RELOAD_PERIOD * sizeOf(evaluator.form);
    }
  }

  bestValues(): Float64Array {
    return translated(this.evaluator.form, this.kept);
  }

  nearMiss(): NearMiss {
    return { values: this.bestValues(), violatedRows: this.fewestViolated };
  }

  adopt(values: Float64Array, objective: number, moveThere: boolean): void {
    const own = translated(this.evaluator.form, values);
    if (objective < this.bestObjective) {
      this.bestObjective = objective;
      this.kept.set(own);
    }
    if (!moveThere) return;
    this.evaluator.load(own);
    this.resume();
  }

  /** Settles the evaluator, and keeps its point if that is the best so far. */
  protected judge(): void {
    const { evaluator } = this;
    evaluator.settle();
    if (evaluator.isFeasible) {
      if (evaluator.objective >= this.bestObjective - leastGain(this.bestObjective)) return;
      this.bestObjective = evaluator.objective;
    } else {
      if (this.bestObjective < Infinity || evaluator.violated.size >= this.fewestViolated) return;
      this.fewestViolated = evaluator.violated.size;
    }
    this.kept.set(evaluator.values);
    evaluator.work += this.kept.length / 8;
  }

  protected get mayCheck(): boolean {
    return this.work >= this.nextCheck;
  }

  /** Whether the rows bear out what a fast path has claimed for the decisions that were set since `workBefore`. */
  protected confirms(claimed: number, workBefore: number): boolean {
    const { evaluator } = this;
    this.judge();
    evaluator.commit();
    this.nextCheck = this.work + CHECK_PERIOD * (this.work - workBefore);
    return evaluator.isFeasible && evaluator.objective <= claimed + 1e-6 * (1 + Math.abs(claimed));
  }

  /** Changes one loose variable, or moves the 1 of its group. The caller judges, and commits or undoes. */
  protected moveLoose(): void {
    const { evaluator, random } = this;
    const { rows, lower, upper } = evaluator.form;
    const j = this.loose[random.below(this.loose.length)];
    const row = this.groupOf[j];
    for (let k = row < 0 ? 0 : rows.start[row]; row >= 0 && k < rows.start[row + 1]; k++)
      evaluator.set(rows.index[k], 0);
    const x = evaluator.values[j];
    evaluator.set(j, x === lower[j] || (x < upper[j] && random.below(2) === 0) ? x + 1 : x - 1);
  }
}
