// The error for whatever goes wrong between machines.
import { LocalMipError } from "../model/errors.js";

/** Redis cannot be reached, a job is unknown or refused, or no worker serves it. */
export class QueueError extends LocalMipError {
  override name = "QueueError";
}
