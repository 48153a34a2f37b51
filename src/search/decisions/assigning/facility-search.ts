// Searches facilities: greedy opening, then rounds of annealing over the set of open sites. Where each customer must
// have a single source, the walk prices sets with split demands, and the promising ones get their customers placed.
import type { Pausing } from "../../../model/pausing.js";
import { objectiveOf } from "../../../model/problem.js";
import type { Assignment } from "../../../structure/assignment.js";
import type { Facilities } from "../../../structure/facilities.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import type { Random } from "../../random.js";
import { coolingLength, drawExponential, HeatLadder } from "./heat.js";
import { SideRows } from "./side-rows.js";
import { SingleSourcing } from "./single-sourcing.js";
import { closedValues, openSitesOf, SiteWalk, splitSideRows } from "./site-walk.js";
import { SteppedSearch } from "./stepped-search.js";

/** The first temperature, as a share of what an open site is worth. */
const HEAT = 0.04;
/** How often the first cooling tries each site. */
const SWEEPS = 8;

export class FacilitySearch extends SteppedSearch {
  private readonly walker: SiteWalk;
  private readonly closed: Float64Array;
  /** The objective, less the walk's cost. */
  private readonly offset: number;
  private readonly sourcing: SingleSourcing | undefined;
  /** Side rows over shares, unless single sourcing sees to them, and their violation in the present state. */
  private readonly shareRows: SideRows;
  private shareViolation = 0.5;
  private record: Int32Array = new Int32Array(0);
  private recordCost = Infinity;
  private isOffered = true;

  constructor(
    form: NormalForm,
    private readonly facilities: Facilities,
    assignment: Assignment | undefined,
    random: Random,
  ) {
    super(form, random);
    this.walker = new SiteWalk(form, facilities, this);
    this.closed = closedValues(form, facilities);
    this.offset = objectiveOf(form, this.closed);
    const { ofShares } = splitSideRows(form, facilities);
    const isPlaced = assignment && (facilities.capacities || ofShares.length > 0);
    this.sourcing = isPlaced
      ? new SingleSourcing(form, facilities, assignment, this, (values) => this.offer(values))
      : undefined;
    this.shareRows = new SideRows(form, isPlaced ? new Int32Array(0) : ofShares, this);
  }

  protected *search(): Pausing {
    const { walker, facilities } = this;
    while (walker.openGreedily()) yield;
    if (walker.siting.open.size === 0) walker.exchange(this.random.below(facilities.siteCount), -1);
    this.moveTo(this.openSites());
    yield* this.cool(0, 2 * facilities.siteCount);
    const heat = HEAT * walker.siting.costPerSite();
    const ladder = new HeatLadder(this.random);
    for (let round = 0; ; round++) {
      const begin = this.work;
      // Single sources may cost much more than split demands, and then the walk must stray that far from its record.
      const gap = Math.min(this.bestObjective - this.offset - this.recordCost, heat * 2 ** round);
      const wanted = this.sourcing && gap > 3 * heat && round % 2 === 1 ? gap / 3 : heat;
      if (this.takeMove()) this.moveTo(openSitesOf(facilities, this.best));
      ladder.report(yield* this.cool(wanted * ladder.next(), facilities.siteCount * SWEEPS * coolingLength(round)));
      this.offerRecord();
      if (this.sourcing) yield* this.sourcing.run(walker, this.work - begin, () => this.bestObjective - this.offset);
    }
  }

  /** Returns the cost that it ends at. */
  private *cool(heat: number, trials: number): Pausing<number> {
    const { walker } = this;
    for (let trial = 0; trial < trials; trial++) {
      const allowance = heat * 0.1 ** (trial / trials) * drawExponential(this.random);
      const margin = allowance - 1e-11 * Math.abs(walker.cost);
      const isUneven = this.facilities.capacities !== undefined && this.random.below(8) === 0;
      if ((isUneven ? walker.tryUnevenMove(margin) : walker.tryMove(margin)) && this.keepsShareRows()) this.note();
      if (this.isOfferDue) this.offerRecord();
      yield;
    }
    return walker.violation > 0 ? Infinity : walker.cost;
  }

  /** Takes the last move back if it has added to the violation of the side rows over shares. */
  private keepsShareRows(): boolean {
    const { walker } = this;
    const violation = this.measureShareRows();
    if (violation <= this.shareViolation) {
      this.shareViolation = violation;
      return true;
    }
    walker.undo(true);
    return false;
  }

  private measureShareRows(): number {
    if (this.shareRows.count === 0) return 0;
    if (this.walker.violation > 0) return Infinity;
    this.shareRows.load(this.values());
    return this.shareRows.violation;
  }

  private moveTo(sites: ArrayLike<number>): void {
    this.walker.moveTo(sites);
    this.shareViolation = this.measureShareRows();
    this.note();
  }

  private openSites(): Int32Array {
    const { open } = this.walker.siting;
    return open.members.slice(0, open.size);
  }

  private values(): Float64Array {
    const values = this.closed.slice();
    this.walker.write(values);
    return values;
  }

  private note(): void {
    const { cost, violation } = this.walker;
    if (violation > 0 || this.shareViolation > 0) return;
    if (this.beats(cost + this.offset)) this.sourcing?.propose(this.openSites(), cost);
    if (cost >= this.recordCost - 1e-10 * Math.abs(cost)) return;
    this.record = this.openSites();
    this.recordCost = cost;
    this.isOffered = this.sourcing !== undefined;
  }

  private offerRecord(): void {
    if (this.isOffered) return;
    const here = this.openSites();
    this.isOffered = true;
    this.walker.moveTo(this.record);
    this.offer(this.values());
    this.walker.moveTo(here);
  }
}
