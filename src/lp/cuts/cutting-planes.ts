// Rounds of cuts at the root, for as long as they raise the bound. Cuts that go slack are dropped on the way, and all
// of them in the end if they slow the LP more than they tighten it.
import type { Pausing } from "../../model/pausing.js";
import { nonzeroCount, type Problem, sizeOf } from "../../model/problem.js";
import { CliqueTable } from "../../presolve/cliques.js";
import type { Box } from "../../proof/certificates.js";
import { ConfirmedLp } from "../confirmed-lp.js";
import { BASIC } from "../simplex/tableau.js";
import { type Cut, selectCuts, withCuts } from "./cut.js";
import { CutBuilder } from "./cut-builder.js";
import { LpPoint } from "./lp-point.js";
import { separateCliques, separatePaths, separateTableauRows } from "./separators.js";

const MOST_ROUNDS = 60;
const MOST_CUTS_A_ROUND = 200;
/** A round stalls if it adds less than this share to what the cuts have gained. */
const LEAST_PROGRESS = 0.005;
const MOST_STALLS = 3;
/** Cuts stay if they close this share of the gap, or of the bound where there is no incumbent. */
const LEAST_GAP_CLOSED = 0.02;

export class CuttingPlanes {
  bound = -Infinity;
  private cuts: Cut[] = [];
  private readonly uncut: ConfirmedLp;
  private readonly problem: Problem;
  private readonly cliques: CliqueTable;
  private earlierWork = 0;

  constructor(
    public lp: ConfirmedLp,
    private readonly box: Box,
  ) {
    this.uncut = lp;
    this.problem = lp.problem;
    this.cliques = new CliqueTable(lp.problem, 1e-7);
  }

  get work(): number {
    return this.earlierWork + this.lp.work + this.cliques.work;
  }

  /** Returns false if no point is left below the level. */
  *run(level: () => number): Pausing<boolean> {
    let first = NaN;
    for (let round = 0, stalls = 0; ; round++) {
      const verdict = yield* this.lp.solve(this.box, level());
      if (verdict === "infeasible" || verdict === "cutoff") return false;
      if (verdict !== "solved") {
        this.adopt(this.uncut);
        return true;
      }
      const gain = this.lp.bound - this.bound;
      this.bound = Math.max(this.bound, this.lp.bound);
      if (round === 0) first = this.bound;
      stalls = gain > LEAST_PROGRESS * (this.bound - first) + 1e-9 * Math.abs(first) ? 0 : stalls + 1;
      const found = round < MOST_ROUNDS && stalls < MOST_STALLS ? this.separate(round) : [];
      this.replaceCuts(found);
      if (found.length === 0) break;
      yield;
    }
    const gap = Math.min(level() - first, Math.abs(first) / 10);
    if (!(this.bound - first > LEAST_GAP_CLOSED * gap)) this.adopt(this.uncut);
    return true;
  }

  private separate(round: number): Cut[] {
    const { lp, problem } = this;
    const { variableCount, rowCount } = problem;
    const builder = new CutBuilder(new LpPoint(lp.problem, this.box, lp.values), 100 + variableCount / 5);
    const budget = 1e6 + 40 * sizeOf(problem);
    const found: Cut[] = [];
    separateCliques(this.cliques, lp.values, budget / 4, found);
    separatePaths(builder, rowCount, Math.floor(rowCount * ((0.618 * round) % 1)), budget, found);
    separateTableauRows(builder, lp.simplex.tableau, builder.work + budget, found);
    const chosen = selectCuts(found, variableCount, MOST_CUTS_A_ROUND, 2000 + nonzeroCount(problem) / 2);
    const entries = chosen.reduce((count, cut) => count + cut.index.length, 0);
    this.earlierWork += builder.work + 10 * sizeOf(lp.problem) + found.length * (entries >> 2);
    return chosen;
  }

  private replaceCuts(found: readonly Cut[]): void {
    const firstCut = this.problem.variableCount + this.problem.rowCount;
    const basis = this.lp.simplex.basis();
    const isKept = (j: number): boolean => j < firstCut || basis[j] !== BASIC;
    const { weight } = this.lp.simplex.tableau;
    const kept = this.cuts.filter((_, k) => isKept(firstCut + k));
    if (found.length === 0 && kept.length === this.cuts.length) return;
    this.cuts = [...kept, ...found];
    const lp = new ConfirmedLp(withCuts(this.problem, this.cuts));
    lp.follow(this.box);
    lp.simplex.loadBasis(basis.filter((_, j) => isKept(j)));
    lp.simplex.tableau.weight.set(weight.subarray(0, firstCut));
    this.adopt(lp);
  }

  private adopt(lp: ConfirmedLp): void {
    this.earlierWork += this.lp.work - (lp === this.uncut ? lp.work : 0);
    this.lp = lp;
  }
}
