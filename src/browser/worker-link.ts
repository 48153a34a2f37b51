import { messageOf } from "../model/errors.js";
import type { WorkerHandle } from "../solver/platform.js";
import { nextTurn } from "./next-turn.js";
import { Parcel } from "./parcel.js";

const NOT_LOADED = "the worker's script could not be loaded; see docs/browser.md for what each bundler needs";

/** The page's end of a Web Worker. Messages arrive in order, and a large one never holds the page up. */
export class WorkerLink<Incoming, Outgoing> implements WorkerHandle<Incoming, Outgoing> {
  private readonly outbox: Parcel[] = [];
  private deathListener = (_reason: string): void => {};

  constructor(private readonly worker: Worker) {
    worker.onerror = (event) => {
      // The listener reports it; the page's own error handlers should not see it as well.
      event.preventDefault();
      this.deathListener(event.message || NOT_LOADED);
    };
    worker.onmessageerror = () => this.deathListener("a message from the worker could not be read");
  }

  post(message: Outgoing): void {
    if (this.outbox.push(new Parcel(message)) > 1) return;
    this.emptyOutbox().catch((error) => this.deathListener(messageOf(error)));
  }

  onMessage(listener: (message: Incoming) => void): void {
    this.worker.onmessage = (event: MessageEvent<Incoming>) => listener(event.data);
  }

  onDeath(listener: (reason: string) => void): void {
    this.deathListener = listener;
  }

  terminate(): void {
    this.outbox.length = 0;
    this.worker.terminate();
  }

  private async emptyOutbox(): Promise<void> {
    while (this.outbox.length > 0) {
      const [parcel] = this.outbox;
      if (parcel.fill()) {
        this.outbox.shift();
        this.worker.postMessage(parcel.message, parcel.transfer);
      } else await nextTurn();
    }
  }
}
