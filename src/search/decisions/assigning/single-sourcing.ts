// Gives each customer a single source. It keeps the sets of open sites that are cheapest with split demands, and
// places the customers on them: briefly on each new set, and at length on those that have done best.
import type { Pausing } from "../../../model/pausing.js";
import type { Assignment } from "../../../structure/assignment.js";
import type { Facilities } from "../../../structure/facilities.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import { UNPLACED } from "./placement.js";
import { Placer } from "./placer.js";
import type { SiteWalk } from "./site-walk.js";
import type { Effort } from "./stepped-search.js";

/** Of the first placement on a set of sites. Each later one takes twice as long. */
const WORK_PER_CUSTOMER = 4000;
const MOST_WAITING = 400;

interface Candidate {
  readonly sites: Int32Array;
  /** The cost with split demands. */
  readonly bound: number;
  /** The best found with single sources. */
  objective: number;
  tries: number;
}

export class SingleSourcing {
  private readonly placer: Placer;
  private readonly seen = new Set<string>();
  private waiting: Candidate[] = [];
  private tried: Candidate[] = [];

  /** `offer` returns the objective of feasible values, else Infinity. */
  constructor(
    form: NormalForm,
    private readonly facilities: Facilities,
    private readonly assignment: Assignment,
    private readonly effort: Effort,
    private readonly offer: (values: Float64Array) => number,
  ) {
    this.placer = new Placer(form, assignment, effort);
  }

  propose(sites: Int32Array, bound: number): void {
    const key = sites.sort().join();
    this.effort.work += 20 * sites.length;
    if (this.seen.has(key)) return;
    this.seen.add(key);
    if (this.waiting.push({ sites, bound, objective: Infinity, tries: 0 }) < 2 * MOST_WAITING) return;
    for (const dropped of this.waiting.sort((a, b) => a.bound - b.bound).splice(MOST_WAITING))
      this.seen.delete(dropped.sites.join());
  }

  /** `toBeat` gives the best solution's cost, in the terms of the bounds. The walk is left at some candidate. */
  *run(walker: SiteWalk, work: number, toBeat: () => number): Pausing {
    const { effort } = this;
    this.waiting.sort((a, b) => b.bound - a.bound);
    for (const end = effort.work + 2 * work; effort.work < end; ) {
      const candidate = this.waiting.pop();
      if (!candidate || candidate.bound >= toBeat()) break;
      this.tried.push(candidate);
      yield* this.place(walker, candidate, toBeat);
    }
    this.waiting = this.waiting.filter(({ bound }) => bound < toBeat());
    this.tried = this.tried.filter(({ bound }) => bound < toBeat());
    this.tried.sort((a, b) => a.objective - b.objective || a.bound - b.bound);
    const end = effort.work + work;
    // The second best gets half the work of the best, the third a third, and so on.
    while (effort.work < end && this.tried.length > 0) {
      let rank = 0;
      const spent = (k: number): number => (k + 1) * 2 ** this.tried[k].tries;
      for (let k = 1; k < this.tried.length; k++) if (spent(k) < spent(rank)) rank = k;
      yield* this.place(walker, this.tried[rank], toBeat);
    }
  }

  private *place(walker: SiteWalk, candidate: Candidate, toBeat: () => number): Pausing {
    const { placer } = this;
    const { switches, openValues, shares, customerCount } = this.facilities;
    const { optionOf, groupOf, groupCount } = this.assignment.choices;
    const work = WORK_PER_CUSTOMER * customerCount * 2 ** Math.min(candidate.tries++, 8);
    for (const [site, j] of switches.entries()) placer.held[j] = 1 - openValues[site];
    for (const site of candidate.sites) placer.held[switches[site]] = openValues[site];
    const restriction = placer.restrict(switches);
    yield;
    if (!restriction) return;
    const chosen = new Int32Array(groupCount).fill(UNPLACED);
    walker.moveTo(candidate.sites);
    walker.forEachShare((cell, share) => {
      if (share > 0.5 && shares[cell] >= 0) chosen[groupOf[optionOf[shares[cell]]]] = optionOf[shares[cell]];
    });
    const annealing = yield* placer.startAnnealing(restriction, chosen, yield* placer.multipliers(restriction));
    yield* annealing.run(work, candidate.tries > 1 ? 4 ** this.effort.random.float() : 1);
    let placed: Int32Array = annealing.best;
    if (annealing.bestCost === Infinity) {
      const repair = yield* placer.startRepair(restriction, annealing.placement.chosen);
      if (!(yield* repair.run(toBeat() === Infinity ? 4 * work : work / 2))) return;
      placed = repair.placement.chosen;
    }
    candidate.objective = Math.min(candidate.objective, this.offer(placer.valuesOf(placed)));
  }
}
