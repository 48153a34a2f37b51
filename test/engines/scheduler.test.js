import { expect, test } from "vitest";
import { Scheduler } from "../../src/solver/portfolio/scheduler.js";

/** The turns that each technique gets out of 600, each of which takes 10 ms. */
function turnsOf(specs) {
  const scheduler = new Scheduler();
  const techniques = specs.map(({ share, gain = 0 }) => ({ share: () => share, gain, turns: 0 }));
  for (const technique of techniques) scheduler.add(technique);
  for (let turn = 0; turn < 600; turn++) {
    const technique = scheduler.next();
    technique.turns++;
    scheduler.record(technique, technique.share(), 0.01, technique.gain);
  }
  return techniques.map(({ turns }) => turns);
}

test("while nothing pays, time follows the standing shares", () => {
  expect(turnsOf([{ share: 1 }, { share: 2 }, { share: 0 }])).toEqual([200, 400, 0]);
});

test("a technique that pays gets most of the time, and the other is not starved", () => {
  const [idle, paying] = turnsOf([{ share: 1 }, { share: 1, gain: 0.001 }]);
  expect(paying).toBeGreaterThan(4 * idle);
  expect(idle).toBeGreaterThan(50);
});
