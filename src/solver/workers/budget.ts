// The one budget of workers that all solves in a process or page share: which workers exist, which lanes go where, and
// when a solve gives lanes up or gets more.
import { messageOf, OptionError } from "../../model/errors.js";
import type { Platform } from "../platform.js";
import { HighsPool } from "./highs-pool.js";
import { type SearchHandle, SearchWorker } from "./search-worker.js";
import { fairWeights, laneCounts } from "./shares.js";
import { workerHere } from "./worker-here.js";

const MOST_WORKERS = 1024;
const MOST_DEFAULT_THREADS = 8;
const IDLE_MILLISECONDS = 3000;
const EARLY_MILLISECONDS = 60_000;
const RETRY_MILLISECONDS = 10_000;
/** A new lane costs its set-up, so solves grow only once none has come or gone for this long. */
const CALM_MILLISECONDS = 100;
/** A solve gets another lane if that would have at least this much of the time that the solve has now. */
const WORTHWHILE_GAIN = 1.5;

/** A solve, as the budget sees it. */
export interface Tenant {
  /** The most lanes that it can use. */
  readonly wanted: number;
  /** Under a step limit the lanes decide the result, so they are what it wants, whatever else runs. */
  readonly isFixed: boolean;
  /** The worker of each lane that is searching. */
  readonly workers: readonly SearchWorker[];
  start(laneCount: number): void;
  shrinkTo(laneCount: number): void;
  /** Adds a lane or, if it `mayMove`, starts its only one afresh on an idle worker. Returns false if neither would pay. */
  spread(mayMove: boolean): boolean;
  weigh(weight: number): void;
}

export class Budget {
  readonly highs: HighsPool;
  /** Why workers cannot start. It is forgotten after a while, or when no solve is running, so that the next tries again. */
  startFailure: string | undefined;
  private configured: number | undefined;
  private workers: SearchWorker[] = [];
  private here: SearchWorker | undefined;
  private readonly tenants = new Set<Tenant>();
  private readonly arrivals: Tenant[] = [];
  private cancelGrowth = (): void => {};

  constructor(private readonly platform: Platform) {
    // As many as a solve with all the workers uses: every second lane calls HiGHS.
    this.highs = new HighsPool(platform, () => Math.ceil(this.capacity / 2), IDLE_MILLISECONDS);
  }

  get size(): number {
    return this.limit ?? Math.max(1, this.platform.coreCount);
  }

  /** Whether lanes run on the calling thread. */
  get isFallingBack(): boolean {
    return this.startFailure !== undefined && this.workers.length === 0 && this.platform.fallback !== undefined;
  }

  private get limit(): number | undefined {
    return this.configured ?? this.platform.givenBudget?.();
  }

  /** A solve that runs alone may ask for more threads than there are cores, but gets no more than a limit that was set. */
  private get capacity(): number {
    if (this.startFailure !== undefined) return Math.max(1, this.workers.length);
    const [first] = this.tenants;
    return this.limit ?? Math.max(this.size, this.tenants.size === 1 ? first.wanted : 0);
  }

  configure(size: number | undefined): void {
    this.configured = size;
    this.shrink();
    this.settle();
  }

  threadsFor(threads: number | undefined): number {
    return threads || Math.min(this.size, MOST_DEFAULT_THREADS);
  }

  /** Starts the workers that a solve will need, for a caller that has something else to do first. */
  startEarly(threads: number | undefined): void {
    const count = Math.min(this.threadsFor(threads), this.limit ?? Infinity);
    while (this.workers.length < count && this.startFailure === undefined) {
      this.spawn()?.expireIfIdle(EARLY_MILLISECONDS);
    }
  }

  /** Solves that come in one go are seated together, so that the first does not take all. */
  join(tenant: Tenant): void {
    this.tenants.add(tenant);
    if (this.arrivals.push(tenant) > 1) return;
    queueMicrotask(() => {
      const counts = this.shrink();
      for (const arrival of this.arrivals.splice(0)) {
        if (this.tenants.has(arrival)) arrival.start(counts.get(arrival) as number);
      }
      this.settle();
    });
  }

  leave(tenant: Tenant): void {
    if (!this.tenants.delete(tenant)) return;
    if (this.tenants.size === 0) this.startFailure = undefined;
    this.settle();
  }

  /** The worker for a new lane: the least loaded, and among equals the first, whose code is warm for the same role. */
  place(): SearchWorker {
    const { worker, load } = this.leastLoaded();
    const chosen = (load > 0 && this.hasRoom ? this.spawn() : undefined) ?? worker;
    if (chosen) return chosen;
    const { fallback } = this.platform;
    if (!fallback) throw new Error(this.startFailure);
    this.here ??= this.adopt(workerHere(this.platform, fallback.load));
    return this.here;
  }

  /** To be called when lanes have come or gone. */
  settle(): void {
    this.reweigh();
    if (this.tenants.size > 1 || this.limit !== undefined) {
      for (const worker of this.workers.slice(this.capacity)) if (worker.isIdle) worker.end();
    }
    this.cancelGrowth();
    if (this.tenants.size > 0) this.cancelGrowth = this.platform.whenIdle(CALM_MILLISECONDS, () => this.grow());
  }

  private get hasRoom(): boolean {
    return this.startFailure === undefined && this.workers.length < this.capacity;
  }

  private leastLoaded(): { worker: SearchWorker | undefined; load: number } {
    const loads = new Map(this.workers.slice(0, this.capacity).map((worker) => [worker, worker.isOverdue ? 1e6 : 0]));
    for (const { workers } of this.tenants) {
      for (const worker of workers) if (loads.has(worker)) loads.set(worker, (loads.get(worker) as number) + 1);
    }
    const load = Math.min(...loads.values());
    return { worker: [...loads].find(([, other]) => other === load)?.[0], load };
  }

  private shrink(): Map<Tenant, number> {
    const tenants = [...this.tenants];
    const fair = laneCounts(
      tenants.map(({ wanted }) => wanted),
      this.capacity,
    );
    const isAlone = tenants.length === 1;
    const counts = new Map(tenants.map((tenant, k) => [tenant, tenant.isFixed || isAlone ? tenant.wanted : fair[k]]));
    for (const [tenant, count] of counts) tenant.shrinkTo(count);
    return counts;
  }

  /** Gives the least loaded worker to the solve that has least, for as long as that evens things out. */
  private grow(): void {
    for (let isGrowing = !this.isFallingBack; isGrowing; ) {
      const { worker, load } = this.hasRoom ? { worker: undefined, load: 0 } : this.leastLoaded();
      const cores = this.reweigh();
      const gains = (tenant: Tenant): boolean =>
        load === 0 ||
        (1 / (load + 1) >= WORTHWHILE_GAIN * (cores.get(tenant) as number) &&
          !tenant.workers.some((w) => w === worker));
      isGrowing = [...cores]
        .sort(([, one], [, other]) => one - other)
        .some(([tenant, has]) => gains(tenant) && tenant.spread(load === 0 && has < 1));
    }
  }

  /** Returns the cores that each solve gets. */
  private reweigh(): Map<Tenant, number> {
    const tenants = [...this.tenants];
    const { weights, cores } = fairWeights(tenants.map(({ workers }) => workers));
    for (const [k, tenant] of tenants.entries()) tenant.weigh(weights[k]);
    return new Map(tenants.map((tenant, k) => [tenant, cores[k]]));
  }

  private spawn(): SearchWorker | undefined {
    try {
      const worker = this.adopt(this.platform.spawn("search"));
      this.workers.push(worker);
      return worker;
    } catch (error) {
      this.noteStartFailure(messageOf(error));
      return undefined;
    }
  }

  private noteStartFailure(reason: string): void {
    if (this.startFailure !== undefined) return;
    this.startFailure = reason;
    this.platform.whenIdle(RETRY_MILLISECONDS, () => {
      this.startFailure = undefined;
    });
  }

  private adopt(handle: SearchHandle): SearchWorker {
    const onEnd = (startFailure?: string): void => {
      this.workers = this.workers.filter((other) => other !== worker);
      if (worker === this.here) this.here = undefined;
      if (startFailure !== undefined) this.noteStartFailure(startFailure);
    };
    const worker: SearchWorker = new SearchWorker(this.platform, handle, onEnd, IDLE_MILLISECONDS);
    return worker;
  }
}

const unnamed = new WeakMap<Platform["spawn"], Budget>();

/** A process can hold several copies of the library: by `import` and by `require`, or one in each bundled route. */
export function budgetOf(platform: Platform): Budget {
  if (platform.name !== undefined) {
    const key = Symbol.for(`local-mip budget: ${platform.name}`);
    const shared = globalThis as { [key: symbol]: Budget | undefined };
    shared[key] ??= new Budget(platform);
    return shared[key];
  }
  const budget = unnamed.get(platform.spawn) ?? new Budget(platform);
  unnamed.set(platform.spawn, budget);
  return budget;
}

export function checkBudget(size: unknown, name: string): number {
  if (typeof size === "number" && Number.isInteger(size) && size >= 1 && size <= MOST_WORKERS) return size;
  const shown = typeof size === "string" ? JSON.stringify(size) : String(size);
  throw new OptionError(`${name} must be a whole number from 1 to ${MOST_WORKERS}, not ${shown}`);
}
