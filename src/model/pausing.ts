/** Work that pauses by yielding, and so can be spread over slices of time. */
export type Pausing<Result = void> = Generator<undefined, Result, unknown>;

/** Runs it to its end without a pause. */
export function finish<Result>(work: Pausing<Result>): Result {
  for (;;) {
    const slice = work.next();
    if (slice.done) return slice.value;
  }
}
