// A local search on the integers, in which one warm simplex keeps the continuous variables at their best.
import type { Pausing } from "../../model/pausing.js";
import type { Problem } from "../../model/problem.js";
import { leastGain } from "../objective.js";
import type { Random } from "../random.js";
import { DiveMoves } from "./dive-moves.js";
import { FlipMoves } from "./flip-moves.js";
import type { FlipKind } from "./flips.js";
import { HeldLp } from "./held-lp.js";
import type { PivotTactics } from "./tactics.js";

export class PivotSearch {
  readonly lp: HeldLp;
  private readonly dives: DiveMoves;
  /** Each is made when first drawn, which on a problem of integers alone is never. */
  private readonly flips: Partial<Record<FlipKind, FlipMoves>> = {};

  constructor(
    problem: Problem,
    private readonly random: Random,
    private readonly tactics: PivotTactics,
  ) {
    this.lp = new HeldLp(problem);
    this.dives = new DiveMoves(this.lp, random);
  }

  get work(): number {
    return this.lp.work + this.dives.work + (this.flips.feasible?.work ?? 0) + (this.flips.forcing?.work ?? 0);
  }

  /** Takes a move that does not raise the objective, if it finds one. Returns whether the objective fell. */
  *move(): Pausing<boolean> {
    const { lp, work } = this;
    const { objective } = lp;
    const roundOff = leastGain(objective) + 1e-9;
    const tactic = this.tactics.draw(this.random);
    const isFound = yield* typeof tactic === "string"
      ? this.flipsOf(tactic).attempt(roundOff)
      : this.dives.attempt(tactic, roundOff);
    if (isFound) lp.keep();
    else lp.takeBack();
    const gain = objective - lp.objective > roundOff ? objective - lp.objective : 0;
    this.tactics.record(tactic, this.work - work, isFound ? gain : undefined);
    return gain > 0;
  }

  private flipsOf(kind: FlipKind): FlipMoves {
    this.flips[kind] ??= new FlipMoves(this.lp, kind, this.random);
    return this.flips[kind];
  }
}
