// The search of one branch-and-bound tree. A node is dropped only on checked evidence; one that can be neither closed
// nor split keeps its bound in the tree's, so that a numerical failure costs a proof and never makes a false one.
import type { Pausing } from "../../model/pausing.js";
import { objectiveOf } from "../../model/problem.js";
import type { Propagator } from "../../presolve/propagator.js";
import { confirmsOptimum, pruningLevel } from "../../proof/optimality.js";
import { type ConfirmedLp, type LpVerdict, WORK_BETWEEN_PAUSES } from "../confirmed-lp.js";
import { MOST_CARE } from "../simplex/simplex.js";
import { Branching } from "./branching.js";
import { type Node, OpenNodes } from "./nodes.js";
import type { Pseudocosts } from "./pseudocosts.js";
import { PricedBound } from "./reduced-cost-fixing.js";

/** Whoever keeps the incumbent. */
export interface TreeHost {
  /** Only solutions below this are of interest; Infinity with no incumbent. It never rises. */
  target(): number;
  /** Hands over a point with whole integers, and returns whether it is feasible. */
  offer(values: Float64Array): boolean;
}

export class Tree {
  nodeCount = 0;
  /** Of the integers, the share that is fixed at the root. */
  fixedShare = 0;
  /** Set when the root's LP is unbounded. */
  ray: Float64Array | undefined;
  private readonly open = new OpenNodes();
  private readonly branching: Branching;
  private readonly rootPrices: PricedBound;
  private readonly prices: PricedBound;
  /** The nodes whose branches the domains hold, by depth, and the size of the trail before each. */
  private readonly path: Node[] = [];
  private readonly marks: number[] = [];
  private current: Node | undefined;
  private unresolvedBound = Infinity;
  private rootLevel = Infinity;
  private target = Infinity;
  private level = Infinity;

  constructor(
    readonly lp: ConfirmedLp,
    readonly domains: Propagator,
    private readonly integers: Int32Array,
    private readonly pseudocosts: Pseudocosts,
    private readonly host: TreeHost,
    probingHeadStart: number,
  ) {
    this.branching = new Branching(lp, domains, integers, pseudocosts, probingHeadStart);
    this.rootPrices = new PricedBound(integers);
    this.prices = new PricedBound(integers);
    this.current = child(undefined, -1, 0.5, 0.5, 0.5, -Infinity, -Infinity);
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
    const { lp, domains } = this;
    let nextPause = lp.work + domains.work + WORK_BETWEEN_PAUSES;
    while (this.current && !stops()) {
      this.nodeCount++;
      domains.work += 300;
      const next = this.enter(this.current) ? yield* this.solve(this.current) : undefined;
      if (this.ray) return;
      this.current = next ?? this.takeOpen();
      if (lp.work + domains.work < nextPause) continue;
      yield;
      nextPause = lp.work + domains.work + WORK_BETWEEN_PAUSES;
    }
  }

  private refreshLevel(): number {
    const target = this.host.target();
    if (target !== this.target) this.level = pruningLevel(this.lp.problem, target);
    this.target = target;
    return this.level;
  }

  private takeOpen(): Node | undefined {
    const node = this.open.take(this.refreshLevel());
    if (node?.basis && node.parent !== this.path.at(-1)?.parent) this.lp.simplex.loadBasis(node.basis);
    if (node) node.basis = undefined;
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
    if (this.refreshLevel() < this.rootLevel && !this.fixAtRoot()) return false;
    const branches: Node[] = [];
    let ancestor = node;
    for (; ancestor.parent && path[ancestor.depth - 1] !== ancestor; ancestor = ancestor.parent)
      branches.push(ancestor);
    this.undoTo(ancestor.depth);
    for (let branch = branches.pop(); branch; branch = branches.pop()) {
      const { variable } = branch;
      const lower = Math.max(branch.lower, domains.lower[variable]);
      const upper = Math.min(branch.upper, domains.upper[variable]);
      const mark = domains.trailSize;
      const holds = lower <= upper && domains.decide(variable, lower, upper);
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
    const { domains, integers } = this;
    this.rootLevel = this.level;
    this.undoTo(0);
    if (!this.rootPrices.fix(domains, this.level)) {
      this.open.clear();
      return false;
    }
    const fixedCount = integers.reduce((count, j) => count + (domains.lower[j] === domains.upper[j] ? 1 : 0), 0);
    this.fixedShare = fixedCount / Math.max(1, integers.length);
    return true;
  }

  /** Returns the child to go on with, if the node is split. */
  private *solve(node: Node): Pausing<Node | undefined> {
    const { lp, domains } = this;
    for (let round = 0; ; round++) {
      const verdict = yield* lp.solve(domains, this.refreshLevel(), this.integers.length === 0);
      if (round === 0 && node.parent) this.learnFrom(node, verdict);
      if (verdict === "infeasible" || verdict === "cutoff") return undefined;
      if (verdict === "unbounded" && !node.parent) this.ray = lp.ray;
      if (verdict !== "solved") return this.ray ? undefined : this.splitBlindly(node);
      node.bound = Math.max(node.bound, lp.bound);
      const { objective } = lp.simplex;
      if (!node.parent) {
        this.rootPrices.take(lp, domains);
        if (this.level < Infinity && !this.fixAtRoot()) return undefined;
      } else if (this.level < Infinity) {
        this.prices.take(lp, domains);
        if (!this.prices.fix(domains, this.level)) return this.dropLastBranch();
      }
      const choice = yield* this.branching.choose(this.level);
      if (choice === "infeasible") return this.dropLastBranch();
      if (choice === "whole") return (yield* this.closeLeaf(node)) ? undefined : this.splitBlindly(node);
      if (choice !== "narrowed") return this.split(node, choice.variable, choice.value, objective);
    }
  }

  /** After a conflict, the domains hold more than the path says. */
  private dropLastBranch(): undefined {
    this.undoTo(Math.max(0, this.path.length - 1));
  }

  private learnFrom({ variable, move, parentObjective }: Node, verdict: LpVerdict): void {
    if (verdict !== "infeasible")
      this.pseudocosts.noteGain(variable, move, this.lp.simplex.objective - parentObjective);
    if (verdict !== "solved") this.pseudocosts.noteGain(variable, move, Infinity);
  }

  private split(node: Node, j: number, value: number, objective: number): Node {
    const below = Math.floor(value);
    const down = child(node, j, -Infinity, below, below - value, objective, node.bound);
    const up = child(node, j, below + 1, Infinity, below + 1 - value, objective, node.bound);
    // Rounding up decides more: setting a binary rules out its rivals, while clearing it changes little.
    const [first, second] = value - below > 0.3 ? [up, down] : [down, up];
    if (this.open.hasRoomForBasis) second.basis = this.lp.simplex.basis();
    this.open.add(second);
    return first;
  }

  /** Offers the LP's point with its integers made exactly whole. Returns whether that settles the node. */
  private *closeLeaf(node: Node): Pausing<boolean> {
    const { lp, domains } = this;
    const { problem, values } = lp;
    for (let care = 0; care <= MOST_CARE; care++) {
      if (care > 0 || this.integers.length > 0) {
        const verdict = yield* lp.solve(domains, this.level, true, care);
        if (verdict !== "solved") return verdict === "infeasible" || verdict === "cutoff";
      }
      node.bound = Math.max(node.bound, lp.bound);
      const point = values.map((value, j) => (problem.isInteger[j] ? Math.round(value) : value));
      const leaks = this.leakiestInteger(1e-11) >= 0;
      if (leaks && this.integers.length < problem.variableCount) {
        yield* this.offerCompletion(point);
        return node.bound >= this.refreshLevel();
      }
      const isFeasible = this.host.offer(point);
      if (isFeasible && confirmsOptimum(problem, point, objectiveOf(problem, point), node.bound)) return true;
      if (node.bound >= this.refreshLevel()) return true;
      if (leaks) break;
    }
    return false;
  }

  /** Solves for the continuous variables with the integers held, and leaves the LP's values as they were. */
  private *offerCompletion(point: Float64Array): Pausing {
    const { lp } = this;
    const { lower, upper, isInteger } = lp.problem;
    const leaking = lp.values.slice();
    const held = (bound: number, j: number): number => (isInteger[j] ? point[j] : bound);
    const verdict = yield* lp.solve({ lower: lower.map(held), upper: upper.map(held) }, Infinity, true);
    if (verdict === "solved") this.host.offer(lp.values.map(held));
    lp.values.set(leaking);
  }

  /** The open integer whose rounding would move a row or the objective most, if by more than `least`; else -1. */
  private leakiestInteger(least: number): number {
    const { values, problem } = this.lp;
    const { start, value } = problem.columns;
    let leakiest = -1;
    let largest = least;
    for (const j of this.integers) {
      const fraction = Math.abs(values[j] - Math.round(values[j]));
      if (this.domains.lower[j] === this.domains.upper[j] || (fraction === 0 && largest >= 0)) continue;
      let size = Math.abs(problem.cost[j]);
      for (let k = start[j]; k < start[j + 1]; k++) size = Math.max(size, Math.abs(value[k]));
      // Among integers that are exactly whole, those with large coefficients are the likeliest cause of trouble.
      const leak = size * (fraction + 1e-30);
      if (!(leak > largest)) continue;
      leakiest = j;
      largest = leak;
    }
    return leakiest;
  }

  /** For a node that looks whole, or whose LP failed: a switch at 1e-9 can let a whole flow through a big M. */
  private splitBlindly(node: Node): Node | undefined {
    const j = this.leakiestInteger(-1);
    if (j < 0) {
      this.unresolvedBound = Math.min(this.unresolvedBound, node.bound);
      return undefined;
    }
    const { lower, upper } = this.domains;
    const value = Math.max(lower[j] + 0.5, Math.min(upper[j] - 0.5, Math.floor(this.lp.values[j]) + 0.5));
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
  return { parent, depth, variable, lower, upper, move, parentObjective, bound, basis: undefined };
}
