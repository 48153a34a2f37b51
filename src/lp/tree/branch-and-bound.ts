// Branch and bound on our own simplex. It starts with a plain tree, which ends most small problems before cuts would
// have been found; then it cuts the root and starts again, and again on a smaller problem once the root has fixed much.
import { kernel } from "../../kernels/scope.js";
import { indicesWhere } from "../../model/indices.js";
import type { Pausing } from "../../model/pausing.js";
import { inUsualShape, type Problem, sizeOf } from "../../model/problem.js";
import { restrict } from "../../presolve/presolve.js";
import { keptValues, postsolve } from "../../presolve/undo.js";
import { isWellScaled } from "../../presolve/well-scaled.js";
import { ConfirmedLp } from "../confirmed-lp.js";
import { CutLp } from "../cuts/cut-lp.js";
import { CuttingPlanes, type Fixing } from "../cuts/cutting-planes.js";
import { LearningDomains } from "./conflicts/learning-domains.js";
import { fixedShare } from "./fixed-share.js";
import { Incumbent, type TreeHost } from "./incumbent.js";
import { Pseudocosts } from "./pseudocosts.js";
import { PricedBound } from "./reduced-cost-fixing.js";
import { type Ground, Tree, type TreeEffort } from "./tree.js";

/** The plain tree gets about what a few rounds of cuts cost on a small problem. */
export const FOR_PROOF: TreeEffort = { plainTreeWork: 2e6, probingShare: 0.4, divingShare: 0.3 };
/** For a search that will be cut off within a few nodes, before cuts or careful branching could pay. */
export const HASTY: TreeEffort = { plainTreeWork: Infinity, probingShare: 0, divingShare: 3 };
/** A smaller problem is worth a new tree when this share of the integers is fixed, unless the tree is well under way. */
const RESTART_SHARE = 0.25;
const RESTART_NODES = 3000;
/** Before the tree has begun there is less to lose. At twice this, further cuts are left to the smaller problem. */
const ROOT_RESTART_SHARE = 0.15;
const PROPAGATION_TOLERANCE = 1e-7;

export class BranchAndBound {
  /** Whether every node has been closed, so that no solution is below the host's target. */
  isProved = false;
  /** Set when the relaxation is unbounded. The search then ends at the first solution. */
  ray: Float64Array | undefined;
  private readonly ground: Ground;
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
    effort = FOR_PROOF,
  ) {
    const pseudocosts = kernel(Pseudocosts, problem.variableCount);
    this.ground = {
      relaxation: new CutLp(solved ?? new ConfirmedLp(problem), !solved),
      domains: kernel(LearningDomains, problem, PROPAGATION_TOLERANCE, pseudocosts),
      integers: indicesWhere(problem.variableCount, (j) => problem.isInteger[j] === 1),
      pseudocosts,
      incumbent: new Incumbent(problem, host),
      effort,
    };
  }

  get work(): number {
    const { relaxation, domains } = this.ground;
    return this.earlierWork + relaxation.work + domains.work + (this.cutting?.work ?? 0) + (this.successor?.work ?? 0);
  }

  /** No solution is below both this and the host's target. */
  get bound(): number {
    if (this.isProved) return Infinity;
    if (this.ray) return -Infinity;
    return Math.max(
      this.earlierBound,
      this.cutting?.bound ?? -Infinity,
      (this.successor ?? this.tree)?.bound ?? -Infinity,
    );
  }

  /** A rough measure of progress from 0 to 1, which needs no incumbent. */
  get closedShare(): number {
    return (this.successor ?? this.tree)?.closedShare ?? 0;
  }

  /** Whether it has got past the root's first LP and dive. */
  get isUnderWay(): boolean {
    return this.cutting !== undefined || (this.tree?.nodeCount ?? 0) > 1;
  }

  *run(): Pausing {
    const { problem } = this;
    if (hasCrossedBounds(problem)) {
      this.isProved = true;
      return;
    }
    const { relaxation, domains, integers, incumbent } = this.ground;
    const isPlain = integers.length === 0 || !isWellScaled(problem);
    let tree = this.plant(0);
    yield* tree.search(() => !isPlain && this.work > this.ground.effort.plainTreeWork);
    if (tree.ray) return yield* this.seekAnySolution(tree.ray);
    if (!tree.isExhausted) {
      tree.returnToRoot();
      domains.isLearning = true;
      this.cutting = new CuttingPlanes(relaxation, domains);
      const prices = kernel(PricedBound, domains);
      const fix = (): Fixing => {
        incumbent.noteRelaxed(relaxation.lp.values);
        prices.take(relaxation.lp.certificate, relaxation.lp.bound);
        if (!prices.fix(incumbent.level)) return "infeasible";
        return fixedShare(domains) > 2 * ROOT_RESTART_SHARE ? "stop" : "on";
      };
      if (!(yield* this.cutting.cutRoot(() => incumbent.level, fix))) {
        this.isProved = true;
        return;
      }
      const root = relaxation.lp.problem;
      if (fixedShare(domains) > ROOT_RESTART_SHARE) return yield* this.restartSmaller(tree, root);
      const cutTree = this.plant(200 * sizeOf(problem) + 5e6, this.cutting.havePaid ? this.cutting : undefined);
      yield* cutTree.search(() => cutTree.fixedShare > RESTART_SHARE && cutTree.nodeCount < RESTART_NODES);
      if (!cutTree.isExhausted) return yield* this.restartSmaller(cutTree, root);
      tree = cutTree;
    }
    this.isProved = tree.bound >= this.host.target();
  }

  private plant(probingHeadStart: number, cutting?: CuttingPlanes): Tree {
    this.earlierBound = this.bound;
    this.tree = new Tree(this.ground, probingHeadStart, cutting);
    return this.tree;
  }

  /** `problem` has the root's cuts as rows. */
  private *restartSmaller(tree: Tree, problem: Problem): Pausing {
    const { host } = this;
    const { domains } = this.ground;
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
    const guide: TreeHost["guide"] = () => {
      const whole = this.ground.incumbent.guide;
      return whole && keptValues(smaller.undo, whole);
    };
    const noteRelaxed: TreeHost["noteRelaxed"] = (read) => host.noteRelaxed?.(() => postsolve(smaller.undo, read()));
    const successor = new BranchAndBound(
      smaller.problem,
      { target: () => host.target(), offer, guide, noteRelaxed },
      undefined,
      { ...this.ground.effort, plainTreeWork: 0 },
    );
    yield* this.handOver(successor);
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
