// Tries both values of each binary. One that propagates to a conflict is ruled out; a bound that both imply holds
// anyway; and a variable that each fixes differently follows the binary, by an equality that substitution then uses.
import type { Int } from "../model/int.js";
import { sizeOf, withParts } from "../model/problem.js";
import { Propagator } from "./propagator.js";
import { isExact } from "./round-off.js";
import type { NewRow, Workspace } from "./workspace.js";

/** Probing goes on only while it pays: a variable that it removes earns its share of this work, up to a limit. */
const WORK_FOR_ALL_VARIABLES = 60_000_000;
const MOST_WORK_PER_REMOVAL = 12_000;
const FIRST_WORK = 600_000;
const MOST_WORK = 8_000_000;

/** A prime, so that stepping by it visits every variable, and the first probes sample the whole problem. */
const STRIDE = 1_000_003;

export function probeBinaries(space: Workspace): void {
  let hasBinary = false;
  for (let j = 0; j < space.variableCount && !hasBinary; j++)
    hasBinary = space.isInteger[j] === 1 && !space.isRemoved[j] && space.upper[j] - space.lower[j] === 1;
  if (!hasBinary) return;
  const prober = new Prober(space);
  const { domains } = prober;
  const setupWork = domains.work;
  const firstWork = Math.min(200 * sizeOf(space), FIRST_WORK);
  const workPerRemoval = Math.min(WORK_FOR_ALL_VARIABLES / space.variableCount, MOST_WORK_PER_REMOVAL);

  for (let before = -1.0; prober.removals > before && !space.isInfeasible; ) {
    before = prober.removals;
    for (let step = 0, j = 0; step < space.variableCount && !space.isInfeasible; step++) {
      if (domains.work - setupWork >= Math.min(firstWork + workPerRemoval * prober.removals, MOST_WORK)) break;
      space.isInfeasible = !prober.probe(j);
      j = (j + STRIDE) % space.variableCount;
    }
  }
  space.work += domains.work;
  if (space.isInfeasible) return;
  const { lower, upper } = domains;
  for (let j = 0; j < space.variableCount; j++) {
    if (!space.isInteger[j] || !space.isOpen(j) || (lower[j] === space.lower[j] && upper[j] === space.upper[j]))
      continue;
    space.lower[j] = lower[j];
    space.upper[j] = upper[j];
    space.changes++;
    space.needsSweep ||= lower[j] === upper[j];
  }
  space.changes += prober.equalities.length;
  if (prober.equalities.length > 0) space.addRows(prober.equalities);
}

class Prober {
  readonly domains: Propagator;
  readonly equalities: NewRow[] = [];
  removals = 0.0;

  private readonly isFollower: Uint8Array;
  private readonly narrowed: Int32Array;
  /** The domains that the binary's upper value gave, for the variables whose stamp is that of this probe. */
  private readonly lowerWhenOn: Float64Array;
  private readonly upperWhenOn: Float64Array;
  private readonly stamps: Int32Array;
  private stamp = 0;

  constructor(private readonly space: Workspace) {
    const { variableCount, sideError } = space;
    const rowLower = space.rowLower.slice();
    const rowUpper = space.rowUpper.slice();
    for (let row = 0; row < space.rowCount; row++) {
      rowLower[row] -= sideError[row];
      rowUpper[row] += sideError[row];
    }
    const widened = withParts(space, space.lower, space.upper, rowLower, rowUpper, space.rows);
    this.domains = new Propagator(widened, space.tolerance);
    this.isFollower = new Uint8Array(variableCount);
    this.narrowed = this.domains.narrowed;
    this.lowerWhenOn = new Float64Array(variableCount);
    this.upperWhenOn = new Float64Array(variableCount);
    this.stamps = new Int32Array(variableCount);
  }

  /** Returns false if neither value is possible. */
  probe(j: Int): boolean {
    const { domains, space, narrowed } = this;
    const { lower, upper } = domains;
    if (!space.isInteger[j] || space.isRemoved[j] || this.isFollower[j] || upper[j] - lower[j] !== 1) return true;
    const off = lower[j];
    const mark = domains.trailSize;
    if (!domains.decide(j, off + 1, off + 1)) return this.settle(mark, j, off);
    this.stamp++;
    for (let k = domains.listNarrowedSince(mark) - 1; k > 0; k--) {
      this.stamps[narrowed[k]] = this.stamp;
      this.lowerWhenOn[narrowed[k]] = lower[narrowed[k]];
      this.upperWhenOn[narrowed[k]] = upper[narrowed[k]];
    }
    domains.undoTo(mark);
    if (!domains.decide(j, off, off)) return this.settle(mark, j, off + 1);
    const commonCount = this.compareBranches(j, mark);
    domains.undoTo(mark);
    for (let k = 0; k < commonCount; k++) {
      const other = narrowed[k];
      const least = this.lowerWhenOn[other];
      const most = this.upperWhenOn[other];
      if (least === lower[other] && most === upper[other]) continue;
      if (least === most) this.removals++;
      domains.narrow(other, least, most);
    }
    return domains.propagate();
  }

  private settle(mark: Int, j: Int, value: number): boolean {
    this.domains.undoTo(mark);
    this.removals++;
    return this.domains.decide(j, value, value);
  }

  /** Lists in `narrowed` the integers that both values narrow, with the hull of their domains; returns how many. */
  private compareBranches(j: Int, mark: Int): Int {
    const { domains, narrowed, lowerWhenOn, upperWhenOn } = this;
    const { lower, upper } = domains;
    let commonCount = 0;
    for (let k = 1, count = domains.listNarrowedSince(mark); k < count; k++) {
      const other = narrowed[k];
      if (this.stamps[other] !== this.stamp) continue;
      this.stamps[other] = 0;
      if (lower[other] === upper[other] && lowerWhenOn[other] === upperWhenOn[other]) this.follow(other, j);
      if (!this.space.isInteger[other]) continue;
      lowerWhenOn[other] = Math.min(lowerWhenOn[other], lower[other]);
      upperWhenOn[other] = Math.max(upperWhenOn[other], upper[other]);
      narrowed[commonCount++] = other;
    }
    return commonCount;
  }

  /** Called with the leader at its lower value. */
  private follow(follower: Int, leader: Int): void {
    const { lower } = this.domains;
    const step = this.lowerWhenOn[follower] - lower[follower];
    const side = lower[follower] - step * lower[leader];
    if (step === 0 || this.isFollower[follower] || Math.abs(step) + Math.abs(side) > 1e6) return;
    if (!isExact(lower[follower]) || !isExact(this.lowerWhenOn[follower])) return;
    this.isFollower[follower] = 1;
    this.removals++;
    this.equalities.push({ index: [follower, leader], value: [1, -step], lower: side, upper: side });
  }
}
