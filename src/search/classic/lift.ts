// Lift moves: at a feasible point, an objective variable goes as far as its rows and bounds allow.
//
// Each variable watches the side that stops it. Its lift can grow only when that side loosens or it moves itself, so
// only then is it worked out again. A lift may shrink unseen: the heap holds upper bounds, and its top is confirmed.
import { clamp } from "../../model/problem.js";
import { GainHeap } from "../gain-heap.js";
import { IndexSet } from "../index-set.js";
import type { Candidates } from "./candidates.js";
import { tightenedSide } from "./form.js";
import type { State } from "./state.js";
import { roundingCushion } from "./tight-moves.js";
import { WatchLists } from "./watch-lists.js";

export class Lifts {
  private readonly heap: GainHeap;
  private readonly watches: WatchLists;
  /** The gap of the watched side at or above which the variable's lift cannot have grown. */
  private readonly holdingGap: Float64Array;
  private readonly loosened: IndexSet;
  private readonly cushion: number;
  private rebuildsSeen = -1;
  /** The results of `measure`. The gain is 0 for no move, and the side is -1 when a bound stops the move. */
  private target = 0;
  private gain = 0;
  private stoppingSide = -1;
  private stoppingSize = 0;

  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
  ) {
    const { variableCount, rowCount } = state.problem;
    this.heap = new GainHeap(variableCount);
    this.watches = new WatchLists(variableCount, 2 * rowCount);
    this.holdingGap = new Float64Array(variableCount);
    this.loosened = new IndexSet(2 * rowCount);
    this.cushion = roundingCushion(state.settings.feasTolerance);
  }

  /** Chooses the best lift, if there is one. */
  readonly pick = (): boolean => {
    const { heap } = this;
    this.catchUp();
    while (heap.size > 0) {
      const j = heap.top;
      this.measure(j, false);
      if (this.gain >= heap.gains[j]) {
        this.candidates.choose(j, this.target);
        return true;
      }
      this.file(j);
    }
    return false;
  };

  /** Replaces the candidates with every lift, found by a full scan. */
  list(ignoreEqualities: boolean): void {
    const { candidates } = this;
    const { improvable, form } = this.state;
    candidates.count = 0;
    for (let k = 0; k < improvable.size; k++) {
      const j = improvable.members[k];
      this.measure(j, ignoreEqualities);
      const isEndless = this.stoppingSide < 0 && !Number.isFinite(form.preferredBound(j));
      if (this.gain > 0 && !isEndless) candidates.add(j, this.target);
    }
  }

  /** Chooses the best of the listed lifts, if there are any. */
  pickListed(): boolean {
    const { candidates, state } = this;
    let bestGain = 0;
    let bestRank = Infinity;
    for (let c = 0; c < candidates.count; c++) {
      const j = candidates.variables[c];
      const gain = state.problem.cost[j] * (state.values[j] - candidates.targets[c]);
      if (gain < bestGain) continue;
      const rank = this.rank(j);
      if (gain === bestGain && rank >= bestRank) continue;
      bestGain = gain;
      bestRank = rank;
      candidates.choose(j, candidates.targets[c]);
    }
    return candidates.count > 0;
  }

  private rank(j: number): number {
    const { state } = this;
    return state.settings.liftScoring === "lift_age" ? state.age(j) : state.random.float();
  }

  private readonly catchUp = (): void => {
    const { state } = this;
    const { lifted, values, problem, improvable } = state;
    if (this.rebuildsSeen !== state.rebuilds) {
      this.rebuildsSeen = state.rebuilds;
      lifted.markAllMoved();
    }
    const { start } = problem.columns;
    const { members, size } = lifted.moved;
    let entryCount = 0;
    for (let k = 0; k < size; k++) {
      const j = members[k];
      if (values[j] !== lifted.values[j]) entryCount += start[j + 1] - start[j];
      if (problem.cost[j] === 0) continue;
      this.measure(j, false);
      this.file(j);
    }
    // Visit the watchers through the sides that loosened, unless visiting them all is shorter.
    if (entryCount < improvable.size) this.reviewLoosenedSides();
    else for (let k = 0; k < improvable.size; k++) this.review(improvable.members[k]);
    state.work += 4 * size + Math.min(entryCount, improvable.size);
    lifted.catchUp(values);
  };

  private readonly reviewLoosenedSides = (): void => {
    const { state, loosened } = this;
    const { lifted, values } = state;
    const { start, index, value } = state.problem.columns;
    const { first, next } = this.watches;
    for (let m = 0; m < lifted.moved.size; m++) {
      const j = lifted.moved.members[m];
      const delta = values[j] - lifted.values[j];
      if (delta === 0) continue;
      for (let k = start[j], end = start[j + 1]; k < end; k++) {
        const side = tightenedSide(index[k], value[k] * delta) ^ 1;
        if (first[side] >= 0) loosened.add(side);
      }
    }
    let visited = 0;
    for (let s = 0; s < loosened.size; s++) {
      for (let j = first[loosened.members[s]]; j >= 0; visited++) {
        const following = next[j];
        this.review(j);
        j = following;
      }
    }
    state.work += 2 * visited;
    loosened.clear();
  };

  private readonly review = (j: number): void => {
    const side = this.watches.watched[j];
    if (side < 0 || this.state.rows.gap(side) >= this.holdingGap[j]) return;
    this.measure(j, false);
    this.file(j);
  };

  /** Enters the results of `measure` in the heap and the watch lists. */
  private readonly file = (j: number): void => {
    const { state, heap, gain, stoppingSide } = this;
    if (gain > 0) heap.set(j, gain, this.rank(j));
    else heap.remove(j);
    this.watches.watch(j, stoppingSide);
    if (stoppingSide < 0) return;
    const gap = state.rows.gap(stoppingSide);
    // An integer stays stuck until the side has room for nearly a whole step.
    const isStuckInteger = gain === 0 && state.problem.isInteger[j];
    this.holdingGap[j] = isStuckInteger ? Math.min(gap, 2 * this.cushion - 0.999999 * this.stoppingSize) : gap;
    state.work += gain > 0 ? 20 : 4;
  };

  private readonly measure = (j: number, ignoreEqualities: boolean): void => {
    const { state, cushion } = this;
    const { form, problem } = state;
    const { sides } = state.rows;
    const { start, index, value } = problem.columns;
    const { zeroTolerance } = state.settings;
    const isInteger = problem.isInteger[j] !== 0;
    const direction = problem.cost[j] > 0 ? -1 : 1;
    const current = state.values[j];
    const bound = direction < 0 ? form.low[j] : form.high[j];
    const allowance = isInteger ? cushion : 0;
    let room = Math.abs(bound - current);
    let stoppingSide = -1;
    let k = start[j];
    for (const end = start[j + 1]; k < end && room > zeroTolerance; k++) {
      const row = index[k];
      const side = tightenedSide(row, direction * value[k]);
      const size = Math.abs(value[k]);
      const slack = form.hasUnsplit && form.isUnsplit[row] ? 0 : allowance - sides[2 * side];
      if (slack >= room * size || (ignoreEqualities && form.isEqualityRow[row])) continue;
      room = Math.min(room, isInteger ? Math.floor(slack / size) : slack / size);
      stoppingSide = side;
      this.stoppingSize = size;
    }
    state.work += 6 + k - start[j];
    this.stoppingSide = stoppingSide;
    this.target = stoppingSide < 0 ? bound : clamp(current + direction * room, form.low[j], form.high[j]);
    this.gain = room > zeroTolerance ? problem.cost[j] * (current - this.target) : 0;
  };
}
