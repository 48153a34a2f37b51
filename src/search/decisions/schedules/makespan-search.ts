// Runs the tabu search again and again, each time from a blend of two schedules out of a small pool. Averaging start
// times keeps every order on which the two agree, as path relinking does.
import type { Scheduling } from "../../../structure/schedules/scheduling.js";
import type { Random } from "../../random.js";
import { meanSize } from "../mean-size.js";
import { BlockTabu } from "./block-tabu.js";
import { dispatch } from "./dispatching.js";
import { Schedule, type Snapshot } from "./schedule.js";

const POOL_SIZE = 6;
/** A run ends after this many moves without a gain, and the runs get longer by as many again. */
const FIRST_PATIENCE = 2000;
const ADDED_PATIENCE = 100;
/** Two schedules are alike if their starts differ, on average, by less than this share of a duration. */
const ALIKE = 0.1;
/** Parents that are closer than this many durations have the rest made up by noise. */
const LEAST_SPREAD = 1.5;

export class MakespanSearch {
  readonly schedule: Schedule;
  readonly best: Snapshot;
  private readonly tabu: BlockTabu;
  private readonly pool: Snapshot[] = [];
  private readonly duration: number;
  private runBest: Snapshot;
  private idle = 0;
  private patience = FIRST_PATIENCE;
  private runs = 0;
  /** Some orders must stay as they are, which no blend would respect. Runs then start from the best. */
  hasFrozen = false;

  constructor(
    scheduling: Scheduling,
    private readonly sink: number,
    private readonly random: Random,
  ) {
    this.schedule = new Schedule(scheduling);
    this.tabu = new BlockTabu(this.schedule, sink, random);
    this.duration = meanSize(scheduling.gaps);
    dispatch(this.schedule, 0.1, random);
    this.best = this.schedule.snapshot();
    this.runBest = this.schedule.snapshot();
  }

  /** Says whether `best` has improved. */
  step(): boolean {
    const { schedule, sink } = this;
    if (++this.idle > this.patience || !this.tabu.step(this.runBest.heads[sink])) this.restart();
    const length = schedule.heads[sink] + 1e-7;
    if (length < this.runBest.heads[sink]) {
      schedule.copyTo(this.runBest);
      this.idle = 0;
    }
    if (length >= this.best.heads[sink]) return false;
    schedule.copyTo(this.best);
    return true;
  }

  /** Ends the present run, and starts one from the given order. */
  resume(keys: Float64Array | Int32Array, chosen: Int32Array): void {
    this.admit(this.runBest);
    this.schedule.arrange(keys, chosen);
    this.startRun();
  }

  freeze(seat: number, other: number): void {
    this.tabu.freeze(seat, other);
    this.hasFrozen = true;
  }

  /** Makes a schedule the best, whatever was found before. */
  reset({ positions, chosen }: Snapshot): void {
    this.resume(positions, chosen);
    this.schedule.copyTo(this.best);
  }

  private restart(): void {
    const { pool, random, schedule } = this;
    this.admit(this.runBest);
    this.patience += ADDED_PATIENCE;
    if (this.hasFrozen) schedule.arrange(this.best.positions, this.best.chosen);
    // Until the pool is full, every other run starts afresh.
    else if (pool.length < 2 || (pool.length < POOL_SIZE && this.runs % 2 === 0)) dispatch(schedule, 1, random);
    else {
      const at = random.below(pool.length);
      const [first, second] = [pool[at], pool[(at + 1 + random.below(pool.length - 1)) % pool.length]];
      const share = 0.3 + 0.4 * random.float();
      const noise = Math.max(0, LEAST_SPREAD * this.duration - this.distance(first, second));
      const keys = first.heads.map(
        (head, node) => share * head + (1 - share) * second.heads[node] + 2 * noise * random.float(),
      );
      schedule.arrange(
        keys,
        first.chosen.map((seat, node) => (random.float() < share ? seat : second.chosen[node])),
      );
    }
    this.startRun();
  }

  private startRun(): void {
    this.runBest = this.schedule.snapshot();
    this.tabu.forget();
    this.idle = 0;
    this.runs++;
  }

  private distance(first: Snapshot, second: Snapshot): number {
    return first.heads.reduce((sum, head, node) => sum + Math.abs(head - second.heads[node]), 0) / first.heads.length;
  }

  /** A newcomer competes with a member that is like it, or else with the worst. */
  private admit(newcomer: Snapshot): void {
    const { pool, sink } = this;
    pool.sort((first, second) => first.heads[sink] - second.heads[sink]);
    const like = pool.findIndex((member) => this.distance(member, newcomer) <= ALIKE * this.duration);
    const rival = like >= 0 ? like : Math.min(pool.length, POOL_SIZE - 1);
    if (rival === pool.length || newcomer.heads[sink] <= pool[rival].heads[sink]) pool[rival] = newcomer;
  }
}
