// One round of cuts at a solved LP: the separators add to `found`, and then the best are chosen.

import type { Int } from "../../model/int.js";
import { CliqueTable } from "../../presolve/cliques.js";
import type { Propagator } from "../../presolve/propagator.js";
import type { Simplex } from "../simplex/simplex.js";
import { CutBuilder } from "./cut-builder.js";
import { CutList } from "./cut-list.js";
import { CutPool } from "./cut-pool.js";
import { CutSelector } from "./cut-selector.js";
import { separateImplications } from "./implications.js";
import { LpPoint } from "./lp-point.js";
import { separateCliques, separatePaths, separateTableauRows } from "./separators.js";

export class Separation {
  private readonly found = new CutList();
  readonly chosen = new CutList();
  readonly builder: CutBuilder;
  private readonly cliques: CliqueTable;
  private readonly pool = new CutPool();
  private readonly selector: CutSelector;
  private roundCount = 0;

  /** The domains are those of the problem without cuts. */
  constructor(
    private readonly domains: Propagator,
    simplex: Simplex,
  ) {
    const { variableCount } = domains.problem;
    this.cliques = new CliqueTable(domains.problem, 1e-7);
    this.selector = new CutSelector(variableCount);
    this.builder = new CutBuilder(new LpPoint(simplex.problem, domains, simplex.values), this.found);
  }

  /** Without that of the LP and the domains. */
  get work(): number {
    return this.builder.work + this.cliques.work + this.pool.work + this.selector.work;
  }

  /** `budget` is the work that each kind of cut may take. */
  begin(simplex: Simplex, budget: number, isRoot: boolean): void {
    const { builder, domains, found } = this;
    const { rowCount } = domains.problem;
    found.clear();
    builder.moveTo(new LpPoint(simplex.problem, domains, simplex.values));
    if (isRoot) separateCliques(this.cliques, simplex.values, budget / 4, found);
    if (isRoot) separateImplications(domains, simplex.values, budget / 4, found);
    separatePaths(builder, rowCount, (rowCount * ((0.618 * this.roundCount++) % 1)) | 0, builder.work + budget);
    separateTableauRows(builder, simplex.tableau, builder.work + budget);
  }

  /** Only the root's cuts hold for the whole problem, and so go into the pool. */
  choose(simplex: Simplex, mostCuts: Int, mostEntries: Int, isRoot: boolean): void {
    const { found, pool } = this;
    const newCount = found.count;
    pool.addViolatedTo(found, simplex.values);
    if (isRoot) pool.add(found, newCount);
    this.selector.select(found, simplex.values, mostCuts, mostEntries, this.chosen);
  }
}
