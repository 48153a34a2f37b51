// Good solutions that differ from each other, for the techniques that recombine them.
import type { Problem } from "../../model/problem.js";
import type { Solution } from "../../search/search.js";

const POOL_SIZE = 8;
/** Two solutions are twins if fewer than this share of the integers in use differ. Only the better one stays. */
const TWIN_SHARE = 0.04;

export class Pool {
  /** Best first. */
  readonly solutions: Solution[] = [];

  constructor(private readonly problem: Problem) {}

  /** Whether a solution with this objective could be let in. */
  hasRoomFor(objective: number): boolean {
    return objective < (this.solutions[POOL_SIZE - 1]?.objective ?? Infinity);
  }

  /** Returns whether it was let in. */
  add(solution: Solution): boolean {
    const { solutions } = this;
    if (!this.hasRoomFor(solution.objective)) return false;
    const twin = solutions.findIndex((other) => this.areTwins(solution.values, other.values));
    if (twin >= 0 && solutions[twin].objective <= solution.objective) return false;
    solutions[twin >= 0 ? twin : Math.min(solutions.length, POOL_SIZE - 1)] = solution;
    solutions.sort((a, b) => a.objective - b.objective);
    return true;
  }

  private areTwins(first: Float64Array, second: Float64Array): boolean {
    const { isInteger } = this.problem;
    let inUse = 0;
    let different = 0;
    for (let j = 0; j < first.length; j++) {
      if (!isInteger[j] || (first[j] === 0 && second[j] === 0)) continue;
      inUse++;
      if (first[j] !== second[j]) different++;
    }
    return different <= TWIN_SHARE * inUse;
  }
}
