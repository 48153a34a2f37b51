/** Passes on the first item at once and later ones at intervals. It skips items, but never the latest. */
export class Throttle<Item> {
  private waiting: { readonly item: Item } | undefined;
  private timer: NodeJS.Timeout | undefined;

  /** `deliver` returns the milliseconds to wait before its next call. */
  constructor(private readonly deliver: (item: Item) => number) {}

  offer(item: Item): void {
    this.waiting = { item };
    if (!this.timer) this.flush();
  }

  /** Delivers the item that is waiting, if any, now. */
  flush(): void {
    const { waiting } = this;
    if (!waiting) return;
    this.cancel();
    this.timer = setTimeout(() => {
      this.timer = undefined;
      this.flush();
    }, this.deliver(waiting.item)).unref();
  }

  cancel(): void {
    clearTimeout(this.timer);
    this.timer = this.waiting = undefined;
  }
}
