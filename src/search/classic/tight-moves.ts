// Tight and breakthrough moves. The terms of the chosen rows and the improvable variables form one pool, and only a
// sample of it is ever turned into moves. Some terms give no move (zero or tabu), so the sample is drawn a little too
// large and then thinned; neither step favours any move, so the result is a uniform sample of all the moves.
import { clamp } from "../../model/problem.js";
import type { Candidates } from "./candidates.js";
import { signOf } from "./form.js";
import { Sampler } from "./sampler.js";
import { directionOf, type State } from "./state.js";

/** Past this share of the pool, building every move is cheaper than drawing. */
const LARGEST_DRAWN_SHARE = 0.6;

/** How far past its bound an integer move may take a row, so that 2.9999999999 steps count as 3. */
export function roundingCushion(feasTolerance: number): number {
  return Math.min(1e-9, feasTolerance / 2);
}

export class TightMoves {
  /** The sides whose terms are in the pool. */
  readonly sides: Int32Array;
  sideCount = 0;
  private readonly sampler: Sampler;
  private readonly cushion: number;
  /** The share of terms that gave a move last time. */
  private yield = 1;
  /** A direction is open when it is allowed by `tabuHorizon` and is not `barredDirection`. */
  private tabuHorizon = 0;
  private barredDirection = -1;

  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
    mostSides: number,
  ) {
    this.sides = new Int32Array(Math.min(mostSides, 2 * state.problem.rowCount));
    this.sampler = new Sampler(state.random);
    this.cushion = roundingCushion(state.settings.feasTolerance);
  }

  /** Replaces the candidates with at most `size` moves. Without `fullTabu`, only undoing the previous step is barred. */
  sample(size: number, withBreakthroughs: boolean, fullTabu: boolean): void {
    const { state, candidates, sides, sideCount } = this;
    const { objective, step, lastDirection } = state;
    const { start } = state.problem.rows;
    this.tabuHorizon = fullTabu ? step : Infinity;
    const undoIsBarred = !fullTabu && step > 1 && state.lastMoved[lastDirection] === step - 1;
    this.barredDirection = undoIsBarred ? lastDirection ^ 1 : -1;

    let termCount = 0;
    for (let s = 0; s < sideCount; s++) termCount += start[(sides[s] >> 1) + 1] - start[sides[s] >> 1];
    const offersBreakthroughs = withBreakthroughs && objective.hasSolution && !objective.isBreakthrough;
    const total = termCount + (offersBreakthroughs ? state.improvable.size : 0);
    candidates.count = 0;
    if (total === 0 || size === 0) return;

    let count = 0;
    do {
      const wanted = Math.max(1.5 * count, (size + 2 * Math.sqrt(size * (1 - this.yield)) + 2) / this.yield);
      count = wanted > LARGEST_DRAWN_SHARE * total ? total : wanted | 0;
      this.build(this.sampler.sample(count, total), count, termCount);
      this.yield = (candidates.count + 1) / (count + 1);
      state.work += 10 + (count < total ? 3 * count + (total >> 5) : count);
    } while (candidates.count < size && count < total);
    candidates.thinTo(size, state.random);
  }

  private build(positions: Int32Array, count: number, termCount: number): void {
    const { start } = this.state.problem.rows;
    this.candidates.count = 0;
    this.candidates.reserve(count);
    let from = 0;
    let poolStart = 0;
    for (let s = 0; s < this.sideCount; s++) {
      const row = this.sides[s] >> 1;
      const poolEnd = poolStart + start[row + 1] - start[row];
      from = this.addTightMoves(this.sides[s], positions, from, count, poolStart, poolEnd);
      poolStart = poolEnd;
    }
    if (from < count) this.addBreakthroughMoves(positions, from, count, termCount);
  }

  /** Uses the positions from `from` on that fall within this side's part of the pool, and returns the next one. */
  private addTightMoves(
    side: number,
    positions: Int32Array,
    from: number,
    count: number,
    poolStart: number,
    poolEnd: number,
  ): number {
    const { state, candidates, tabuHorizon, barredDirection } = this;
    const { variables, targets } = candidates;
    const { flips, allowedFrom } = state;
    const { start, index, value } = state.problem.rows;
    const gap = state.rows.gap(side);
    const sign = signOf(side);
    const toNearest = state.form.isUnsplit[side >> 1] !== 0;
    // On a violated inequality a binary's tight move is its flip, when that helps.
    const flipsWhenHelpful = gap > state.settings.feasTolerance && !toNearest;
    const offset = start[side >> 1] - poolStart;
    let size = candidates.count;
    let p = from;
    for (; p < count && positions[p] < poolEnd; p++) {
      const k = positions[p] + offset;
      const j = index[k];
      const flip = flips[j];
      variables[size] = j;
      if (flip !== 0 && flipsWhenHelpful) {
        const target = (flip + 1) >> 1;
        const direction = 2 * j + target;
        targets[size] = target;
        size +=
          +(value[k] * (sign * flip) < 0) & +(allowedFrom[direction] <= tabuHorizon) & +(direction !== barredDirection);
      } else {
        const target = this.tightTarget(j, sign * value[k], gap, toNearest);
        targets[size] = target;
        size += this.isOpen(j, target);
      }
    }
    candidates.count = size;
    return p;
  }

  private addBreakthroughMoves(positions: Int32Array, from: number, count: number, poolStart: number): void {
    const { state, candidates, tabuHorizon, barredDirection } = this;
    const { variables, targets } = candidates;
    const { flips, allowedFrom } = state;
    const { members } = state.improvable;
    const { cost } = state.problem;
    // The cushion is for rows: an integer move must really reach the objective's bound.
    const gap = state.objective.value - state.objective.bound;
    let size = candidates.count;
    for (let p = from; p < count; p++) {
      const j = members[positions[p] - poolStart];
      const flip = flips[j];
      variables[size] = j;
      if (flip !== 0) {
        const target = (flip + 1) >> 1;
        const direction = 2 * j + target;
        targets[size] = target;
        size += +(allowedFrom[direction] <= tabuHorizon) & +(direction !== barredDirection);
      } else {
        const target = this.tightTarget(j, cost[j], gap + this.cushion * state.problem.isInteger[j], false);
        targets[size] = target;
        size += this.isOpen(j, target);
      }
    }
    candidates.count = size;
  }

  private tightTarget(j: number, coefficient: number, gap: number, toNearest: boolean): number {
    const { form, values, problem } = this.state;
    let delta = -gap / coefficient;
    if (problem.isInteger[j]) {
      const size = Math.abs(coefficient);
      const steps = toNearest ? -Math.round(gap / size) : Math.floor((this.cushion - gap) / size);
      delta = steps * (2 * +(coefficient > 0) - 1);
    }
    return clamp(values[j] + delta, form.low[j], form.high[j]);
  }

  /** 1 when the move is neither zero nor tabu, else 0. */
  private isOpen(j: number, target: number): number {
    const { values, allowedFrom, settings } = this.state;
    const delta = target - values[j];
    const direction = directionOf(j, delta);
    return (
      +(Math.abs(delta) > settings.zeroTolerance) &
      +(allowedFrom[direction] <= this.tabuHorizon) &
      +(direction !== this.barredDirection)
    );
  }
}
