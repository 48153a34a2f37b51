// The body of a search worker. It gives its lanes turns by their weights (stride scheduling), and takes messages between
// turns. A solve that runs alone has one lane in each worker.
import { messageOf } from "../model/errors.js";
import { LaneDriver } from "./lane-driver.js";
import type { FromSearchWorker, ToSearchWorker } from "./messages.js";
import type { Port } from "./platform.js";

const TURN_MILLISECONDS = 4;
/** A lane goes on until it is this far ahead of another, since each change of lane empties the processor's caches. */
const LEAD_MILLISECONDS = 8;
/** HiGHS works in this worker's stead, so its lanes rest meanwhile. A job cannot be paused, so they do not rest for long. */
const MOST_REST_MILLISECONDS = 250;

class Rotation {
  private readonly lanes = new Map<number, LaneDriver>();
  private current: number | undefined;
  /** Where the lanes have got to. A new one starts just behind, and so goes first. */
  private latestPass = 0;
  private isTurning = false;
  private lastAccount = 0;
  private alarm: ReturnType<typeof setTimeout> | undefined;

  constructor(
    private readonly port: Port<ToSearchWorker, FromSearchWorker>,
    private readonly nextTurn: () => Promise<void>,
  ) {}

  receive(message: ToSearchWorker): void {
    if (!this.isTurning) this.account(undefined);
    for (const id of message.lane === undefined ? this.lanes.keys() : [message.lane]) {
      this.guarded(id, () => (message.kind === "start" ? this.add(id, message) : this.lanes.get(id)?.receive(message)));
    }
    void this.rotate();
  }

  private add(id: number, { setup, deadline }: Extract<ToSearchWorker, { kind: "start" }>): void {
    const end = performance.now() + deadline - Date.now();
    const lane = new LaneDriver((message) => this.port.post({ ...message, lane: id }), setup, end);
    lane.pass = this.latestPass - LEAD_MILLISECONDS;
    this.lanes.set(id, lane);
  }

  private async rotate(): Promise<void> {
    if (this.isTurning) return;
    this.isTurning = true;
    clearTimeout(this.alarm);
    // The first pause lets in the incumbent that may follow a start message.
    do await this.nextTurn();
    while (this.turn());
    this.isTurning = false;
    const isResting = [...this.lanes.values()].some((lane) => !lane.isAskingHighs);
    if (isResting) this.alarm = setTimeout(() => this.wake(), MOST_REST_MILLISECONDS / 5);
  }

  private wake(): void {
    this.account(undefined);
    void this.rotate();
  }

  /** Returns false if no lane can run. */
  private turn(): boolean {
    for (const [id, lane] of this.lanes) {
      if (!lane.isOver) continue;
      this.guarded(id, () => lane.finish());
      this.remove(id);
    }
    const id = this.choose();
    const lane = id === undefined ? undefined : this.lanes.get(id);
    if (id === undefined || !lane) return false;
    this.current = id;
    this.latestPass = Math.max(this.latestPass, lane.pass);
    const began = performance.now();
    this.guarded(id, () => lane.turn(began + TURN_MILLISECONDS));
    lane.pass += (performance.now() - began) / lane.weight;
    this.account(lane);
    return true;
  }

  private choose(): number | undefined {
    const restsSince = performance.now() - MOST_REST_MILLISECONDS;
    let totalWeight = 0;
    let isResting = false;
    for (const { weight, highsBegan = -Infinity } of this.lanes.values()) {
      totalWeight += weight;
      isResting ||= highsBegan > restsSince;
    }
    let chosen: number | undefined;
    let least = Infinity;
    for (const [id, lane] of this.lanes) {
      lane.share = lane.weight / totalWeight;
      if (lane.isAskingHighs || (isResting && lane.hasSolution)) continue;
      const pass = lane.pass - (id === this.current ? LEAD_MILLISECONDS / lane.weight : 0);
      if (pass >= least) continue;
      least = pass;
      chosen = id;
    }
    return chosen;
  }

  /** Counts the time since the last call as waiting, for each lane that could have run and did not. */
  private account(served: LaneDriver | undefined): void {
    const now = performance.now();
    if (this.lanes.size > 1) {
      for (const lane of this.lanes.values()) {
        if (lane !== served && !lane.isAskingHighs) lane.addWait(this.lastAccount, now);
      }
    }
    this.lastAccount = now;
  }

  private remove(id: number): void {
    this.lanes.get(id)?.release();
    this.lanes.delete(id);
  }

  /** A lane that throws takes no other with it. */
  private guarded(id: number, action: () => void): void {
    try {
      action();
    } catch (error) {
      this.remove(id);
      this.port.post({ kind: "failed", reason: messageOf(error), lane: id });
    }
  }
}

export function serveSearch(port: Port<ToSearchWorker, FromSearchWorker>, nextTurn: () => Promise<void>): void {
  const rotation = new Rotation(port, nextTurn);
  port.onMessage((message) => rotation.receive(message));
  port.post({ kind: "ready" });
}
