// Random moves on a schedule, for annealing: shift an operation, swap two, or change machine. Each can be taken back.
import type { Random } from "../../random.js";
import type { Schedule, Snapshot } from "./schedule.js";

export class ScheduleMoves {
  /** For each elementary move since the last commit: the seat that it took, the one it left, and what was before that. */
  private readonly journal: number[] = [];
  private journalSize = 0;
  private readonly committedHeads: Float64Array;
  /** The schedule before a `force`, while `isForced`. */
  private readonly unforced: Snapshot;
  private isForced = false;
  private readonly costly: Int32Array;

  constructor(
    private readonly schedule: Schedule,
    private readonly random: Random,
  ) {
    const { nodeCosts } = schedule.scheduling;
    this.committedHeads = new Float64Array(schedule.size);
    this.unforced = schedule.snapshot();
    this.costly = Int32Array.from(nodeCosts.keys()).filter((node) => nodeCosts[node] > 0);
  }

  commit(): void {
    this.isForced = false;
    this.journalSize = 0;
    this.committedHeads.set(this.schedule.heads);
  }

  undo(): void {
    const { journal, schedule } = this;
    for (; this.journalSize > 0; this.journalSize -= 3) {
      schedule.move(journal[this.journalSize - 3], journal[this.journalSize - 2], journal[this.journalSize - 1]);
    }
    if (this.isForced) schedule.arrange(this.unforced.positions, this.unforced.chosen);
    this.isForced = false;
    schedule.restoreHeads(this.committedHeads);
  }

  /** Reverses two seats' order even where a shift would close a cycle: what must precede the later comes with it. */
  force(seat: number, other: number): void {
    const { schedule } = this;
    const { nodeOf, positions, heads, size } = schedule;
    schedule.copyTo(this.unforced);
    this.isForced = true;
    const isEarlier = positions[nodeOf[seat]] < positions[nodeOf[other]];
    const keys = heads.map((head, node) => head + positions[node] / size);
    keys[nodeOf[isEarlier ? other : seat]] = keys[nodeOf[isEarlier ? seat : other]] - 0.5;
    schedule.arrange(keys, schedule.chosen);
  }

  /** Makes a move and updates the heads. If it finds none, or one that closes a cycle, it says so: then undo. */
  perturb(): boolean {
    const { schedule, random } = this;
    const { nodeOf, chosen, optionsOf, scheduling } = schedule;
    const critical = this.costly.length > 0 && !scheduling.ties && random.below(2) === 0 ? this.criticalSeat() : -1;
    let seat = critical >= 0 ? critical : random.below(nodeOf.length);
    const node = nodeOf[seat];
    if (!schedule.isTaken(seat)) seat = chosen[node];
    const option =
      seat === chosen[node]
        ? optionsOf.items[optionsOf.start[node] + random.below(optionsOf.start[node + 1] - optionsOf.start[node])]
        : seat;
    schedule.work += 25;
    const isMade =
      option !== seat && random.below(3) > 0 ? this.changeMachine(seat, option) : this.reorder(seat, critical >= 0);
    if (isMade) schedule.updateHeads();
    return isMade;
  }

  /** A random one of the seats that wait for their machine, on a longest path to a random node that costs. */
  private criticalSeat(): number {
    const { schedule, random, costly } = this;
    const { heads, seatOfEntry } = schedule;
    const { start, nodes, lags } = schedule.inward;
    let found = -1;
    let count = 0;
    for (let node = costly[random.below(costly.length)]; ; ) {
      let k = start[node];
      while (k < start[node + 1] && heads[nodes[k]] + lags[k] < heads[node]) k++;
      if (k === start[node + 1]) return found;
      if (seatOfEntry[k] >= 0 && random.below(++count) === 0) found = seatOfEntry[k];
      node = nodes[k];
      schedule.work += 2;
    }
  }

  private reorder(seat: number, isCritical: boolean): boolean {
    const { schedule, random } = this;
    const { previous, next } = schedule;
    const { firstSeats, machineOf } = schedule.scheduling;
    const isForward = !isCritical && random.below(2) === 0;
    const links = isForward ? next : previous;
    let other = seat;
    // Every order of magnitude of distance is as likely.
    const reach = (firstSeats[machineOf[seat] + 1] - firstSeats[machineOf[seat]]) ** random.float();
    for (let steps = Math.floor(reach); steps > 0 && links[other] >= 0; steps--) other = links[other];
    if (other === seat) return false;
    const neighbour = links[seat];
    const origin = previous[seat];
    if (!this.shift(seat, isForward ? other : previous[other])) return false;
    if (other === neighbour || random.below(3) > 0) return true;
    return this.shift(other, origin);
  }

  /** On every machine that is tied to this one. */
  private shift(seat: number, before: number): boolean {
    const { ties } = this.schedule.scheduling;
    if (!ties) return this.move(seat, seat, before);
    const own = ties[seat];
    for (let k = 0; k < own.length; k++)
      if (!this.move(own[k], own[k], before < 0 ? -1 : ties[before][k])) return false;
    return true;
  }

  /** To about the same time on another machine; now and then a neighbour there comes the other way. */
  private changeMachine(seat: number, target: number): boolean {
    const { schedule, random } = this;
    const { heads, nodeOf, next, previous, optionsOf } = schedule;
    const { machineOf } = schedule.scheduling;
    const time = heads[nodeOf[seat]] * (random.below(3) === 0 ? 2 * random.float() : 1);
    let before = -1;
    for (let k = schedule.firsts[machineOf[target]]; k >= 0 && heads[nodeOf[k]] < time; k = next[k]) before = k;
    if (before >= 0 && random.below(2) === 0) before = previous[before];
    const origin = previous[seat];
    if (!this.move(seat, target, before)) return false;
    const other = next[target];
    if (other < 0 || schedule.chosen[nodeOf[other]] !== other || random.below(2) === 0) return true;
    for (let k = optionsOf.start[nodeOf[other]]; k < optionsOf.start[nodeOf[other] + 1]; k++) {
      if (machineOf[optionsOf.items[k]] === machineOf[seat]) return this.move(other, optionsOf.items[k], origin);
    }
    return true;
  }

  private move(seat: number, target: number, before: number): boolean {
    const origin = this.schedule.previous[seat];
    if (!this.schedule.move(seat, target, before)) return false;
    this.journal[this.journalSize++] = target;
    this.journal[this.journalSize++] = seat;
    this.journal[this.journalSize++] = origin;
    return true;
  }
}
