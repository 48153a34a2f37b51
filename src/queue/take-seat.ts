// One run: a worker solves a job from where it stands, reports what it finds, and takes what other racers find.
import { hostname } from "node:os";
import type { Answer } from "../api/answers/types.js";
import { resolveOptions } from "../api/options.js";
import { answerOn } from "../api/solve.js";
import { nodePlatform } from "../node/platform.js";
import type { Offer } from "../solver/race.js";
import { Outbox } from "./outbox.js";
import { checkVersion, type News, type Ticket } from "./protocol.js";
import { Standings } from "./standings.js";
import type { Store } from "./store.js";
import { fetchModel } from "./stored-model.js";

export interface Bench {
  readonly store: Store;
  /** The most that a job gets. */
  readonly threads: number;
  readonly maxModelSize: number;
  /** Aborts when the worker is closing. */
  readonly closing: AbortSignal;
  log(line: string): void;
}

const SEEDS = 2 ** 31;

function onJobClock(answer: Answer, began: number): Answer {
  const trace = answer.trace.map((point) => ({ ...point, seconds: began + point.seconds }));
  return { ...answer, trace, statistics: { ...answer.statistics, seconds: began + answer.statistics.seconds } };
}

/** Returns false if the worker closed first, and another should go on with the seat. */
export async function takeSeat(bench: Bench, { version, id, seat }: Ticket): Promise<boolean> {
  const { store, closing } = bench;
  checkVersion(version);
  const job = await store.getJob(id);
  const [model] = await Promise.all([
    fetchModel(store, job.modelHash, bench.maxModelSize),
    store.keepModel(job.modelHash, job.expiry + job.settings.timeLimit),
  ]);
  const run = { id: crypto.randomUUID(), seat, worker: `${hostname()}:${process.pid}` };
  const outbox = new Outbox(store, job);
  const send = (news: News): void => outbox.send({ ...news, run });
  const stop = new AbortController();
  const leave = (): void => stop.abort();

  let offer: Offer | undefined;
  let isOffering = false;
  let rival: Parameters<Offer> | undefined;
  const offerRival = (): void => {
    isOffering = true;
    if (rival) offer?.(...rival);
    isOffering = false;
  };
  const standings = new Standings(job, model, {
    onImprovement({ technique }, values) {
      rival = [values, technique];
      offerRival();
    },
  });
  // A run that was taken for dead may still answer for this seat.
  const isOver = (): boolean => standings.ending !== undefined || standings.isAnswered(seat);
  const watch = store.watch(id, {
    onReport(report) {
      if (report.kind !== "abort" && report.run.id === run.id) return;
      standings.take(report);
      if (isOver()) leave();
    },
    onUnreadable() {},
  });
  closing.addEventListener("abort", leave);
  try {
    await watch.caughtUp;
    if (isOver() || closing.aborted) return isOver();
    const began = standings.seconds;
    const best = rival && standings.referee.best;
    bench.log(`job ${id}: started${best ? ` from objective ${standings.referee.objectiveOf(best)}` : ""}`);
    send({ kind: "start" });

    const threads = Math.min(job.settings.threads || Infinity, bench.threads);
    // With several priorities or solutions this is called for each search, and each may have a use for the rival.
    const onStart = (given: Offer): void => {
      offer = given;
      offerRival();
    };
    const race = job.seats > 1 ? { laneOffset: seat * threads, laneCount: job.seats * threads, onStart } : undefined;
    const warnings: string[] = [];
    const checked = resolveOptions({
      ...job.settings,
      threads,
      // Racers with unequal numbers of threads can share a lane's place, and would share its seed.
      randomSeed: (job.settings.randomSeed + seat) % SEEDS,
      timeLimit: Math.max(0, job.settings.timeLimit - began),
      neighbors: job.neighbors as never,
    });
    const platform = { ...nodePlatform, race };
    const answer = await answerOn(platform, {
      ...checked,
      model,
      warmStart: best?.values ?? job.warmStart,
      signal: stop.signal,
      onIncumbent({ seconds, objective, bound, technique }, values) {
        if (isOffering) return;
        send({ kind: "incumbent", improvement: { seconds: began + seconds, objective, bound, technique }, values });
      },
      onProgress: (progress) =>
        send({ kind: "progress", progress: { ...progress, seconds: began + progress.seconds } }),
      onWarning(message) {
        warnings.push(message);
        send({ kind: "warnings", warnings });
      },
    });
    if (answer.stopReason === "error") {
      await outbox.flush();
      throw answer.error;
    }
    const isDone = isOver() || !stop.signal.aborted;
    // Another's proof may have cut this run's explanation short, which must not pass for the whole one.
    const stopReason = standings.ending === "proved" ? "aborted" : answer.stopReason;
    if (isDone) send({ kind: "answer", answer: onJobClock({ ...answer, stopReason }, began) });
    await outbox.flush();
    const objective = answer.objective === undefined ? "" : `, objective ${answer.objective}`;
    bench.log(`job ${id}: ${isDone ? answer.status : "handed back"}${objective}`);
    return isDone;
  } finally {
    closing.removeEventListener("abort", leave);
    watch.stop();
  }
}
