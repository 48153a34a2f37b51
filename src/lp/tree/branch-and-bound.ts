// Branch and bound on our own simplex. It starts with a plain tree, which ends most small problems before cuts would
// have been found; then it cuts the root and starts again, and again on a smaller problem once the root has fixed much.

import { indicesWhere } from "../../model/indices.js";
import type { Pausing } from "../../model/pausing.js";
import { inUsualShape, type Problem, sizeOf } from "../../model/problem.js";
import { isWellScaled, restrict } from "../../presolve/presolve.js";
import { Propagator } from "../../presolve/propagator.js";
import { postsolve } from "../../presolve/undo.js";
import { pruningLevel } from "../../proof/optimality.js";
import { ConfirmedLp } from "../confirmed-lp.js";
import { CuttingPlanes } from "../cuts/cutting-planes.js";
import { Pseudocosts } from "./pseudocosts.js";
import { Tree, type TreeHost } from "./tree.js";

/** About what a few rounds of cuts cost on a small problem, most of it in compiling them. */
const PLAIN_TREE_WORK = 2e6;
/** A smaller problem is worth a new tree when this share of the integers is fixed, unless the tree is well under way. */
const RESTART_SHARE = 0.25;
const RESTART_NODES = 3000;
const PROPAGATION_TOLERANCE = 1e-7;

export class BranchAndBound {
  /** Whether every node has been closed, so that no solution is below the host's target. */
  isProved = false;
  /** Set when the relaxation is unbounded. The search then ends at the first solution. */
  ray: Float64Array | undefined;
  private lp: ConfirmedLp;
  private readonly domains: Propagator;
  private readonly integers: Int32Array;
  private cutting: CuttingPlanes | undefined;
  private tree: Tree | undefined;
  /** The search that has taken over from this one. */
  private successor: BranchAndBound | undefined;
  private earlierBound = -Infinity;
  private earlierWork = 0;

  /** `solved` is the problem's relaxation, if the caller has one to give away. */
  constructor(
    readonly problem: Problem,
    private readonly host: TreeHost,
    solved?: ConfirmedLp,
    private readonly plainTreeWork = PLAIN_TREE_WORK,
  ) {
    this.lp = solved ?? new ConfirmedLp(problem);
    this.earlierWork = solved ? -solved.work : 0;
    this.domains = new Propagator(problem, PROPAGATION_TOLERANCE);
    this.integers = indicesWhere(problem.variableCount, (j) => problem.isInteger[j] === 1);
  }

  get work(): number {
    const lpWork = this.cutting ? this.cutting.work : this.lp.work;
    return this.earlierWork + lpWork + this.domains.work + (this.successor?.work ?? 0);
  }

  /** No solution is below both this and the host's target. */
  get bound(): number {
    if (this.isProved) return Infinity;
    if (this.ray) return -Infinity;
    return Math.max(this.earlierBound, (this.successor ?? this.cutting ?? this.tree)?.bound ?? -Infinity);
  }

  /** A rough measure of progress from 0 to 1, which needs no incumbent. */
  get closedShare(): number {
    return (this.successor ?? this.tree)?.closedShare ?? 0;
  }

  *run(): Pausing {
    const { problem } = this;
    if (hasCrossedBounds(problem)) {
      this.isProved = true;
      return;
    }
    const pseudocosts = new Pseudocosts(problem.variableCount);
    const isPlain = this.integers.length === 0 || !isWellScaled(problem);
    let tree = this.plant(pseudocosts, 0);
    yield* tree.search(() => !isPlain && this.work > this.plainTreeWork);
    if (tree.ray) return yield* this.seekAnySolution(tree.ray);
    if (!tree.isExhausted) {
      tree.returnToRoot();
      if (!(yield* this.cutRoot())) {
        this.isProved = true;
        return;
      }
      const cutTree = this.plant(pseudocosts, 200 * sizeOf(problem) + 5e6);
      yield* cutTree.search(() => cutTree.fixedShare > RESTART_SHARE && cutTree.nodeCount < RESTART_NODES);
      tree = cutTree;
    }
    if (tree.isExhausted) this.isProved = tree.bound >= this.host.target();
    else yield* this.restartSmaller(tree);
  }

  private plant(pseudocosts: Pseudocosts, probingHeadStart: number): Tree {
    this.tree = new Tree(this.lp, this.domains, this.integers, pseudocosts, this.host, probingHeadStart);
    return this.tree;
  }

  /** Returns false if the cuts leave nothing below the target. */
  private *cutRoot(): Pausing<boolean> {
    this.earlierBound = this.bound;
    const cutting = new CuttingPlanes(this.lp, this.domains);
    this.cutting = cutting;
    const isOpen = yield* cutting.run(() => pruningLevel(this.problem, this.host.target()));
    this.earlierBound = this.bound;
    this.earlierWork += cutting.work - cutting.lp.work;
    this.lp = cutting.lp;
    this.cutting = undefined;
    return isOpen;
  }

  private *restartSmaller(tree: Tree): Pausing {
    const { host, domains } = this;
    const { problem } = this.lp;
    tree.returnToRoot();
    const ofIntegers = (bounds: Float64Array) => (own: number, j: number) => (problem.isInteger[j] ? bounds[j] : own);
    const lower = problem.lower.map(ofIntegers(domains.lower));
    const upper = problem.upper.map(ofIntegers(domains.upper));
    const smaller = restrict(problem, lower, upper, PROPAGATION_TOLERANCE);
    this.earlierWork += smaller?.work ?? 0;
    if (!smaller) {
      this.isProved = true;
      return;
    }
    const offer: TreeHost["offer"] = (values) => host.offer(postsolve(smaller.undo, values));
    yield* this.handOver(new BranchAndBound(smaller.problem, { target: () => host.target(), offer }, undefined, 0));
  }

  /** A ray of the relaxation is a ray of the problem too, because its data are rational. */
  private *seekAnySolution(ray: Float64Array): Pausing {
    const { host, problem } = this;
    this.ray = ray;
    const costless = inUsualShape({ ...problem, cost: new Float64Array(problem.variableCount), offset: 0 });
    const target = (): number => (host.target() < Infinity ? -Infinity : Infinity);
    yield* this.handOver(new BranchAndBound(costless, { target, offer: (values) => host.offer(values) }));
    this.isProved &&= host.target() === Infinity;
  }

  private *handOver(successor: BranchAndBound): Pausing {
    this.earlierBound = this.bound;
    this.successor = successor;
    yield* successor.run();
    this.isProved = successor.isProved;
  }
}

export function hasCrossedBounds({ lower, upper, rowLower, rowUpper }: Problem): boolean {
  const isEmpty = (uppers: Float64Array) => (least: number, k: number) =>
    least > uppers[k] || least === Infinity || uppers[k] === -Infinity;
  return lower.some(isEmpty(upper)) || rowLower.some(isEmpty(rowUpper));
}
