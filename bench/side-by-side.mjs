// Times two calls in one process, taking turns, so that a change in the machine's load hits both alike.
import { median } from "./compare/metrics.mjs";

/** For each call, `{ answer, milliseconds }`: its last answer, and its median over rounds that fill about `seconds`. */
export function timeInTurns(calls, { seconds, rounds }) {
  const began = performance.now();
  const runs = calls.map(() => ({ times: [] }));
  for (let round = 0; round < rounds && (round === 0 || performance.now() - began < 1000 * seconds); round++) {
    for (const [k, call] of calls.entries()) {
      const start = performance.now();
      runs[k].answer = call();
      runs[k].times.push(performance.now() - start);
    }
  }
  return runs.map(({ answer, times }) => ({ answer, milliseconds: median(times) }));
}

export const isClose = (value, reference, tolerance) =>
  Math.abs(value - reference) <= tolerance * Math.max(1, Math.abs(reference));
