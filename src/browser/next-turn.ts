let channel: MessageChannel | undefined;
const waiting: (() => void)[] = [];

/** Yields through a message, because timers are clamped to 4 ms, and to a second in a hidden tab. */
export function nextTurn(): Promise<void> {
  if (typeof MessageChannel === "undefined") return new Promise((resolve) => setTimeout(resolve));
  if (!channel) {
    channel = new MessageChannel();
    channel.port1.onmessage = () => waiting.shift()?.();
  }
  channel.port2.postMessage(undefined);
  return new Promise((resolve) => waiting.push(resolve));
}
