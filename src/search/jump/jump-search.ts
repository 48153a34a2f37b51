// Descent on weighted violation plus weighted cost, after Feasibility Jump.
// At a local minimum the violated rows gain weight, and the objective does when it is not good enough.
import type { Int } from "../../model/int.js";
import { clamp } from "../../model/problem.js";
import { objectiveStep } from "../../proof/optimality.js";
import { Leash } from "../leash.js";
import { leastGain, typicalCost } from "../objective.js";
import { FIELDS, type Point, SCALE, WEIGHT } from "../point.js";
import type { Random } from "../random.js";
import type { Walk } from "../walk.js";
import { WeightTransfer } from "../weight-transfer.js";
import { JumpScores } from "./scores.js";
import { Sweep } from "./sweep.js";

/**
 * When the objective is pushed down. `oscillate`: when no row is violated. `press`: also at every local minimum
 * above the goal. `seesaw`: at once whenever it is above the goal, with no descent at all.
 */
export type ObjectiveRule = "oscillate" | "press" | "seesaw";

export interface JumpStyle {
  /** The weight increment grows by this factor at each local minimum, so that older increments fade. */
  readonly growth: number;
  readonly flatPenalty: number;
  /** How many improving moves are compared. */
  readonly sampleSize: number;
  /** Whether a local minimum is left at once, by the best repair of one violated row. */
  readonly forcesMoves: boolean;
  readonly objectiveRule: ObjectiveRule;
  /** The objective's weight to start with, against a weight of 1 on each row. */
  readonly firstObjectiveWeight: number;
  readonly tabuTenure: number;
  /** For `seesaw`: the least steps among broken rows before it goes back to its best solution. */
  readonly leash: number;
  /** Above 0, a violated row takes this share of a neighbour's weight in place of the increment. */
  readonly transferShare: number;
}

const LARGEST_INCREMENT = 1e60;
/** A score this small beside the increment is rounding. */
const NOISE = 1e-10;
const BINARY_SAMPLES = 200;
const GENERAL_SAMPLE_COST = 8;
const MOST_WORK_PER_CHOICE = 3000;

export class JumpSearch implements Walk {
  steps = 0.0;
  readonly scores: JumpScores;
  private readonly sweep: Sweep;
  private readonly transfer: WeightTransfer;
  private readonly leash: Leash;
  private readonly objectiveStep: number;
  private readonly costUnit: number;
  /** Undoing a variable's last move is tabu until this step; the sign is that move's direction. */
  private readonly tabuUntil: Float64Array;
  private increment = 1.5;
  /** The objective to beat, and by how much the search is trying to. */
  private incumbent = Infinity;
  private stride = 0.5;
  private minimaSinceBest = 0;
  private chosen = -1;
  private chosenValue = 0.5;
  private chosenScore = 0.5;

  constructor(
    readonly point: Point,
    private readonly random: Random,
    private readonly style: JumpStyle,
    incumbent: number,
  ) {
    const { problem, records } = point;
    this.scores = new JumpScores(point);
    this.sweep = new Sweep(point);
    this.transfer = new WeightTransfer(point, random, style.transferShare, true);
    this.leash = new Leash(random, style.leash);
    this.objectiveStep = objectiveStep(problem);
    this.costUnit = typicalCost(problem);
    this.tabuUntil = new Float64Array(problem.variableCount);
    this.increment = 1;
    this.stride = 0;
    for (let at = 0; at < records.length; at += FIELDS) records[at + WEIGHT] = 1 / records[at + SCALE];
    this.scores.flatPenalty = style.flatPenalty;
    this.scores.objectiveWeight = style.firstObjectiveWeight / this.costUnit;
    this.scores.recompute();
    this.aimBelow(Math.min(incumbent, point.bestObjective));
  }

  /** Goes to another search's solution, keeping the weights. */
  moveTo(values: Float64Array, objective: number): void {
    this.point.load(values);
    this.aimBelow(objective);
    this.scores.recompute();
  }

  private aimBelow(objective: number): void {
    if (objective >= this.incumbent) return;
    const { scores, point } = this;
    this.incumbent = objective;
    if (scores.objectiveWeight > 0) return;
    scores.objectiveWeight = (1e-3 * this.increment) / this.costUnit;
    for (let k = 0; k < point.improvable.size; k++) scores.candidates.add(point.improvable.members[k]);
  }

  run(workBudget: number, stepBudget: number): void {
    const { point } = this;
    const workLimit = point.work + workBudget;
    const stepLimit = this.steps + stepBudget;
    while (point.work < workLimit && this.steps < stepLimit) {
      if (point.isDueForRefresh) {
        point.refresh();
        this.scores.recompute();
      }
      this.steps++;
      point.work += 20;
      if (this.style.objectiveRule === "seesaw" && this.incumbent < Infinity) this.seesawOnLeash();
      else if (this.chooseImprovingMove()) this.moveToChosen();
      else this.leaveLocalMinimum();
      if (point.noteIfBest() && point.objective < this.incumbent) this.noteNewBest();
    }
  }

  /** The other rules gain most by long runs among broken rows, and so have no leash. */
  private seesawOnLeash(): void {
    const { point, leash } = this;
    this.seesaw();
    if (point.violated.size === 0) leash.renew();
    else if (point.bestViolated === 0 && leash.runsOut()) this.goBack();
  }

  private goBack(): void {
    const { point } = this;
    const { moved, values } = point.best;
    for (let k = 0; k < moved.size; k++) {
      const j = moved.members[k];
      if (point.values[j] !== values[j]) this.scores.move(j, values[j]);
    }
    moved.clear();
  }

  private get goal(): number {
    return this.incumbent - Math.max(0.999 * this.objectiveStep, this.stride, 10 * leastGain(this.incumbent));
  }

  private noteNewBest(): void {
    const gain = this.incumbent - this.point.objective;
    if (gain < Infinity && this.minimaSinceBest > 0 && this.objectiveStep === 0) {
      this.stride = Math.max(2 * this.stride, 1e-5 * Math.abs(this.incumbent));
    }
    this.minimaSinceBest = 0;
    this.aimBelow(this.point.objective);
  }

  private leaveLocalMinimum(): void {
    const { point, style, scores } = this;
    const isFeasible = point.violated.size === 0;
    this.raiseWeights();
    if (isFeasible || (style.objectiveRule === "press" && point.objective > this.goal)) {
      scores.objectiveWeight += this.increment / this.costUnit;
      if (this.chooseObjectiveMove() && (isFeasible || this.chosenScore + scores.objectiveWeight > 0)) {
        this.moveToChosen();
        return;
      }
    }
    if (!isFeasible && style.forcesMoves && this.chooseRepair(point.violated.sample(this.random))) this.moveToChosen();
  }

  private seesaw(): void {
    const { point, scores } = this;
    if (point.objective > this.goal || point.violated.size === 0) {
      if (this.chooseObjectiveMove()) {
        // The going rate of violation for cost prices the repairs that follow.
        scores.objectiveWeight += 0.1 * (Math.max(0, -this.chosenScore) - scores.objectiveWeight);
        this.moveToChosen();
        return;
      }
      if (point.violated.size === 0) return;
    }
    if (this.chooseRepair(point.violated.sample(this.random))) this.moveToChosen();
    this.raiseWeights();
  }

  private raiseWeights(): void {
    const { point, scores } = this;
    const { violated, records } = point;
    for (let k = 0; k < violated.size; k++) {
      const row = violated.members[k];
      if (this.style.transferShare > 0) this.transferTo(row);
      else scores.addWeight(row, this.increment / records[FIELDS * row + SCALE]);
    }
    if (++this.minimaSinceBest % 64 === 0) this.stride *= 0.7;
    this.increment *= this.style.growth;
    if (this.increment < LARGEST_INCREMENT) return;
    for (let at = 0; at < records.length; at += FIELDS) {
      records[at + WEIGHT] = Math.max(records[at + WEIGHT] / this.increment, 1e-6 / records[at + SCALE]);
    }
    scores.objectiveWeight /= this.increment;
    this.increment = 1;
    scores.recompute();
  }

  private transferTo(row: Int): void {
    const { scores, transfer } = this;
    const { records } = this.point;
    const donor = transfer.donorFor(row);
    if (donor < 0) return;
    scores.addWeight(donor, -transfer.amount / records[FIELDS * donor + SCALE]);
    scores.addWeight(row, transfer.amount / records[FIELDS * row + SCALE]);
  }

  private chooseImprovingMove(): boolean {
    const { scores, point, sweep } = this;
    const { candidates } = scores;
    const noise = NOISE * this.increment;
    const takesAll = candidates.size <= this.style.sampleSize;
    this.chosen = -1;
    const workLimit = point.work + MOST_WORK_PER_CHOICE;
    let next = candidates.size;
    for (let found = 0; found < this.style.sampleSize && (takesAll ? next : candidates.size) > 0; ) {
      const j = takesAll ? candidates.members[--next] : candidates.sample(this.random);
      let value = point.values[j] + scores.flipDelta[j];
      let score = 0.0;
      point.work += 6;
      if (scores.flipDelta[j] !== 0) score = scores.flipScore(j);
      else {
        sweep.run(j, scores.objectiveWeight * point.problem.cost[j], scores.flatPenalty);
        value = sweep.value;
        score = sweep.score;
      }
      if (score <= noise || this.isTabu(j, value)) candidates.remove(j);
      else {
        found += scores.flipDelta[j] !== 0 ? 1 : 4;
        this.consider(j, value, score);
      }
      if (this.chosen >= 0 && point.work > workLimit) break;
    }
    return this.chosen >= 0;
  }

  /** The sampled move that lowers the objective for the least added violation; its score is that rate, negated. */
  private chooseObjectiveMove(): boolean {
    const { point, scores, random } = this;
    const { improvable, values } = point;
    const { cost, isInteger } = point.problem;
    const takesAll = improvable.size <= BINARY_SAMPLES;
    const first = random.below(improvable.size);
    this.chosen = -1;
    for (let k = 0, effort = 0; k < improvable.size && effort < BINARY_SAMPLES; k++, effort++) {
      const j = takesAll ? improvable.members[(first + k) % improvable.size] : improvable.sample(random);
      let delta: number = scores.flipDelta[j];
      if (this.isTabu(j, values[j] - cost[j]) && improvable.size > 2 * this.style.tabuTenure) continue;
      if (delta !== 0) {
        this.consider(j, values[j] + delta, scores.flipGain[j] / Math.abs(cost[j]));
        continue;
      }
      effort += GENERAL_SAMPLE_COST;
      const needed = Math.max(point.objective - this.goal, 0) / Math.abs(cost[j]);
      const distance = isInteger[j] ? Math.max(1, Math.ceil(needed)) : Math.max(needed, 1e-4);
      const value = clamp(values[j] - Math.sign(cost[j]) * distance, point.lower[j], point.upper[j]);
      delta = value - values[j];
      if (delta !== 0) this.consider(j, value, scores.gainOf(j, delta) / Math.abs(cost[j] * delta));
    }
    point.work += 4 * Math.min(improvable.size, BINARY_SAMPLES);
    return this.chosen >= 0;
  }

  private chooseRepair(row: Int): boolean {
    const { point, scores } = this;
    const { cost, rows } = point.problem;
    const first = rows.start[row];
    const length = rows.start[row + 1] - first;
    const isAbove = point.records[FIELDS * row] > point.problem.rowUpper[row];
    let generalLeft = 30;
    this.chosen = -1;
    for (let step = 0, k = first + this.random.below(length); step < length; step++, k++) {
      if (k === first + length) k = first;
      const j = rows.index[k];
      const delta = scores.flipDelta[j];
      if (delta !== 0) {
        if (delta * rows.value[k] < 0 !== isAbove) continue;
        const score = scores.flipScore(j);
        if ((this.chosen < 0 || score >= this.chosenScore) && !this.isTabu(j, point.values[j] + delta)) {
          this.consider(j, point.values[j] + delta, score);
        }
      } else if (generalLeft > 0) {
        const value = point.repairValue(j, rows.value[k], row);
        if (value === point.values[j] || this.isTabu(j, value)) continue;
        generalLeft--;
        const change = value - point.values[j];
        this.consider(j, value, scores.gainOf(j, change) - scores.objectiveWeight * cost[j] * change);
      }
    }
    point.work += 2 * length;
    return this.chosen >= 0;
  }

  /** Ties go to the variable that has rested longest. */
  private consider(variable: Int, value: number, score: number): void {
    if (this.chosen >= 0 && score <= this.chosenScore) {
      const isOlder = Math.abs(this.tabuUntil[variable]) < Math.abs(this.tabuUntil[this.chosen]);
      if (score < this.chosenScore || !isOlder) return;
    }
    this.chosen = variable;
    this.chosenValue = value;
    this.chosenScore = score;
  }

  private isTabu(variable: Int, value: number): boolean {
    const until = this.tabuUntil[variable];
    return value < this.point.values[variable] ? until > this.steps : -until > this.steps;
  }

  private moveToChosen(): void {
    const { chosen, chosenValue } = this;
    const { tabuTenure } = this.style;
    const until = this.steps + tabuTenure + this.random.below(tabuTenure + 1);
    this.tabuUntil[chosen] = chosenValue > this.point.values[chosen] ? until : -until;
    this.scores.move(chosen, chosenValue);
  }
}
