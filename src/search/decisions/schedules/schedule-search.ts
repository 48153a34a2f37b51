// Searches machine schedules. A makespan gets a tabu search; any other objective is annealed. Moves are judged on
// the disjunctive graph for as long as the rows bear it out, and otherwise by the evaluator too.
import { indicesWhere } from "../../../model/indices.js";
import { ALWAYS } from "../../../structure/schedules/disjunctions.js";
import type { Scheduling } from "../../../structure/schedules/scheduling.js";
import type { Structure } from "../../../structure/structure.js";
import { leastGain } from "../../objective.js";
import type { Random } from "../../random.js";
import type { Search } from "../../search.js";
import { Annealer, Penalty } from "../annealing.js";
import { CheckedSearch } from "../checked-search.js";
import { meanSize } from "../mean-size.js";
import { dispatch } from "./dispatching.js";
import { MakespanSearch } from "./makespan-search.js";
import { Schedule, type Snapshot } from "./schedule.js";
import { ScheduleMoves } from "./schedule-moves.js";

export function createScheduleSearch(structure: Structure, random: Random): Search | undefined {
  return structure.scheduling && new ScheduleSearch(structure, structure.scheduling, random);
}

/** The moves of the first cooling, for each seat. */
const FIRST_COOLING = 50;
const HOTTEST = 0.2;
const COLDEST = 0.005;

class ScheduleSearch extends CheckedSearch {
  private readonly makespan: MakespanSearch | undefined;
  private isMakespanUnchecked = true;
  /** The rows have refused the shortest schedule, so the annealing shares the time with the tabu search. */
  private isMakespanRefused = false;
  private readonly schedule: Schedule;
  private readonly moves: ScheduleMoves;
  private readonly annealer: Annealer;
  private readonly latePenalty: Penalty;
  private readonly rowPenalty: Penalty;
  private readonly costly: Int32Array;
  private readonly bounded: Int32Array;
  /** The best feasible schedule of the annealing, from which each cooling starts. */
  private readonly elite: Snapshot;
  private eliteCost = Infinity;
  private isEliteUnchecked = false;
  private hasSchedule = false;
  private usesRows: boolean;
  /** Of the schedule that the annealing has last accepted. */
  private cost = 0.5;
  private lateness = 0.5;
  private rowViolation = 0.5;
  /** The binaries of order, their values at rest and those about to be written; then each half as four numbers. */
  private readonly orders: Int32Array;
  private readonly rests: Uint8Array;
  private readonly wanted: Uint8Array;
  private readonly halves: Int32Array;
  /** For each binary of order, one of its halves; else -1. */
  private readonly halfOf: Int32Array;
  private readonly seatPositions: Int32Array;

  constructor(
    structure: Structure,
    private readonly scheduling: Scheduling,
    random: Random,
  ) {
    super(structure, scheduling.derivation, scheduling.isDecision, random);
    const { nodeCosts, seatCosts, latest, seats, isCostOnTimes, ties, rests } = scheduling;
    this.costly = indicesWhere(nodeCosts.length, (node) => nodeCosts[node] !== 0);
    this.bounded = indicesWhere(latest.length, (node) => latest[node] < Infinity);
    const isMakespan = isCostOnTimes && this.costly.length === 1 && !ties && seatCosts.every((cost) => cost === 0);
    this.makespan = isMakespan ? new MakespanSearch(scheduling, this.costly[0], random) : undefined;
    this.schedule = new Schedule(scheduling);
    this.moves = new ScheduleMoves(this.schedule, random);
    this.annealer = new Annealer(
      FIRST_COOLING * (ties ? seats.length / ties[0].length : seats.length),
      HOTTEST,
      COLDEST,
      random,
    );
    this.elite = this.schedule.snapshot();
    const unit = meanSize(structure.form.cost) || 1;
    this.latePenalty = new Penalty(4 * unit);
    this.rowPenalty = new Penalty(4 * unit);
    this.usesRows = !isCostOnTimes;
    this.orders = Int32Array.from(rests.keys());
    this.rests = Uint8Array.from(rests.values());
    this.wanted = this.rests.slice();
    const places = new Int32Array(structure.form.variableCount);
    for (let k = 0; k < this.orders.length; k++) places[this.orders[k]] = k;
    this.halves = new Int32Array(4 * scheduling.halves.length);
    this.halfOf = new Int32Array(places.length).fill(-1);
    scheduling.halves.forEach(({ before, after, variable, value }, k) => {
      this.halfOf[variable] = k;
      this.halves.set([before, after, places[variable], value], 4 * k);
    });
    this.seatPositions = new Int32Array(seats.length);
  }

  get work(): number {
    return this.evaluator.work + this.schedule.work + (this.makespan?.schedule.work ?? 0);
  }

  protected step(): void {
    const { makespan, schedule } = this;
    // With setups, moves inside a block count too, and only the annealing makes those.
    const isShared = this.isMakespanRefused || this.scheduling.hasSetups || makespan?.hasFrozen;
    if (makespan?.hasFrozen && this.eliteCost < Infinity) this.handOver(makespan);
    if (makespan && (!isShared || this.steps === 0 || 2 * makespan.schedule.work < this.work))
      this.stepMakespan(makespan);
    else if (this.hasSchedule) this.anneal();
    else {
      if (makespan) schedule.arrange(makespan.best.positions, makespan.best.chosen);
      else dispatch(schedule, 0.1, this.random);
      this.startHere();
    }
  }

  private stepMakespan(makespan: MakespanSearch): void {
    if (makespan.step()) this.isMakespanUnchecked = true;
    if (!this.isMakespanUnchecked || !this.mayCheck) return;
    const workBefore = this.work;
    const { positions, chosen, heads } = makespan.best;
    this.write(positions, chosen);
    this.isMakespanUnchecked = false;
    this.isMakespanRefused = !this.confirms(this.costOf(heads), workBefore);
    if (this.isMakespanRefused) this.freezeViolated(makespan);
    else if (makespan.hasFrozen) {
      this.schedule.arrange(positions, chosen);
      this.startHere();
    }
  }

  /** Orders in a row that the tabu search has violated are left to the annealing from then on. */
  private freezeViolated(makespan: MakespanSearch): void {
    const { violated, form, derivation } = this.evaluator;
    for (const row of violated.members.subarray(0, violated.size)) {
      if (derivation.stepOfRow[row] >= 0) continue;
      for (const j of form.rows.index.subarray(form.rows.start[row], form.rows.start[row + 1])) {
        const half = this.halfOf[j];
        if (half >= 0) makespan.freeze(this.halves[4 * half], this.halves[4 * half + 1]);
      }
    }
  }

  /** The tabu search goes on from the annealing's best, if that is shorter than its own or its own was refused. */
  private handOver(makespan: MakespanSearch): void {
    const isShorter = this.costOf(this.elite.heads) < this.costOf(makespan.best.heads) - leastGain(this.eliteCost);
    if (!this.usesRows || !(this.isMakespanRefused || isShorter)) return;
    makespan.reset(this.elite);
    this.isMakespanRefused = this.isMakespanUnchecked = false;
  }

  protected resume(): void {
    const { scheduling, schedule } = this;
    const { values } = this.evaluator;
    const keys = Float64Array.from(scheduling.times, (j) => (j < 0 ? 0 : values[j]));
    const chosen = schedule.chosen.slice();
    scheduling.seats.forEach(({ option }, seat) => {
      if (option !== ALWAYS && values[option] === 1) chosen[scheduling.nodeOfSeat[seat]] = seat;
    });
    this.makespan?.resume(keys, chosen);
    schedule.arrange(keys, chosen);
    this.startHere();
  }

  private startHere(): void {
    const { schedule, evaluator } = this;
    this.hasSchedule = true;
    this.write(schedule.positions, schedule.chosen);
    this.judge();
    const cost = this.scheduling.isCostOnTimes && !this.usesRows ? this.costOf(schedule.heads) : evaluator.objective;
    this.noteElite(cost, this.latenessNow());
    this.keep(cost, this.latenessNow(), true);
  }

  private costOf(heads: Float64Array): number {
    const { costly } = this;
    const { nodeCosts, offset } = this.scheduling;
    let cost = offset + this.schedule.seatCost;
    for (let k = 0; k < costly.length; k++) cost += nodeCosts[costly[k]] * heads[costly[k]];
    return cost;
  }

  private latenessNow(): number {
    const { bounded, schedule } = this;
    const { latest } = this.scheduling;
    let lateness = 0;
    for (let k = 0; k < bounded.length; k++) lateness += Math.max(0, schedule.heads[bounded[k]] - latest[bounded[k]]);
    schedule.work += (bounded.length + this.costly.length) / 3;
    return lateness > 1e-9 ? lateness : 0;
  }

  private anneal(): void {
    const { schedule, annealer, moves, evaluator, latePenalty, rowPenalty, usesRows } = this;
    const before = this.cost + latePenalty.weight * this.lateness + rowPenalty.weight * this.rowViolation;
    const limit = before + annealer.threshold();
    const isLoose = usesRows && this.loose.length > 0 && this.random.below(4) === 0;
    if (isLoose) this.moveLoose();
    let isAccepted = false;
    if (isLoose || this.repairRow() || moves.perturb()) {
      const lateness = this.latenessNow();
      let cost = this.costOf(schedule.heads);
      let total = cost + latePenalty.weight * lateness;
      // The rows can only add to the total, so a move that the graph refuses need not be shown to them.
      const isShown = usesRows && (total <= limit || !this.scheduling.isCostOnTimes);
      if (isShown) {
        this.write(schedule.positions, schedule.chosen);
        this.judge();
        cost = Math.max(evaluator.objective, this.scheduling.isCostOnTimes ? cost : -Infinity);
        total = cost + latePenalty.weight * lateness + rowPenalty.weight * evaluator.violation;
      }
      if (isShown || !usesRows) this.noteElite(cost, lateness);
      if (lateness === 0 && !(isShown && evaluator.violation > 0)) annealer.observe(total - before);
      isAccepted = total <= limit;
      if (isAccepted) this.keep(cost, lateness, isShown);
    }
    if (!isAccepted) {
      moves.undo();
      if (usesRows) evaluator.undo();
    }
    latePenalty.observe(this.lateness > 0);
    if (usesRows && this.lateness === 0) rowPenalty.observe(this.rowViolation > 0);
    if (this.isEliteUnchecked && this.mayCheck) this.checkElite();
    if (!annealer.tick() || this.eliteCost === Infinity) return;
    schedule.arrange(this.elite.positions, this.elite.chosen);
    this.startHere();
  }

  /** Now and then, reverses an order that counts against a violated row. Says whether it has. */
  private repairRow(): boolean {
    const { evaluator, random, halves } = this;
    if (this.rowViolation === 0 || evaluator.violated.size === 0 || random.below(4) > 0) return false;
    const { rows, rowUpper } = evaluator.form;
    const row = evaluator.violated.sample(random);
    const k = rows.start[row] + random.below(rows.start[row + 1] - rows.start[row]);
    const half = this.halfOf[rows.index[k]];
    const wouldLower = rows.value[k] > 0 === (evaluator.values[rows.index[k]] === 1);
    if (half < 0 || wouldLower !== evaluator.activity[row] > rowUpper[row]) return false;
    this.moves.force(halves[4 * half], halves[4 * half + 1]);
    return true;
  }

  private keep(cost: number, lateness: number, isShown: boolean): void {
    this.moves.commit();
    this.cost = cost;
    this.lateness = lateness;
    this.rowViolation = isShown && this.usesRows ? this.evaluator.violation : 0;
    if (isShown) this.evaluator.commit();
  }

  private noteElite(cost: number, lateness: number): void {
    if (cost >= this.eliteCost - leastGain(this.eliteCost)) return;
    if (this.usesRows ? !this.evaluator.isFeasible : lateness > 0) return;
    this.eliteCost = cost;
    this.schedule.copyTo(this.elite);
    this.isEliteUnchecked = !this.usesRows;
  }

  private checkElite(): void {
    const workBefore = this.work;
    this.write(this.elite.positions, this.elite.chosen);
    this.isEliteUnchecked = false;
    if (this.confirms(this.eliteCost, workBefore)) return;
    this.usesRows = true;
    this.eliteCost = Infinity;
    this.startHere();
  }

  /** Sets the evaluator's options, and its orders as the nodes' positions have them. */
  private write(positions: Int32Array, chosen: Int32Array): void {
    const { evaluator, halves, wanted, orders, seatPositions } = this;
    const { seats, nodeOfSeat } = this.scheduling;
    for (let seat = 0; seat < seats.length; seat++) {
      const { option } = seats[seat];
      const isTaken = option === ALWAYS || chosen[nodeOfSeat[seat]] === seat;
      seatPositions[seat] = isTaken ? positions[nodeOfSeat[seat]] : -1;
      if (option !== ALWAYS) evaluator.set(option, isTaken ? 1 : 0);
    }
    wanted.set(this.rests);
    for (let k = 0; k < halves.length; k += 4) {
      const before = seatPositions[halves[k]];
      const after = seatPositions[halves[k + 1]];
      if (before >= 0 && after >= 0) wanted[halves[k + 2]] = before < after ? halves[k + 3] : 1 - halves[k + 3];
    }
    for (let k = 0; k < orders.length; k++)
      if (evaluator.values[orders[k]] !== wanted[k]) evaluator.set(orders[k], wanted[k]);
    evaluator.work += seats.length + halves.length / 8 + orders.length / 2;
  }
}
