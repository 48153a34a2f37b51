import type { Port } from "../model/port.js";
import { Parcel } from "./parcel.js";

/** Inside a worker, its end of the channel to the page. */
export function portToPage<Incoming, Outgoing>(): Port<Incoming, Outgoing> {
  return {
    post(message) {
      // The copying is done here, so that the page receives large arrays for free.
      const parcel = new Parcel(message);
      while (!parcel.fill());
      self.postMessage(parcel.message, { transfer: parcel.transfer });
    },
    onMessage(listener) {
      self.onmessage = (event: MessageEvent<Incoming>) => listener(event.data);
    },
  };
}
