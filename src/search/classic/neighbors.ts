// The five built-in neighbourhoods. Each fills the candidate list; none scores or moves.
import { clamp } from "../../model/problem.js";
import type { Candidates } from "./candidates.js";
import type { BuiltInNeighbor } from "./contexts.js";
import { indicesWhere } from "./index-set.js";
import { drawInto } from "./sampler.js";
import type { State } from "./state.js";
import { SampleRequest, type TightMoves } from "./tight-moves.js";

export interface Neighborhood {
  /** Adds to an empty candidate list. */
  offer(): void;
}

export function builtInNeighborhood(
  { name, rows, moves }: Required<BuiltInNeighbor>,
  state: State,
  candidates: Candidates,
  tightMoves: TightMoves,
): Neighborhood {
  switch (name) {
    case "unsat_mtm_bm":
      return new ViolatedRows(tightMoves, rows, new SampleRequest(rows > 0 ? moves : 0, true, true));
    case "unsat_mtm_bm_random":
      return new ViolatedRows(tightMoves, 1, new SampleRequest(moves, true, false));
    case "sat_mtm":
      return new SatisfiedRows(state, tightMoves, rows, new SampleRequest(moves, false, true));
    case "flip":
      return new Flips(state, candidates, moves);
    case "easy":
      return new EasyMoves(state, candidates, moves);
  }
}

/** Tight moves on sampled violated rows, and breakthrough moves. */
class ViolatedRows implements Neighborhood {
  constructor(
    private readonly tightMoves: TightMoves,
    private readonly rowCount: number,
    private readonly request: SampleRequest,
  ) {}

  offer(): void {
    const { tightMoves } = this;
    tightMoves.chooseViolatedSides(this.rowCount);
    tightMoves.sample(this.request);
  }
}

/** Once a solution is known, tight moves on sampled satisfied inequalities. */
class SatisfiedRows implements Neighborhood {
  private readonly inequalities: Int32Array;

  constructor(
    private readonly state: State,
    private readonly tightMoves: TightMoves,
    private readonly rowCount: number,
    private readonly request: SampleRequest,
  ) {
    const { form, problem } = state;
    this.inequalities = indicesWhere(2 * problem.rowCount, (side) => form.isLive(side) && !form.isUnsplit[side >> 1]);
  }

  offer(): void {
    const { tightMoves, state, inequalities } = this;
    if (!state.objective.hasSolution) return;
    let count = 0;
    for (let slot = 0; slot < inequalities.length && count < this.rowCount; slot++) {
      const side = drawInto(inequalities, slot, state.random);
      if (!state.rows.violated.has(side)) tightMoves.sides[count++] = side;
      state.work += 8;
    }
    tightMoves.sideCount = count;
    tightMoves.sample(this.request);
  }
}

class Flips implements Neighborhood {
  private readonly binaries: Int32Array;

  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
    private readonly variableCount: number,
  ) {
    this.binaries = state.form.binaries.slice();
  }

  offer(): void {
    const { state, binaries } = this;
    const count = Math.min(this.variableCount, binaries.length);
    for (let slot = 0; slot < count; slot++) {
      const j = drawInto(binaries, slot, state.random);
      if (!state.isTabu(j, state.flips[j])) this.candidates.add(j, 1 - state.values[j]);
    }
    state.work += 4 * count;
  }
}

/** Moves to the value nearest 0, to a bound beyond 0, and to the midpoint. */
class EasyMoves implements Neighborhood {
  private readonly variables: Int32Array;

  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
    private readonly variableCount: number,
  ) {
    this.variables = state.form.nonFixed.slice();
  }

  offer(): void {
    const { state, variables } = this;
    const { lower, upper, low, high } = state.form;
    const count = Math.min(this.variableCount, variables.length);
    for (let slot = 0; slot < count; slot++) {
      const j = drawInto(variables, slot, state.random);
      const hasLower = lower[j] > -Infinity;
      const hasUpper = upper[j] < Infinity;
      this.add(j, clamp(0, low[j], high[j]));
      if (hasLower && low[j] < 0) this.add(j, low[j]);
      if (hasUpper && high[j] > 0) this.add(j, high[j]);
      if (hasLower && hasUpper && !state.problem.isInteger[j]) this.add(j, low[j] / 2 + high[j] / 2);
    }
    state.work += 8 * count;
  }

  private add(j: number, target: number): void {
    const { state } = this;
    const delta = target - state.values[j];
    if (Math.abs(delta) > state.settings.zeroTolerance && !state.isTabu(j, delta)) this.candidates.add(j, target);
  }
}
