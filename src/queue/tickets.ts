// The client's side of BullMQ: a job's seats go into the queue, and can be asked after or taken out again.
import type { Queue } from "bullmq";
import { type Job, type Ticket, ticketId, VERSION } from "./protocol.js";

/** The list of clients is costly, and a batch asks for it once a job. */
const WORKER_COUNT_MILLISECONDS = 50;

export type SeatState =
  { readonly state: "waiting" | "active" | "gone" } | { readonly state: "failed"; readonly reason: string };

const seatsOf = ({ seats }: Job): number[] => Array.from({ length: seats }, (_, seat) => seat);

export class Tickets {
  private workers: { count: Promise<number>; asked: number } | undefined;

  constructor(private readonly queue: Queue<Ticket>) {
    // Each call reports for itself that Redis is away.
    queue.on("error", () => {});
  }

  close(): Promise<void> {
    return this.queue.close();
  }

  async add(job: Job): Promise<void> {
    const { id, expiry } = job;
    const kept = { removeOnComplete: true, removeOnFail: { age: expiry } };
    await this.queue.addBulk(
      seatsOf(job).map((seat) => ({
        name: "solve",
        data: { version: VERSION, id, seat },
        opts: { jobId: ticketId(id, seat), ...kept },
      })),
    );
  }

  /** BullMQ leaves those alone that a worker holds. */
  async remove(job: Job): Promise<void> {
    await Promise.all(seatsOf(job).map((seat) => this.queue.remove(ticketId(job.id, seat))));
  }

  /** By seat. */
  states(job: Job): Promise<SeatState[]> {
    return Promise.all(seatsOf(job).map((seat) => this.stateOf(ticketId(job.id, seat))));
  }

  workerCount(): Promise<number> {
    const now = performance.now();
    if (!this.workers || now - this.workers.asked > WORKER_COUNT_MILLISECONDS) {
      this.workers = { count: this.queue.getWorkersCount(), asked: now };
    }
    return this.workers.count;
  }

  private async stateOf(id: string): Promise<SeatState> {
    const state = await this.queue.getJobState(id);
    if (state === "unknown" || state === "completed") return { state: "gone" };
    if (state !== "failed") return { state: state === "active" ? "active" : "waiting" };
    const reason = (await this.queue.getJob(id))?.failedReason ?? "no reason is recorded";
    return { state, reason: reason.replace(/^job stalled more.*/, "one worker after another has died on it") };
  }
}
