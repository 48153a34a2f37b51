// For a few dense rows that leave little room, such as sums that must come out exactly. Neither moves nor branching get
// near their solutions, but in a reduced basis of the integers' lattice those lie a few steps from the centre.
import { analyticCenter } from "../lp/barrier/analytic-center.js";
import { fixing } from "../lp/completion.js";
import { ConfirmedLp } from "../lp/confirmed-lp.js";
import type { Task } from "../lp/highs/job.js";
import type { Pausing } from "../model/pausing.js";
import { integerCount } from "../model/problem.js";
import { type Presolved, restrict } from "../presolve/presolve.js";
import { postsolve } from "../presolve/undo.js";
import { LatticeSearch } from "../search/lattice/lattice-search.js";
import { cutoffBelow } from "../search/objective.js";
import type { Context } from "./context.js";
import { freeing, integersOf } from "./neighborhoods/freeing.js";
import { withCutoff } from "./shared/cutoff-row.js";
import { countingLp, countLp, forkRandom } from "./shared/effort.js";
import { inRounds } from "./shared/rounds.js";
import type { Technique } from "./technique.js";

const NAME = "lattice";
/** The listing grows exponentially with the free integers. The others are held. */
const FIRST_FREE = 30;
const MOST_FREE = 80;
const GROWTH = 1.15;
/** Of rows and continuous variables together, as the vectors are dense. */
const MOST_OTHER_LINES = 150;
/** In bits for each integer. Under looser rows most near points are solutions, and other searches find better ones. */
const LEAST_TIGHTNESS = 0.4;
/** The room at the centre understates that of a variable which several rows hold alike, so the rounds try each. */
const STRETCHES = [1, 0.7, 1.4, 0.5];
/** For a first solution, or where all integers can be free, rounds are hurried until this many in a row have failed. */
const HURRIED_ROUNDS = 30;
/** With no incumbent to change the problem, the first reduction serves this many listings. */
const BASES_WHILE_SEEKING = 4;

/** `open`: another basis may give further points. */
type Outcome = "loose" | "exhausted" | "open";

export const lattice: Technique = {
  name: NAME,
  family: "walk",
  problem: "presolved",
  passes: 10,
  start(context) {
    const { problem } = context;
    const count = integerCount(problem);
    if (count === 0 || problem.rowCount + problem.variableCount - count > MOST_OTHER_LINES) return undefined;
    const rounds = new LatticeRounds(context);
    return {
      ...inRounds(
        (round) => rounds.round(STRETCHES[(round + context.lane) % STRETCHES.length]),
        () => rounds.isReady,
      ),
      isUrgent: () => rounds.isUrgent,
    };
  },
};

class LatticeRounds {
  private free = FIRST_FREE;
  private readonly mostFree: number;
  private isTight = false;
  /** The rounds that have failed to beat this objective, and those of them that left nothing for another to find. */
  private failures = { objective: NaN, count: 0, final: 0 };

  constructor(private readonly context: Context) {
    this.mostFree = Math.min(MOST_FREE, integerCount(context.problem));
  }

  get isReady(): boolean {
    const { context, failures } = this;
    const isSpent = failures.objective === context.objective && failures.final >= STRETCHES.length;
    return !isSpent && (context.hasSolution || context.nearMiss !== undefined);
  }

  get isUrgent(): boolean {
    const { context, failures, isTight } = this;
    const isFresh = failures.objective !== context.objective || failures.count < HURRIED_ROUNDS;
    return isTight && isFresh && (!context.hasSolution || integersOf(context.problem).length <= MOST_FREE);
  }

  *round(stretch: number): Task {
    const { context } = this;
    const { objective } = context;
    if (this.failures.objective !== objective) this.failures = { objective, count: 0, final: 0 };
    const part = this.freePart();
    const outcome = part && !part.hasRay ? yield* this.search(part, stretch) : "exhausted";
    if (context.objective < objective) return;
    this.failures.count++;
    if (outcome !== "loose" && this.free < this.mostFree)
      this.free = Math.min(this.mostFree, Math.ceil(GROWTH * this.free));
    else if (outcome !== "open") this.failures.final++;
  }

  /** Holds all integers but those that are cheap to move. */
  private freePart(): Presolved | undefined {
    const { context } = this;
    const { problem, relaxation, random } = context;
    const start = (context.best ?? context.nearMiss)?.values;
    if (!start) return undefined;
    const integers = integersOf(problem);
    const priceOf = (j: number): number => Math.abs(relaxation?.reducedCosts[j] ?? 0) * random.float();
    const { lower, upper } = freeing(context, start, integers, this.free / integers.length, priceOf);
    const part = restrict(problem, lower, upper, context.tolerance);
    context.count(part?.work ?? context.size, 1);
    return part;
  }

  private *search({ problem, undo }: Presolved, stretch: number): Task<Outcome> {
    const { context } = this;
    const region = context.hasSolution ? withCutoff(problem, cutoffBelow(problem, context.objective)) : problem;
    const { values: center, work } = analyticCenter(region);
    countLp(context, work);
    if (!center || integerCount(problem) === 0) return "exhausted";
    const search = new LatticeSearch(region, center, stretch, forkRandom(context));
    this.isTight = (yield* countingLp(context, search, search.reduce())) === true && search.tightness > LEAST_TIGHTNESS;
    if (!this.isTight) return "loose";
    const lp = new ConfirmedLp(problem);
    function* complete(values: Float64Array): Pausing {
      const before = lp.work;
      const verdict = yield* lp.solve(
        fixing(problem, values, (j) => problem.isInteger[j] === 1),
        context.objective,
      );
      countLp(context, lp.work - before);
      if (verdict === "solved") context.submit(postsolve(undo, lp.values), NAME);
    }
    let bases = 0;
    do {
      if (!(yield* countingLp(context, search, search.listOnNewBasis(complete)))) return "exhausted";
    } while (++bases < BASES_WHILE_SEEKING && !context.hasSolution && this.free >= this.mostFree);
    return "open";
  }
}
