// Branch and bound on the logic itself, which needs no bounds on the variables. A switch with no sound big M has a
// slack, held at zero in the nodes whose binaries do not release it. A node that has decided all such switches is a
// plain problem, and goes to the usual branch and bound.
import { kernel } from "../../kernels/scope.js";
import { ConfirmedLp, WORK_BETWEEN_PAUSES } from "../../lp/confirmed-lp.js";
import { BranchAndBound, hasCrossedBounds } from "../../lp/tree/branch-and-bound.js";
import { type Node, OpenNodes } from "../../lp/tree/nodes.js";
import { indicesWhere } from "../../model/indices.js";
import type { Pausing } from "../../model/pausing.js";
import { inUsualShape, objectiveOf, type Problem, sizeOf } from "../../model/problem.js";
import { lowerWithSlacks, type Slack } from "../../presolve/logic/lowering.js";
import { Propagator } from "../../presolve/propagator.js";
import { tightenSafely } from "../../presolve/tighten.js";
import type { Box } from "../../proof/certificates.js";
import { confirmsOptimum, optimalityMargin, pruningLevel, targetBelow } from "../../proof/optimality.js";
import type { StatedModel } from "./stated-model.js";

const TECHNIQUE = "branch and bound";
const PROPAGATION_TOLERANCE = 1e-7;
const WHOLE_TOLERANCE = 1e-6;
/** Branches on an integer with no bounds can go on for ever. This far past one for each integer, only switches are split. */
const SPARE_DEPTH = 50;

export class LogicTree {
  private readonly problem: Problem;
  private readonly slacks: readonly Slack[];
  private readonly integers: Int32Array;
  private readonly lp: ConfirmedLp;
  private readonly domains: Propagator;
  /** The domains of the node that is entered, with the slacks' own. */
  private readonly box: Box;
  private readonly open = new OpenNodes();
  private entered: Node | undefined;
  private current: Node | undefined;
  private plain: BranchAndBound | undefined;
  private unresolvedBound = Infinity;
  private otherWork: number;

  constructor(private readonly stated: StatedModel) {
    const { problem, slacks } = lowerWithSlacks(stated.problem, stated.logic);
    this.problem = inUsualShape(problem);
    this.slacks = slacks;
    this.integers = indicesWhere(problem.variableCount, (j) => problem.isInteger[j] === 1);
    this.lp = new ConfirmedLp(this.problem);
    this.domains = kernel(Propagator, this.problem, PROPAGATION_TOLERANCE);
    this.box = { lower: problem.lower.slice(), upper: problem.upper.slice() };
    this.otherWork = 20 * sizeOf(problem);
    if (!hasCrossedBounds(problem)) this.current = branchOf(undefined, -1, 0, 0);
  }

  get work(): number {
    return this.otherWork + this.lp.work + this.domains.work + (this.plain?.work ?? 0);
  }

  /** Tells the ledger of its bound at each pause. A node that round-off keeps open stays in that bound. */
  *run(): Pausing {
    const { stated } = this;
    const claimBound = (): void => {
      const current = Math.max(this.current?.bound ?? Infinity, this.plain?.bound ?? -Infinity);
      const bound = Math.min(current, this.open.leastBound, this.unresolvedBound, stated.objective);
      stated.claimBound(bound, "certificate");
    };
    for (const _ of this.search()) {
      claimBound();
      yield;
    }
    claimBound();
    if (this.unresolvedBound < this.level && stated.board.ledger.status !== "unbounded") {
      stated.board.publish({ kind: "claim", claim: { kind: "unconfirmed" }, isLoose: stated.isLoose });
    }
  }

  private get target(): number {
    return targetBelow(this.stated.problem, this.stated.objective);
  }

  private get level(): number {
    return pruningLevel(this.problem, this.target);
  }

  private *search(): Pausing {
    let nextPause = this.work + WORK_BETWEEN_PAUSES;
    while (this.current && this.stated.board.ledger.status !== "unbounded") {
      const next = this.enter(this.current) ? yield* this.solve(this.current) : undefined;
      this.current = next ?? this.open.take(this.level);
      this.otherWork += 300 + 2 * this.problem.variableCount;
      if (this.work < nextPause) continue;
      yield;
      nextPause = this.work + WORK_BETWEEN_PAUSES;
    }
  }

  /** Returns false if the node's branches leave no point. */
  private enter(node: Node): boolean {
    const { domains, box } = this;
    const held = node.parent === this.entered ? this.entered : undefined;
    if (!held) domains.undoTo(0);
    this.entered = undefined;
    for (let branch = node; branch.parent && branch !== held; branch = branch.parent) {
      const lower = Math.max(branch.lower, domains.lower[branch.variable]);
      const upper = Math.min(branch.upper, domains.upper[branch.variable]);
      if (lower > upper || !domains.decide(branch.variable, lower, upper)) return false;
    }
    this.entered = node;
    box.lower.set(domains.lower);
    box.upper.set(domains.upper);
    for (const { variable, release } of this.slacks) {
      const isHeld = release.binaries.every((j) => (release.isNegated ? box.lower[j] === 1 : box.upper[j] === 0));
      box.lower[variable] = 0;
      box.upper[variable] = isHeld ? 0 : Infinity;
    }
    return true;
  }

  /** Returns the child to go on with, if the node is split. */
  private *solve(node: Node): Pausing<Node | undefined> {
    const { lp, box } = this;
    const verdict = yield* lp.solve(box, this.level);
    if (verdict === "infeasible" || verdict === "cutoff") return undefined;
    if (verdict === "solved") node.bound = Math.max(node.bound, lp.bound);
    const undecided = this.slacks.filter((slack) => this.openBinary(slack) >= 0);
    let j = verdict === "unknown" ? -1 : this.mostViolated(undecided, verdict === "unbounded" ? lp.ray : undefined);
    if (j < 0 && verdict === "solved") {
      j = this.mostFractional();
      if (j < 0 && (yield* this.closeLeaf(node))) return undefined;
      if (node.depth > this.integers.length + SPARE_DEPTH || this.slacks.length === 0) j = -1;
    }
    if (j < 0 && undecided.length > 0) j = this.openBinary(undecided[0]);
    if (j >= 0) return this.split(node, j);
    yield* this.solvePlain(node);
    return undefined;
  }

  /** A binary that may yet decide the slack's switch, or -1. */
  private openBinary({ release }: Slack): number {
    const { lower, upper } = this.box;
    if (release.binaries.some((j) => lower[j] === 1)) return -1;
    return release.binaries.find((j) => lower[j] < upper[j]) ?? -1;
  }

  /** A binary of the switch whose slack the LP's point, or else its ray, makes most use of without a release; or -1. */
  private mostViolated(undecided: readonly Slack[], ray: Float64Array | undefined): number {
    const { values } = this.lp;
    let worst = -1;
    let most = 1e-9;
    for (const slack of undecided) {
      const sum = slack.release.binaries.reduce((total, j) => total + values[j], 0);
      const shortfall = slack.release.isNegated ? sum : 1 - sum;
      const amount = ray ? ray[slack.variable] : shortfall > WHOLE_TOLERANCE ? shortfall * values[slack.variable] : 0;
      if (amount <= most) continue;
      worst = this.openBinary(slack);
      most = amount;
    }
    return worst;
  }

  private mostFractional(): number {
    const { values } = this.lp;
    let worst = -1;
    let most = WHOLE_TOLERANCE;
    for (const j of this.integers) {
      const fraction = Math.abs(values[j] - Math.round(values[j]));
      if (fraction <= most || values[j] < this.box.lower[j] || values[j] > this.box.upper[j]) continue;
      worst = j;
      most = fraction;
    }
    return worst;
  }

  private split(node: Node, j: number): Node {
    const value = this.lp.values[j] || 0;
    const below = Math.max(this.box.lower[j], Math.min(this.box.upper[j] - 1, Math.floor(value)));
    const [down, up] = [branchOf(node, j, -Infinity, below), branchOf(node, j, below + 1, Infinity)];
    const isNearerUp = value - below > 0.5;
    this.open.add(isNearerUp ? down : up);
    return isNearerUp ? up : down;
  }

  /** Offers a point that seems to keep all rules. Returns whether that settles the node. */
  private *closeLeaf(node: Node): Pausing<boolean> {
    const { lp, problem } = this;
    const verdict = yield* lp.solve(this.box, this.level, true);
    if (verdict !== "solved") return verdict === "infeasible" || verdict === "cutoff";
    node.bound = Math.max(node.bound, lp.bound);
    const point = lp.values.map((value, j) => (problem.isInteger[j] ? Math.round(value) : value));
    const isOptimum = this.offer(point) && confirmsOptimum(problem, point, objectiveOf(problem, point), node.bound);
    return isOptimum || node.bound >= this.level;
  }

  /** Returns whether the ledger now has a solution as good as this point, which the gate may have moved. */
  private offer(point: Float64Array): boolean {
    const { stated } = this;
    this.otherWork += 4 * sizeOf(stated.problem);
    if (!stated.offer(point, TECHNIQUE, "vertex")) return false;
    const objective = objectiveOf(this.problem, point);
    return stated.objective <= objective + optimalityMargin(stated.problem, objective) / 4;
  }

  private *solvePlain(node: Node): Pausing {
    const { problem, box } = this;
    const isTaken = (j: number): boolean => problem.isInteger[j] === 1 || box.lower[j] === box.upper[j];
    const lower = problem.lower.map((bound, j) => (isTaken(j) ? box.lower[j] : bound));
    const upper = problem.upper.map((bound, j) => (isTaken(j) ? box.upper[j] : bound));
    this.otherWork += 20 * sizeOf(problem);
    const tightened = tightenSafely(inUsualShape({ ...problem, lower, upper }), PROPAGATION_TOLERANCE);
    if (!tightened) return;
    // A ray of this node says nothing of another's solutions, so then only one of its own counts.
    let ownObjective = Infinity;
    const plain: BranchAndBound = new BranchAndBound(tightened, {
      target: () => (plain.ray ? ownObjective : this.target),
      offer: (point) => {
        const isTaken = this.offer(point);
        if (isTaken) ownObjective = Math.min(ownObjective, objectiveOf(problem, point));
        return isTaken;
      },
    });
    this.plain = plain;
    yield* plain.run();
    this.plain = undefined;
    this.otherWork += plain.work;
    if (plain.ray && ownObjective < Infinity) this.stated.claimUnbounded("certificate");
    if (!plain.isProved) this.unresolvedBound = Math.min(this.unresolvedBound, Math.max(node.bound, plain.bound));
  }
}

function branchOf(parent: Node | undefined, variable: number, lower: number, upper: number): Node {
  const [depth, bound] = parent ? [parent.depth + 1, parent.bound] : [0, -Infinity];
  return {
    parent,
    depth,
    variable,
    lower,
    upper,
    move: 0.5,
    parentObjective: bound,
    bound,
    deductions: undefined,
    start: undefined,
  };
}
