// The five built-in neighbourhoods. Each fills the candidate list; none scores or moves.
import { indicesWhere } from "../../model/indices.js";
import { clamp } from "../../model/problem.js";
import type { Candidates } from "./candidates.js";
import type { BuiltInNeighbor } from "./contexts.js";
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
      return new SampledVariables(state, candidates, state.form.binaries.slice(), moves, name);
    case "easy":
      return new SampledVariables(state, candidates, state.form.nonFixed.slice(), moves, name);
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

/** Moves of variables sampled from a pool. */
class SampledVariables implements Neighborhood {
  constructor(
    private readonly state: State,
    private readonly candidates: Candidates,
    /** Shuffled in place. */
    private readonly pool: Int32Array,
    private readonly variableCount: number,
    private readonly kind: "flip" | "easy",
  ) {}

  offer(): void {
    const { state, pool } = this;
    const count = Math.min(this.variableCount, pool.length);
    for (let slot = 0; slot < count; slot++) {
      const j = drawInto(pool, slot, state.random);
      if (this.kind === "flip") this.add(j, 1 - state.values[j]);
      else this.addEasyMoves(j);
    }
    state.work += 8 * count;
  }

  /** To the value nearest 0, to a bound beyond 0, and to the midpoint. */
  private addEasyMoves(j: number): void {
    const { form, problem } = this.state;
    const low = form.low[j];
    const high = form.high[j];
    const hasLower = form.lower[j] > -Infinity;
    const hasUpper = form.upper[j] < Infinity;
    this.add(j, clamp(0, low, high));
    if (hasLower && low < 0) this.add(j, low);
    if (hasUpper && high > 0) this.add(j, high);
    if (hasLower && hasUpper && !problem.isInteger[j]) this.add(j, low / 2 + high / 2);
  }

  private add(j: number, target: number): void {
    const { state } = this;
    const delta = target - state.values[j];
    if (Math.abs(delta) > state.settings.zeroTolerance && !state.isTabu(j, delta)) this.candidates.add(j, target);
  }
}
