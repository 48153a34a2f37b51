import { expect, test } from "vitest";
import { Scheduler } from "../../src/solver/portfolio/scheduler.js";

const TURN = 0.01;

/** Runs scripted techniques, each of which earns `reward(turn)`, and returns the name chosen for each turn. */
function play(scripts, turnCount = 600, between = () => {}, hasSolution = true) {
  const scheduler = new Scheduler();
  if (hasSolution) scheduler.noteFirstSolution();
  const usual = {
    isOwn: true,
    cost: 0,
    seekingSeconds: Infinity,
    prior: () => 1,
    isCumulative: () => false,
    isReady: () => true,
    isUrgent: () => false,
    reward: () => 0,
    seconds: TURN,
  };
  scheduler.enlist(Object.entries(scripts).map(([name, script]) => ({ ...usual, ...script, name })));
  return Array.from({ length: turnCount }, (_, turn) => {
    between(scheduler);
    const { name, reward, seconds } = scheduler.next();
    scheduler.charge(name, seconds);
    scheduler.learn({ technique: name, seconds, reward: reward(turn) });
    return name;
  });
}

const shareOf = (name, turns) => turns.filter((chosen) => chosen === name).length / turns.length;

test("while nothing pays, the techniques that are ready share the time evenly", () => {
  const turns = play({ quick: {}, slow: { seconds: 4 * TURN }, idle: { isReady: () => false } });
  expect(shareOf("quick", turns)).toBeCloseTo(0.8, 1);
  expect(shareOf("idle", turns)).toBe(0);
});

test("a technique that pays gets most of the time, and the other is not starved", () => {
  const turns = play({ vain: {}, paying: { reward: () => 0.001 } });
  expect(shareOf("paying", turns)).toBeGreaterThan(0.8);
  expect(shareOf("vain", turns)).toBeGreaterThan(0.05);
});

test("before the first solution, one that pays leaves the other much of the time", () => {
  const turns = play({ vain: {}, paying: { reward: () => 0.001 } }, 100, undefined, false);
  expect(shareOf("paying", turns)).toBeGreaterThan(0.55);
  expect(shareOf("vain", turns)).toBeGreaterThan(0.25);
});

test("one that seeks briefly gives way however many rows it repairs, but only until there is a solution", () => {
  const scripts = { brief: { seekingSeconds: 20 * TURN, reward: () => 0.001 }, patient: {} };
  const seeking = play(scripts, 600, undefined, false);
  expect(shareOf("brief", seeking.slice(0, 20))).toBeGreaterThan(0.5);
  expect(shareOf("brief", seeking.slice(400))).toBeLessThan(0.2);
  expect(shareOf("brief", play(scripts).slice(400))).toBeGreaterThan(0.8);
});

test("large gains earn more time than many tiny ones", () => {
  const turns = play({ creeping: { reward: () => 1e-4 }, striding: { reward: (turn) => (turn % 5 === 0 ? 0.02 : 0) } });
  expect(shareOf("striding", turns)).toBeGreaterThan(0.7);
});

test("time follows when what pays changes", () => {
  const turns = play({ early: { reward: (turn) => +(turn < 200) }, late: { reward: (turn) => +(turn >= 200) } });
  expect(shareOf("early", turns.slice(0, 200))).toBeGreaterThan(0.8);
  expect(shareOf("late", turns.slice(400))).toBeGreaterThan(0.65);
});

test("a dear technique waits until its share has paid for it", () => {
  expect(play({ cheap: { reward: () => 1e-5 }, dear: { cost: 50 * TURN } }).indexOf("dear")).toBeGreaterThanOrEqual(49);
});

test("an urgent technique gets most of the time without earning any", () => {
  expect(shareOf("urgent", play({ paying: { reward: () => 1 }, urgent: { isUrgent: () => true } }))).toBeGreaterThan(
    0.75,
  );
});

test("another lane's technique is run only once it has paid there", () => {
  const scripts = { own: { reward: () => 0.001 }, foreign: { isOwn: false, reward: () => 0.001 } };
  const hearOfIt = (scheduler) => scheduler.learn({ technique: "foreign", seconds: TURN, reward: 0.001 });
  expect(shareOf("foreign", play(scripts))).toBe(0);
  expect(shareOf("foreign", play(scripts, 600, hearOfIt))).toBeGreaterThan(0.1);
});

test("a technique whose work adds up gets the time only once the others have stalled", () => {
  const turns = play(
    { walk: { reward: (turn) => (turn < 200 ? 0.001 : 0) }, tree: { isCumulative: () => true } },
    1500,
  );
  expect(shareOf("tree", turns.slice(0, 200))).toBeLessThan(0.2);
  expect(shareOf("tree", turns.slice(1000))).toBeGreaterThan(0.8);
});

test("a stalled lane takes up another's techniques, unless it has one whose work adds up", () => {
  const foreign = { isOwn: false };
  expect(shareOf("foreign", play({ own: {}, foreign }))).toBeGreaterThan(0.2);
  expect(shareOf("foreign", play({ own: { isCumulative: () => true }, foreign }))).toBe(0);
});

test("it does so too while the other's techniques pay and its own do not", () => {
  const hearOfIt = (scheduler) => scheduler.learn({ technique: "paying", seconds: TURN, reward: 0.001 });
  const turns = play(
    { own: {}, paying: { isOwn: false, isReady: () => false }, untried: { isOwn: false } },
    600,
    hearOfIt,
  );
  expect(shareOf("untried", turns.slice(300))).toBeGreaterThan(0.3);
});

test("a technique that has long found nothing gives way to one that has hardly been tried", () => {
  let turn = 0;
  const turns = play({ old: {}, fresh: { isReady: () => turn > 500 } }, 600, () => turn++);
  expect(shareOf("fresh", turns.slice(500))).toBeGreaterThan(0.7);
});

test("with nothing ready there is no turn", () => {
  const scheduler = new Scheduler();
  scheduler.enlist([
    {
      name: "idle",
      isOwn: true,
      cost: 0,
      seekingSeconds: Infinity,
      prior: () => 1,
      isCumulative: () => false,
      isReady: () => false,
      isUrgent: () => true,
    },
  ]);
  expect(scheduler.next()).toBeUndefined();
});
