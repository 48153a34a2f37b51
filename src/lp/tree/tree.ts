// The search of one branch-and-bound tree. A node is dropped only on checked evidence; one that can be neither closed
// nor split keeps its bound in the tree's, so that a numerical failure costs a proof and never makes a false one.
import { kernel } from "../../kernels/scope.js";
import type { Pausing } from "../../model/pausing.js";
import { sizeOf } from "../../model/problem.js";
import { type LpVerdict, WORK_BETWEEN_PAUSES } from "../confirmed-lp.js";
import type { CutLp } from "../cuts/cut-lp.js";
import type { CuttingPlanes } from "../cuts/cutting-planes.js";
import { Branching } from "./branching.js";
import type { LearningDomains } from "./conflicts/learning-domains.js";
import { Diving } from "./diving.js";
import { fixedShare } from "./fixed-share.js";
import type { Incumbent } from "./incumbent.js";
import { Leaves } from "./leaves.js";
import { type Node, OpenNodes } from "./nodes.js";
import type { Pseudocosts } from "./pseudocosts.js";
import { PricedBound } from "./reduced-cost-fixing.js";
import { WarmStarts } from "./warm-starts.js";

/** Of the work, for cuts at the nodes where a plunge begins. */
const CUTTING_SHARE = 0.2;

/** How a search spends its work. */
export interface TreeEffort {
  /** Before any cuts. */
  readonly plainTreeWork: number;
  /** For strong branching, of the LP's work. */
  readonly probingShare: number;
  /** For dives, of the tree's work at first. It falls with each dive, and rises with each that improves the solution. */
  readonly divingShare: number;
}

/** What the trees of one problem have in common. */
export interface Ground {
  readonly relaxation: CutLp;
  readonly domains: LearningDomains;
  readonly integers: Int32Array;
  readonly pseudocosts: Pseudocosts;
  readonly incumbent: Incumbent;
  readonly effort: TreeEffort;
}

export class Tree {
  nodeCount = 0;
  /** Of the integers, the share that is fixed at the root. */
  fixedShare = 0;
  /** Set when the root's LP is unbounded. */
  ray: Float64Array | undefined;
  private readonly relaxation: CutLp;
  private readonly domains: LearningDomains;
  private readonly integers: Int32Array;
  private readonly pseudocosts: Pseudocosts;
  private readonly incumbent: Incumbent;
  private readonly open = new OpenNodes();
  private readonly branching: Branching;
  private readonly leaves: Leaves;
  private readonly diving: Diving;
  private readonly starts: WarmStarts;
  private readonly rootPrices: PricedBound;
  private readonly prices: PricedBound;
  /** The nodes whose branches the domains hold, by depth, and the size of the trail before each. */
  private readonly path: Node[] = [];
  private readonly marks: number[] = [];
  private current: Node | undefined;
  private beginsPlunge = true;
  private unresolvedBound = Infinity;
  private rootLevel = Infinity;
  private readonly firstWork: number;
  private cuttingWork = 0;

  /** `cutting` is to cut the nodes too. */
  constructor(
    ground: Ground,
    probingHeadStart: number,
    private readonly cutting?: CuttingPlanes,
  ) {
    const { relaxation, domains, integers, pseudocosts, incumbent, effort } = ground;
    this.relaxation = relaxation;
    this.domains = domains;
    this.integers = integers;
    this.pseudocosts = pseudocosts;
    this.incumbent = incumbent;
    this.branching = new Branching(relaxation, domains, integers, pseudocosts, effort.probingShare, probingHeadStart);
    this.leaves = new Leaves(relaxation, domains, integers, incumbent);
    this.diving = new Diving(relaxation, domains, integers, incumbent, this.leaves, effort.divingShare);
    this.starts = new WarmStarts(relaxation, relaxation.hold());
    this.rootPrices = kernel(PricedBound, domains);
    this.prices = kernel(PricedBound, domains);
    this.current = child(undefined, -1, 0.5, 0.5, 0.5, -Infinity, -Infinity);
    this.firstWork = this.work;
  }

  private get work(): number {
    return this.relaxation.work + this.domains.work + (this.cutting?.work ?? 0);
  }

  /** No solution is cheaper, the host's target aside. */
  get bound(): number {
    return Math.min(this.current?.bound ?? Infinity, this.open.leastBound, this.unresolvedBound);
  }

  /** The share of the tree that is closed, were each branch half of its parent. */
  get closedShare(): number {
    return this.current ? Math.max(0, 1 - this.open.share - 2 ** -this.current.depth) : 1;
  }

  get isExhausted(): boolean {
    return this.current === undefined;
  }

  /** Takes back all branches, which leaves what holds for the whole tree. */
  returnToRoot(): void {
    this.undoTo(0);
  }

  /** Searches until the tree is exhausted, or `stops` says so between two nodes. */
  *search(stops: () => boolean): Pausing {
    let nextPause = this.work + WORK_BETWEEN_PAUSES;
    while (this.current && !stops()) {
      this.nodeCount++;
      this.domains.work += 300;
      const next = this.enter(this.current) ? yield* this.solve(this.current) : undefined;
      if (this.ray) return;
      this.current = next ?? this.takeOpen();
      this.beginsPlunge = !next && this.open.hasJumped;
      if (this.work < nextPause) continue;
      yield;
      nextPause = this.work + WORK_BETWEEN_PAUSES;
    }
  }

  private takeOpen(): Node | undefined {
    const { level } = this.incumbent;
    let node = this.open.take(level);
    for (; node && node.bound >= level; node = this.open.take(level)) this.starts.release(node);
    if (node) this.starts.load(node, this.domains);
    return node;
  }

  private undoTo(depth: number): void {
    if (depth >= this.path.length) return;
    this.domains.undoTo(this.marks[depth]);
    this.path.length = depth;
    this.marks.length = depth;
  }

  /** Gives the domains this node's branches. Returns false if they leave no point. */
  private enter(node: Node): boolean {
    const { domains, path } = this;
    if (this.incumbent.level < this.rootLevel && !this.fixAtRoot()) return false;
    const branches: Node[] = [];
    let ancestor = node;
    for (; ancestor.parent && path[ancestor.depth - 1] !== ancestor; ancestor = ancestor.parent)
      branches.push(ancestor);
    this.undoTo(ancestor.depth);
    for (let branch = branches.pop(); branch; branch = branches.pop()) {
      const { variable, deductions } = branch;
      const lower = Math.max(branch.lower, domains.lower[variable]);
      const upper = Math.min(branch.upper, domains.upper[variable]);
      const mark = domains.trailSize;
      const holds =
        lower <= upper && domains.decide(variable, lower, upper) && (!deductions || domains.narrowAll(deductions));
      if (branch === node) this.pseudocosts.noteInferences(variable, node.move, domains.trailSize - mark);
      if (!holds) {
        domains.undoTo(mark);
        if (branch === node) this.pseudocosts.noteGain(variable, node.move, Infinity);
        return false;
      }
      path.push(branch);
      this.marks.push(mark);
    }
    return true;
  }

  private fixAtRoot(): boolean {
    const { domains } = this;
    this.rootLevel = this.incumbent.level;
    this.undoTo(0);
    if (!this.rootPrices.fix(this.rootLevel)) {
      this.open.clear();
      return false;
    }
    this.fixedShare = fixedShare(domains);
    return true;
  }

  /** Returns the child to go on with, if the node is split. */
  private *solve(node: Node): Pausing<Node | undefined> {
    const { relaxation, domains, incumbent, diving } = this;
    const entered = domains.trailSize;
    let mayDive = this.beginsPlunge;
    let mayCut = this.beginsPlunge && node.parent !== undefined;
    for (let round = 0; ; round++) {
      const { lp } = relaxation;
      const verdict = yield* lp.solve(domains, incumbent.level, this.integers.length === 0);
      if (round === 0 && node.parent) this.learnFrom(node, verdict);
      if (verdict === "infeasible" || verdict === "cutoff") {
        relaxation.explainTo(domains);
        return undefined;
      }
      if (verdict === "unbounded" && !node.parent) this.ray = lp.ray;
      if (verdict !== "solved") return this.ray ? undefined : this.splitBlindly(node);
      node.bound = Math.max(node.bound, lp.bound);
      if (this.beginsPlunge && node.parent) incumbent.noteRelaxed(lp.values);
      const { objective } = lp.simplex;
      const { level } = incumbent;
      if (!node.parent) {
        this.rootPrices.take(lp.certificate, lp.bound);
        if (level < Infinity && !this.fixAtRoot()) return undefined;
      } else if (level < Infinity) {
        this.prices.take(lp.certificate, lp.bound);
        if (!this.prices.fix(level)) return this.dropLastBranch();
      }
      if (mayCut && this.cutting && this.cuttingWork < CUTTING_SHARE * (this.work - this.firstWork)) {
        mayCut = false;
        const before = this.work;
        const isCut = this.cutting.cutNode();
        this.cuttingWork += this.work - before;
        if (isCut) continue;
      }
      if (diving.canRound()) yield* diving.round();
      if (mayDive && diving.isDue(this.work - this.firstWork)) {
        mayDive = false;
        yield* diving.dive(300 * sizeOf(lp.problem) + this.work);
        continue;
      }
      const choice = yield* this.branching.choose(incumbent.level);
      if (choice === "infeasible") return this.dropLastBranch();
      if (choice === "whole") return (yield* this.leaves.close(node)) ? undefined : this.splitBlindly(node);
      if (choice === "narrowed") continue;
      if (node.parent && this.starts.hasRoom && domains.trailSize > entered)
        node.deductions = domains.integersNarrowedSince(entered);
      return this.split(node, choice.variable, choice.value, objective);
    }
  }

  /** After a conflict, the domains hold more than the path says. */
  private dropLastBranch(): undefined {
    this.undoTo(Math.max(0, this.path.length - 1));
  }

  private learnFrom({ variable, move, parentObjective }: Node, verdict: LpVerdict): void {
    if (verdict !== "infeasible")
      this.pseudocosts.noteGain(variable, move, this.relaxation.lp.simplex.objective - parentObjective);
    if (verdict !== "solved") this.pseudocosts.noteGain(variable, move, Infinity);
  }

  private split(node: Node, j: number, value: number, objective: number): Node {
    const below = Math.floor(value);
    const down = child(node, j, -Infinity, below, below - value, objective, node.bound);
    const up = child(node, j, below + 1, Infinity, below + 1 - value, objective, node.bound);
    // Rounding up decides more: setting a binary rules out its rivals, while clearing it changes little.
    const [first, second] = value - below > 0.3 ? [up, down] : [down, up];
    this.starts.keep(second);
    this.open.add(second);
    return first;
  }

  /** For a node that looks whole, or whose LP failed: a switch at 1e-9 can let a whole flow through a big M. */
  private splitBlindly(node: Node): Node | undefined {
    const j = this.leaves.leakiestInteger(-1);
    if (j < 0) {
      this.unresolvedBound = Math.min(this.unresolvedBound, node.bound);
      return undefined;
    }
    const { lower, upper } = this.domains;
    const value = Math.max(lower[j] + 0.5, Math.min(upper[j] - 0.5, Math.floor(this.relaxation.lp.values[j]) + 0.5));
    if (Math.abs(value) < 2 ** 51) return this.split(node, j, value, NaN);
    this.unresolvedBound = Math.min(this.unresolvedBound, node.bound);
    return undefined;
  }
}

function child(
  parent: Node | undefined,
  variable: number,
  lower: number,
  upper: number,
  move: number,
  parentObjective: number,
  bound: number,
): Node {
  const depth = parent ? parent.depth + 1 : 0;
  return {
    parent,
    depth,
    variable,
    lower,
    upper,
    move,
    parentObjective,
    bound,
    deductions: undefined,
    start: undefined,
  };
}
