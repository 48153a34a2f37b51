// A bandit that shares out a lane's time. Part goes to all of the lane's own techniques, so that each keeps being tried.
// The rest goes by the progress that each has lately made in a second, in any lane. While none makes any, time moves to
// those whose work adds up. Turns follow the shares by stride scheduling, with no random draw.
import type { TurnRecord } from "../findings.js";

/** A technique as the scheduler sees it. */
export interface Arm {
  readonly name: string;
  /** Whether it is among this lane's own. */
  readonly isOwn: boolean;
  /** Roughly the seconds that it needs to get anywhere. It waits until its share has paid for them. */
  readonly cost: number;
  /** The seconds in which it mostly finds a first solution, if it ever does. After them it gives way to the others. */
  readonly seekingSeconds: number;
  /** Its weight in the part of the time that does not go by progress. */
  prior(): number;
  /** Whether each turn goes on from the last towards an end, where others try their luck again. */
  isCumulative(): boolean;
  isReady(): boolean;
  isUrgent(): boolean;
}

/** Progress is remembered over this share of the time so far: what paid at the start seldom pays later. */
const MEMORY_SHARE = 0.25;
const LEAST_MEMORY_SECONDS = 0.1;

/** How time is shared, before there is a solution or after. Its weights stand against 1 for trying everything. */
interface Phase {
  /** The weight of what pays, while progress is brisk and once it has stopped. */
  readonly brisk: number;
  readonly stalled: number;
  /** That of cumulative techniques, after a stall as long as the whole search. */
  readonly cumulative: number;
  /** A turn's reward is its progress to this power, so that one lucky turn does not outweigh many steady ones. */
  readonly progressPower: number;
  /** A technique's merit is its reward in a second to this power. */
  readonly ratePower: number;
}

const IMPROVING: Phase = { brisk: 2.5, stalled: 0.5, cumulative: 8, progressPower: 0.85, ratePower: 0.7 };
/** Fewer violated rows are a poor sign of which technique will find the first solution, so all are tried more alike. */
const SEEKING: Phase = { brisk: 0.6, stalled: 0.2, cumulative: 2.5, progressPower: 0.5, ratePower: 0.5 };
/** Progress is half brisk with this many gains of this share in memory. */
const BRISK_GAINS = 3;
const BRISK_PROGRESS = 1e-3;
/** Two lanes on one technique gain less than twice as much, so another lane's technique counts for this much. */
const FOREIGN_WEIGHT = 0.8;
/** Urgent techniques get this many times what all others get together. */
const URGENT_WEIGHT = 4;
/** A reward below this does not end a stall, and a search younger than this has hardly had time to stall. */
const LEAST_PROGRESS = 1e-5;
const YOUTH_SECONDS = 0.5;

/** A technique that has found nothing for this long is tried half as much. */
const BARREN_SECONDS = 1;

interface Account {
  /** Fading sums over all lanes. */
  seconds: number;
  reward: number;
  /** The seconds, in all lanes, since it last made progress. */
  barren: number;
  /** The seconds, in all lanes, that it has had. */
  spent: number;
  /** The seconds of this lane that it is owed. */
  credit: number;
}

export class Scheduler<Member extends Arm> {
  private arms: Member[] = [];
  private readonly accounts = new Map<string, Account>();
  private shares: number[] = [];
  private elapsed = 0;
  private phase = SEEKING;
  private lastProgress = 0;
  private lastOwnProgress = 0;

  /** A technique keeps its account when it starts again on another problem. */
  enlist(arms: Member[]): void {
    this.arms = arms;
    for (const { name, cost } of arms) {
      if (!this.accounts.has(name))
        this.accounts.set(name, { seconds: 0, reward: 0, barren: 0, spent: 0, credit: -cost });
    }
  }

  remove(isRemoved: (arm: Member) => boolean): void {
    this.arms = this.arms.filter((arm) => !isRemoved(arm));
  }

  /** Forgets what has paid, as progress now means something else. */
  noteFirstSolution(): void {
    this.phase = IMPROVING;
    for (const account of this.accounts.values()) account.reward = account.barren = 0;
    this.lastProgress = this.lastOwnProgress = this.elapsed;
  }

  /** Undefined when no technique is ready. */
  next(): Member | undefined {
    const { arms } = this;
    this.shares = this.computeShares();
    // Each is paid its share until the first is out of debt.
    const waits = arms.map(({ name }, k) =>
      this.shares[k] > 0 ? -this.accountOf(name).credit / this.shares[k] : Infinity,
    );
    const wait = Math.min(...waits);
    if (wait === Infinity) return undefined;
    if (wait > 0) this.pay(wait);
    return arms[waits.indexOf(wait)];
  }

  /** Charges the technique that `next` chose for its turn. */
  charge(name: string, seconds: number): void {
    this.accountOf(name).credit -= seconds;
    this.elapsed += seconds;
    const kept = Math.exp(-seconds / this.memory);
    for (const account of this.accounts.values()) {
      account.seconds *= kept;
      account.reward *= kept;
    }
  }

  /** Learns from a turn in any lane. */
  learn({ technique, seconds, reward }: TurnRecord): void {
    const account = this.accounts.get(technique);
    if (!account) return;
    account.seconds += seconds;
    account.spent += seconds;
    const isProgress = reward >= LEAST_PROGRESS;
    const arm = this.arms.find(({ name }) => name === technique);
    account.barren = isProgress ? 0 : account.barren + seconds;
    if (isProgress && !arm?.isCumulative()) this.lastProgress = this.elapsed;
    if (isProgress && arm?.isOwn) this.lastOwnProgress = this.elapsed;
    account.reward += reward ** this.phase.progressPower;
  }

  private get memory(): number {
    return Math.max(LEAST_MEMORY_SECONDS, MEMORY_SHARE * this.elapsed);
  }

  /** As a share of the search so far. */
  private stallSince(progress: number): number {
    return (this.elapsed - progress) / (this.elapsed + YOUTH_SECONDS);
  }

  /** How far a lane takes up the others' techniques: wholly if it has none ready, and in part as its own stop paying. */
  private adoption(hasOwn: boolean, hasCumulative: boolean): number {
    if (!hasOwn) return 1;
    return hasCumulative ? 0 : this.stallSince(this.lastOwnProgress);
  }

  /** From 1 down to 0: the chance left that it will find the first solution. */
  private hopeOf({ name, seekingSeconds }: Arm): number {
    return this.phase === SEEKING ? 1 / (1 + (this.accountOf(name).spent / seekingSeconds) ** 2) : 1;
  }

  private accountOf(name: string): Account {
    return this.accounts.get(name) as Account;
  }

  private pay(seconds: number): void {
    this.arms.forEach(({ name }, k) => {
      this.accountOf(name).credit += seconds * this.shares[k];
    });
  }

  private computeShares(): number[] {
    const { arms, memory, phase } = this;
    const isReady = arms.map((arm) => arm.isReady());
    const isOwn = arms.map((arm, k) => isReady[k] && arm.isOwn);
    const isUrgent = arms.map((arm, k) => isOwn[k] && arm.isUrgent());
    const merits = arms.map(({ name }) => {
      const { reward, seconds } = this.accountOf(name);
      return (reward / (seconds + memory / 20)) ** phase.ratePower;
    });
    const totalMerit = merits.reduce((sum, merit) => sum + merit, Number.MIN_VALUE);
    const totalReward = arms.reduce((sum, { name }) => sum + this.accountOf(name).reward, 0);
    const briskness = totalReward / (totalReward + BRISK_GAINS * BRISK_PROGRESS ** phase.progressPower);
    const meritWeight = phase.stalled + (phase.brisk - phase.stalled) * briskness;
    const isCumulative = arms.map((arm, k) => isOwn[k] && arm.isCumulative());
    const stall = this.stallSince(this.lastProgress);
    const adoption = this.adoption(isOwn.includes(true), isCumulative.includes(true));
    const trials = arms.map((arm, k) => {
      const freshness = arm.isCumulative() ? 1 : 1 / (1 + this.accountOf(arm.name).barren / BARREN_SECONDS);
      return isReady[k] ? arm.prior() * freshness * this.hopeOf(arm) * (arm.isOwn ? 1 : adoption) : 0;
    });
    const totalTrial = trials.reduce((sum, trial) => sum + trial, Number.MIN_VALUE);
    const usual = arms.map((arm, k) => {
      const earned = isReady[k] ? (meritWeight * merits[k] * this.hopeOf(arm)) / totalMerit : 0;
      return trials[k] / totalTrial + (arm.isOwn ? 1 : FOREIGN_WEIGHT) * earned;
    });
    const total = usual.reduce((sum, share) => sum + share, Number.MIN_VALUE);
    const hurried = divide(URGENT_WEIGHT, isUrgent);
    const patient = divide(phase.cumulative * stall ** 3, isCumulative);
    return usual.map((share, k) => share / total + hurried[k] + patient[k]);
  }
}

function divide(weight: number, isAmong: readonly boolean[]): number[] {
  const count = isAmong.filter(Boolean).length;
  return isAmong.map((isOne) => (isOne ? weight / count : 0));
}
