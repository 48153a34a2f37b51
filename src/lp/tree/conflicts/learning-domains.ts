// The domains of a tree. They note why each bound moved, so that a dead end, whether propagation or the LP found it,
// leaves a nogood that prunes other parts of the tree.
import type { Int } from "../../../model/int.js";
import type { Problem } from "../../../model/problem.js";
import { Propagator } from "../../../presolve/propagator.js";

import type { Pseudocosts } from "../pseudocosts.js";
import { ConflictAnalysis } from "./analysis.js";
import { BY_NOGOOD, History, type Nogood, UNEXPLAINED } from "./history.js";
import { NogoodPool } from "./nogood-pool.js";

/** Of nogoods and rows in turn. The bounds of unbounded integers can chase each other for ever. */
const MOST_ROUNDS = 20;

export class LearningDomains extends Propagator {
  /** Off at first: most small trees end before learning has paid for compiling it. */
  isLearning = false;
  private readonly history: History;
  private readonly pool: NogoodPool;
  private readonly analysis: ConflictAnalysis;
  private readonly longestNogood: Int;
  /** The nogoods have seen the entries before this one. */
  private followed = 0;
  private isDeciding = false;

  constructor(problem: Problem, tolerance: number, pseudocosts: Pseudocosts) {
    super(problem, tolerance);
    this.history = new History(problem);
    this.pool = new NogoodPool(this.history, this);
    this.analysis = new ConflictAnalysis(problem, this.history, this.pool, pseudocosts);
    // A nogood on most of the variables prunes little but the node that it came from, and is watched at every other.
    const { variableCount } = problem;
    this.longestNogood = Math.min(200, 20 + variableCount / 10, variableCount / 2) | 0;
  }

  /** An assumption, unlike `narrow`, which states a consequence of those made so far. */
  override decide(variable: Int, lower: number, upper: number): boolean {
    this.isDeciding = true;
    this.narrow(variable, lower, upper);
    this.isDeciding = false;
    return this.propagate();
  }

  override narrow(variable: Int, lower: number, upper: number): void {
    const { history, trailSize } = this;
    const { enforced } = this.pool;
    const depth = history.depth + (this.isDeciding ? 1 : 0);
    const row = enforced ? BY_NOGOOD : this.scannedRow;
    if (lower > this.lower[variable]) history.raise(2 * variable, lower, depth, row, enforced, trailSize);
    if (upper < this.upper[variable]) history.raise(2 * variable + 1, -upper, depth, row, enforced, trailSize);
    this.work += 6;
    super.narrow(variable, lower, upper);
  }

  override undoTo(trailSize: Int): void {
    super.undoTo(trailSize);
    this.history.undoTo(trailSize);
    this.followed = Math.min(this.followed, this.history.size);
  }

  override propagate(): boolean {
    const { history, pool } = this;
    pool.violated = undefined;
    let holds = (!this.isLearning || pool.checkRecent()) && this.propagateRows();
    for (let round = 0; holds && this.isLearning && this.followed < history.size && round < MOST_ROUNDS; round++) {
      const { trailSize } = this;
      while (holds && this.followed < history.size) holds = pool.follow(history.raised[this.followed++]);
      holds &&= this.trailSize === trailSize || this.propagateRows();
    }
    if (!holds && this.isLearning) this.learnFromPropagation();
    this.collectWork();
    return holds;
  }

  /** The least of `Σ rates·x` within these domains must be too high by `excess`. */
  learnFromProof(rates: Float64Array, excess: number): void {
    if (this.isLearning) this.keep(this.analysis.fromProof(rates, excess, this.longestNogood));
  }

  private propagateRows(): boolean {
    const holds = super.propagate();
    this.scannedRow = UNEXPLAINED;
    return holds;
  }

  private learnFromPropagation(): void {
    const { analysis, conflict, longestNogood } = this;
    const { violated } = this.pool;
    if (violated) this.keep(analysis.fromNogood(violated, longestNogood));
    else if (this.excess(conflict) !== 0)
      this.keep(analysis.fromRow(conflict, Math.sign(this.excess(conflict)), longestNogood));
  }

  private keep(nogood: Nogood | undefined): void {
    if (nogood && nogood.bounds.length > 0) this.pool.add(nogood);
    this.collectWork();
  }

  private collectWork(): void {
    this.work += this.pool.work + this.analysis.work;
    this.pool.work = 0;
    this.analysis.work = 0;
  }
}
