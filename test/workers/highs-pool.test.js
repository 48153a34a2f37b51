import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { HighsPool } from "../../src/solver/workers/highs-pool.js";

beforeEach(() => vi.useFakeTimers({ toFake: ["setTimeout", "clearTimeout", "performance"] }));
afterEach(() => vi.useRealTimers());

/** A pool of one worker at most, for which the test speaks. */
function setUp() {
  const workers = [];
  const spawn = () => {
    const worker = { jobs: [], isTerminated: false };
    workers.push(worker);
    return {
      post: (job) => job === "open" || worker.jobs.push(job.name),
      onMessage: (say) => Object.assign(worker, { say }),
      onDeath() {},
      terminate: () => Object.assign(worker, { isTerminated: true }),
    };
  };
  const whenIdle = (milliseconds, action) => {
    const timer = setTimeout(action, milliseconds);
    return () => clearTimeout(timer);
  };
  const pool = new HighsPool({ spawn, whenIdle }, () => 1, 3000);
  const ask = (name, seconds, isPatient = true) => {
    const answers = [];
    const reply = ({ answer }) => answer && answers.push(answer.status);
    const request = { job: { name, seconds }, isPatient, reply, answers };
    pool.submit(request);
    return request;
  };
  return { pool, workers, ask };
}

const READY = { kind: "ready" };
const OPTIMAL = { kind: "lpAnswer", answer: { status: "optimal" } };

test("a worker that is still loading is kept for the next solve, and ends when none comes", () => {
  const { pool, workers, ask } = setUp();
  pool.withdraw(ask("first", 1));
  const next = ask("next", 1);
  workers[0].say(READY);
  workers[0].say(OPTIMAL);
  expect(workers).toMatchObject([{ jobs: ["next"], isTerminated: false }]);
  expect(next.answers).toEqual(["optimal"]);
  vi.advanceTimersByTime(3000);
  expect(workers[0].isTerminated).toBe(true);
});

test("jobs beyond the capacity wait, or give up", () => {
  const { workers, ask } = setUp();
  const requests = [ask("first", 5), ask("hasty", 5, false), ask("patient", 5)];
  workers[0].say(READY);
  vi.advanceTimersByTime(1000);
  workers[0].say(OPTIMAL);
  expect(workers).toMatchObject([{ jobs: ["first", "patient"] }]);
  expect(requests.map(({ answers }) => answers)).toEqual([["optimal"], ["failed"], []]);
});

test("the answer to a withdrawn job does not go to the next", () => {
  const { pool, workers, ask } = setUp();
  const first = ask("first", 0.1);
  workers[0].say(READY);
  pool.withdraw(first);
  const next = ask("next", 1);
  workers[0].say(OPTIMAL);
  expect([first.answers, next.answers]).toEqual([[], []]);
  expect(workers).toMatchObject([{ jobs: ["first", "next"] }]);
});

test.each([
  ["has long to go", 60, 0],
  ["overstays", 0.1, 300],
])("a withdrawn job that %s ends with its worker, and the next gets another", (_, seconds, milliseconds) => {
  const { pool, workers, ask } = setUp();
  const first = ask("first", seconds);
  workers[0].say(READY);
  ask("next", 1);
  pool.withdraw(first);
  vi.advanceTimersByTime(milliseconds);
  workers[1].say(READY);
  expect(workers).toMatchObject([{ isTerminated: true }, { jobs: ["next"] }]);
});
