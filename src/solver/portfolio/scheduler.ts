// Shares a lane's time among its techniques: each has a standing share, and more for as long as it pays.
import type { Task } from "../../lp/job.js";

export interface Technique {
  readonly name: string;
  /** Its standing share of the time just now; 0 while it has nothing to do. */
  share(): number;
  /** Charged before its first turn, so that techniques with long turns do not all take one at the outset. */
  readonly delay?: number;
  /** True while it is about to reap what a long call has sown, so that its turn should go on. */
  holdsTurn?(): boolean;
  /** Pauses often. When it ends, it is never run again. */
  readonly task: Task;
}

interface Account {
  readonly technique: Technique;
  /** Time used, divided by the share then held. The least charged goes next. */
  charged: number;
  /** Fading sums. */
  seconds: number;
  gain: number;
}

/** How many standing shares the technique that pays best gets on top of its own. */
const BONUS = 5;
/** Results are remembered over this share of the time so far. */
const MEMORY_SHARE = 0.15;
const LEAST_MEMORY_SECONDS = 0.1;

export class Scheduler {
  private readonly accounts: Account[] = [];
  private elapsed = 0;
  private sinceGain = 0;
  private level = 0;

  add(technique: Technique): void {
    this.accounts.push({ technique, charged: this.level + (technique.delay ?? 0), seconds: 0, gain: 0 });
  }

  remove(technique: Technique): void {
    const at = this.accounts.findIndex((account) => account.technique === technique);
    if (at >= 0) this.accounts.splice(at, 1);
  }

  next(): Technique | undefined {
    let next: Account | undefined;
    for (const account of this.accounts) {
      // One that sits idle gets no credit for the time it does not use.
      if (account.technique.share() === 0) {
        account.charged = Math.max(account.charged, this.level + (account.technique.delay ?? 0));
      } else if (account.charged < (next?.charged ?? Infinity)) next = account;
    }
    this.level = next?.charged ?? this.level;
    return next?.technique;
  }

  record(technique: Technique, share: number, seconds: number, gain: number): void {
    this.elapsed += seconds;
    this.sinceGain = gain > 0 ? 0 : this.sinceGain + seconds;
    const memory = Math.max(LEAST_MEMORY_SECONDS, MEMORY_SHARE * this.elapsed);
    const kept = Math.exp(-seconds / memory);
    const rateOf = (account: Account): number => account.gain / (account.seconds + memory / 20);
    let own: Account | undefined;
    let bestRate = Number.MIN_VALUE;
    for (const account of this.accounts) {
      account.seconds *= kept;
      account.gain *= kept;
      if (account.technique === technique) {
        own = account;
        account.seconds += seconds;
        account.gain += gain;
      }
      bestRate = Math.max(bestRate, rateOf(account));
    }
    if (!own) return;
    const freshness = 1 / (1 + this.sinceGain / memory);
    own.charged += seconds / (share + BONUS * freshness * Math.sqrt(rateOf(own) / bestRate));
  }
}
