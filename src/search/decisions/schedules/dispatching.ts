// A first schedule by dispatching: of the operations that are ready, the next is the one that can start soonest,
// with a bonus for work remaining, on the machine where it ends soonest.
import { bucket } from "../../../structure/partition.js";
import type { Random } from "../../random.js";
import { meanSize } from "../mean-size.js";
import type { Schedule } from "./schedule.js";

/** `noise` is in mean durations. */
export function dispatch(schedule: Schedule, noise: number, random: Random): void {
  const { size, inward, outward, seatOfEntry, scheduling } = schedule;
  const { arcs, machineOf, earliest, firstSeats, gaps } = scheduling;
  const duration = meanSize(gaps);
  const remaining = new Float64Array(size);
  const waits = new Int32Array(size);
  const successors = Array.from({ length: size }, (): number[] => []);
  arcs.forEach(({ tail, head }, arc) => {
    waits[head]++;
    successors[tail].push(arc);
  });
  const lagOf = (arc: number): number => outward.lags[outward.ofArc[arc]];
  for (let node = size - 1; node > 0; node--) {
    const paths = successors[node].map((arc) => lagOf(arc) + remaining[arcs[arc].head]);
    remaining[node] = paths.reduce((longest, path) => Math.max(longest, path), paths[0] ?? 0);
  }
  const most = remaining.reduce((longest, length) => Math.max(longest, Math.abs(length)), 1e-9);
  const bonuses = remaining.map((length) => duration * (length / most + noise * random.float()));
  const starts = earliest.slice();
  const keys = new Float64Array(size);
  const lasts = new Int32Array(firstSeats.length).fill(-1);
  const freeAt = (seat: number): number => {
    const last = lasts[machineOf[seat]];
    return last < 0 ? -Infinity : starts[schedule.nodeOf[last]] + schedule.gap(last, seat);
  };
  const startOf = (node: number): number => {
    let start = starts[node];
    for (let k = inward.start[node]; k < inward.start[node + 1]; k++) {
      if (seatOfEntry[k] >= 0) start = Math.max(start, freeAt(seatOfEntry[k]));
    }
    return start;
  };
  const chooseFor = (node: number): void => {
    let [best, soonest] = [-1, Infinity];
    for (const seat of bucket(schedule.optionsOf, node)) {
      schedule.choose(seat);
      const end = startOf(node) + successors[node].reduce((longest, arc) => Math.max(longest, lagOf(arc)), 0);
      if (end < soonest) [best, soonest] = [seat, end];
    }
    schedule.choose(best);
  };
  const ready = Array.from(waits.keys()).filter((node) => waits[node] === 0);
  for (let rank = 0; ready.length > 0; rank++) {
    let at = 0;
    let least = Infinity;
    // With thousands ready at once, a sample of them is enough.
    for (let k = Math.max(0, ready.length - 200); k < ready.length; k++) {
      const key = startOf(ready[k]) - bonuses[ready[k]];
      if (key < least) [at, least] = [k, key];
    }
    schedule.work += 4 * Math.min(200, ready.length);
    const [node] = ready.splice(at, 1);
    if (schedule.chosen[node] >= 0) chooseFor(node);
    starts[node] = startOf(node);
    keys[node] = rank;
    for (const seat of bucket(schedule.seatsOf, node)) if (schedule.isTaken(seat)) lasts[machineOf[seat]] = seat;
    for (const arc of successors[node]) {
      const { head } = arcs[arc];
      starts[head] = Math.max(starts[head], starts[node] + lagOf(arc));
      if (--waits[head] === 0) ready.push(head);
    }
  }
  schedule.arrange(keys, schedule.chosen);
}
