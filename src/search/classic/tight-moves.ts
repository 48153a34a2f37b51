// Tight and breakthrough moves. The terms of the chosen rows and the improvable variables form one pool, and only a
// sample of it is ever turned into moves. Some terms give no move (zero or tabu), so the sample is drawn a little too
// large and then thinned; neither step favours any move, so the result is a uniform sample of all the moves.
import { clamp, nonzeroCount, type Problem } from "../../model/problem.js";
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

export class SampleRequest {
  /** The share of terms that gave a move last time. */
  yield = 0.5;

  constructor(
    readonly size: number,
    readonly withBreakthroughs: boolean,
    /** When false, only undoing the previous step is barred. */
    readonly fullTabu: boolean,
  ) {}
}

/** The most terms that a pool of `mostSides` sides and the objective can hold. */
export function largestPool(problem: Problem, mostSides: number): number {
  const { start } = problem.rows;
  let longestRow = 0;
  for (let row = 0; row < problem.rowCount; row++) longestRow = Math.max(longestRow, start[row + 1] - start[row]);
  return problem.variableCount + Math.min(mostSides * longestRow, 2 * nonzeroCount(problem));
}

export class TightMoves {
  /** The sides whose terms are in the pool. */
  readonly sides: Int32Array;
  sideCount = 0;
  private readonly sampler: Sampler;
  private readonly cushion: number;
  /** Whether this pool is sampled, or taken whole. */
  private isSampled = false;
  /** A direction is open when it is allowed by `tabuHorizon` and is not `barredDirection`. */
  private tabuHorizon = 0;
  private barredDirection = -1;

  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
    mostSides: number,
  ) {
    this.sides = new Int32Array(Math.min(mostSides, 2 * state.problem.rowCount));
    this.sampler = new Sampler(state.random, candidates.variables.length);
    this.cushion = roundingCushion(state.settings.feasTolerance);
  }

  readonly chooseViolatedSides = (most: number): void => {
    const { state, sides } = this;
    const { violated } = state.rows;
    const count = Math.min(most, violated.size);
    for (let slot = 0; slot < count; slot++) {
      if (count < violated.size) violated.swap(slot, slot + state.random.below(violated.size - slot));
      sides[slot] = violated.members[slot];
    }
    this.sideCount = count;
    state.work += 8 * count;
  };

  /** Replaces the candidates with a sample of the pool's moves. */
  readonly sample = (request: SampleRequest): void => {
    const { size, withBreakthroughs, fullTabu } = request;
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
      const wanted = Math.max(1.5 * count, (size + 2 * Math.sqrt(size * (1 - request.yield)) + 2) / request.yield);
      count = wanted > LARGEST_DRAWN_SHARE * total ? total : wanted | 0;
      this.isSampled = count < total;
      if (this.isSampled) this.sampler.draw(count, total);
      this.build(count, termCount);
      request.yield = (candidates.count + 1) / (count + 1);
      state.work += 10 + (count < total ? 4 * count + (total >> 5) : 2 * count);
    } while (candidates.count < size && count < total);
    candidates.thinTo(size, state.random);
  };

  private readonly build = (count: number, termCount: number): void => {
    const { start } = this.state.problem.rows;
    this.candidates.count = 0;
    let from = 0;
    let poolStart = 0;
    for (let s = 0; s < this.sideCount; s++) {
      const row = this.sides[s] >> 1;
      const poolEnd = poolStart + start[row + 1] - start[row];
      from = this.addTightMoves(this.sides[s], from, count, poolStart, poolEnd);
      poolStart = poolEnd;
    }
    if (from < count) this.addBreakthroughMoves(from, count, termCount);
  };

  /** Uses the positions from `from` on that fall within this side's part of the pool, and returns the next one. */
  private readonly addTightMoves = (
    side: number,
    from: number,
    count: number,
    poolStart: number,
    poolEnd: number,
  ): number => {
    const { state, candidates, tabuHorizon, barredDirection, isSampled } = this;
    const { drawn } = this.sampler;
    const { variables, targets } = candidates;
    const { flips, allowedFrom, values } = state;
    const { low, high } = state.form;
    const { start, index, value } = state.problem.rows;
    const gap = state.rows.gap(side);
    const isViolated = gap > state.settings.feasTolerance;
    const sign = signOf(side);
    const toNearest = state.form.isUnsplit[side >> 1] !== 0;
    // On a violated inequality a binary's tight move is its flip, when that helps.
    const flipsWhenHelpful = isViolated && !toNearest;
    const offset = start[side >> 1] - poolStart;
    let size = candidates.count;
    let p = from;
    for (; p < count; p++) {
      const position = isSampled ? drawn[p] : p;
      if (position >= poolEnd) break;
      const k = position + offset;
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
        const coefficient = sign * value[k];
        // Most variables of a violated row already stand at the bound that it pushes them to.
        if (isViolated && values[j] === (coefficient > 0 ? low[j] : high[j])) continue;
        const target = this.tightTarget(j, coefficient, gap, toNearest);
        targets[size] = target;
        size += this.isOpen(j, target);
      }
    }
    candidates.count = size;
    return p;
  };

  private readonly addBreakthroughMoves = (from: number, count: number, poolStart: number): void => {
    const { state, candidates, tabuHorizon, barredDirection, isSampled } = this;
    const { drawn } = this.sampler;
    const { variables, targets } = candidates;
    const { flips, allowedFrom } = state;
    const { members } = state.improvable;
    const { cost } = state.problem;
    // The cushion is for rows: an integer move must really reach the objective's bound.
    const gap = state.objective.value - state.objective.bound;
    let size = candidates.count;
    for (let p = from; p < count; p++) {
      const j = members[(isSampled ? drawn[p] : p) - poolStart];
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
  };

  private tightTarget(j: number, coefficient: number, gap: number, toNearest: boolean): number {
    const { form, values, problem } = this.state;
    let delta: number;
    if (problem.isInteger[j] === 0) {
      delta = -gap / coefficient;
    } else {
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
