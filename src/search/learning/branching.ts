// What to decide next: the integer that took most part in recent conflicts, at the value that it last had.

import { sortedIndices } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";
import { GainHeap } from "../gain-heap.js";
import type { Trail } from "./trail.js";

const DECAY = 0.95;
const LARGEST_ACTIVITY = 1e100;

export class Branching {
  /** The value that each variable is steered to. */
  readonly phases: Float64Array;
  work = 0.0;
  private readonly heap: GainHeap;
  private readonly ranks: Float64Array;
  private increment = 1.5;
  /** Continuous variables come after all integers, the dearest first; those before `nextContinuous` are fixed. */
  private readonly continuous: Int32Array;
  private nextContinuous = 0;

  constructor(
    private readonly problem: Problem,
    private readonly trail: Trail,
  ) {
    this.phases = new Float64Array(problem.variableCount);
    this.ranks = new Float64Array(problem.variableCount);
    this.heap = new GainHeap(problem.variableCount);
    const keys = new Float64Array(problem.variableCount);
    let continuousCount = 0;
    for (let j = 0; j < keys.length; j++) {
      keys[j] = problem.isInteger[j] ? 1 : -Math.abs(problem.cost[j]);
      continuousCount += 1 - problem.isInteger[j];
    }
    const order = sortedIndices(keys);
    this.continuous = order.slice(0, continuousCount);
    this.reorder(order.slice(continuousCount));
  }

  /** At level 0: forgets the conflicts so far. Until there are new ones, integers are decided in this order. */
  reorder(order: Int32Array): void {
    this.increment = 1;
    for (let rank = 0; rank < order.length; rank++) {
      this.ranks[order[rank]] = rank;
      if (this.problem.isInteger[order[rank]]) this.heap.set(order[rank], 0, rank);
    }
    this.work += 20 * order.length;
  }

  /**
   * Steers to a solution, but each variable with a cost to its cheaper end. The search then gives up only what conflicts
   * make it, and often lands far below the objective's limit (Nadel's polarity rule for MaxSAT).
   */
  aimBelow(solution: Float64Array): void {
    const { phases } = this;
    const { cost } = this.problem;
    for (let j = 0; j < phases.length; j++) phases[j] = cost[j] === 0 ? solution[j] : -cost[j] * Infinity;
    this.work += phases.length;
  }

  bump(j: Int): void {
    const { heap } = this;
    if (heap.has(j)) heap.set(j, heap.gains[j] + this.increment, this.ranks[j]);
    else heap.gains[j] += this.increment;
  }

  decay(): void {
    this.increment /= DECAY;
    if (this.increment < LARGEST_ACTIVITY) return;
    const { gains } = this.heap;
    for (let j = 0; j < gains.length; j++) gains[j] /= LARGEST_ACTIVITY;
    this.increment /= LARGEST_ACTIVITY;
  }

  /** Call before the trail is undone to `level`. */
  undoTo(level: Int): void {
    const { heap, phases, ranks, trail } = this;
    const { raised, bounds } = trail;
    const { isInteger } = this.problem;
    for (let entry = trail.levelStarts[level + 1]; entry < trail.size; entry++) {
      const j = raised[entry] >> 1;
      if (!isInteger[j]) continue;
      if (bounds[2 * j] + bounds[2 * j + 1] === 0) phases[j] = bounds[2 * j];
      if (!heap.has(j)) heap.set(j, heap.gains[j], ranks[j]);
    }
    this.nextContinuous = 0;
  }

  /** Returns false if every integer is fixed. */
  decideInteger(): boolean {
    const { heap, trail } = this;
    while (heap.size > 0 && trail.width(2 * heap.top) === 0) {
      heap.remove(heap.top);
      this.work += 30;
    }
    if (heap.size > 0) this.steer(heap.top, this.phases[heap.top]);
    return heap.size > 0;
  }

  /** Returns false if every variable is fixed. */
  decideContinuous(): boolean {
    const { continuous, trail } = this;
    for (; this.nextContinuous < continuous.length; this.nextContinuous++) {
      const j = continuous[this.nextContinuous];
      this.work++;
      if (trail.width(2 * j) <= 0) continue;
      const cost = this.problem.cost[j];
      this.steer(j, cost === 0 ? 0 : -cost * Infinity);
      return true;
    }
    return false;
  }

  /** A value inside the domain takes two decisions. */
  private steer(j: Int, value: number): void {
    const { trail } = this;
    const lower = trail.bounds[2 * j];
    if (value <= lower) trail.decide(2 * j + 1, -lower);
    else trail.decide(2 * j, Math.min(value, -trail.bounds[2 * j + 1]));
  }
}
