/** One end of a message channel between threads. */
export interface Port<Incoming, Outgoing> {
  post(message: Outgoing): void;
  /** Replaces the listener. */
  onMessage(listener: (message: Incoming) => void): void;
}
