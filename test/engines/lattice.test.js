import { describe, expect, test } from "vitest";
import { analyticCenter } from "../../src/lp/barrier/analytic-center.js";
import { LatticeBasis } from "../../src/search/lattice/basis.js";
import { Enumeration } from "../../src/search/lattice/enumeration.js";
import { Random } from "../../src/search/random.js";
import { lattice } from "../../src/techniques/lattice.js";
import { atLeast, atMost, binary, equal, integer, problemOf, real } from "../classic/helpers.js";
import { seeds } from "../lp/support.js";
import { transport } from "./helpers.js";
import { laneFor } from "./lane.js";

const dot = (first, second) => first.reduce((sum, entry, k) => sum + entry * second[k], 0);

describe.each(seeds(5))("a lattice of whole points with one dense coordinate (%i)", (seed) => {
  const random = new Random(seed);
  const dense = Array.from({ length: 5 }, () => random.below(40));
  const center = dense.map(() => 2 * random.float() - 1);
  const coordinatesOf = (point) => [...point, dot(point, dense)];
  const units = dense.map((_, j) => dense.map((_, k) => +(j === k)));
  const RADIUS = 3;

  function listedBy(basis) {
    const enumeration = new Enumeration(basis);
    const { vectors } = basis;
    const points = [];
    basis.reduce(5, Infinity);
    basis.shortenTarget();
    enumeration.limits.fill(RADIUS ** 2);
    enumeration.begin();
    for (let status = "paused"; status !== "exhausted"; ) {
      status = enumeration.run(40);
      const offsetOf = (at) => enumeration.combination.reduce((sum, times, k) => sum + times * vectors[6 * k + at], 0);
      if (status === "point") points.push(center.map((c, at) => Math.round(c + offsetOf(at) - vectors[30 + at]) + 0));
    }
    return points.map(String).sort();
  }

  test("has all points near the target listed, each once, on any basis", () => {
    const near = [];
    for (let code = 0; code < 9 ** 5; code++) {
      const point = dense.map((_, j) => (Math.floor(code / 9 ** j) % 9) - 4);
      const offsets = coordinatesOf(point.map((value, j) => value - center[j]));
      if (dot(offsets, offsets) <= RADIUS ** 2) near.push(String(point));
    }
    near.sort();
    const basis = new LatticeBasis(Float64Array.from([...units, center].flatMap(coordinatesOf)), 5, 6);
    expect(near.length).toBeGreaterThan(10);
    expect(listedBy(basis)).toEqual(near);
    basis.shuffle(5, random);
    basis.reduce(5, Infinity);
    new Enumeration(basis).improveBlock(0, 5);
    expect(listedBy(basis)).toEqual(near);
  });
});

describe("the analytic centre", () => {
  const variables = [real(0, Infinity), real(0, Infinity)];

  test("of a triangle is its centroid", () => {
    const { values } = analyticCenter(problemOf({ variables, rows: [atMost([1, 2], 6)] }));
    expect([...values]).toEqual([expect.closeTo(2, 1), expect.closeTo(1, 1)]);
  });

  test("of an empty region is none", () => {
    const rows = [atMost([1, 2], 6), atLeast([1, 1], 7)];
    expect(analyticCenter(problemOf({ variables, rows })).values).toBeUndefined();
  });
});

describe("the technique", () => {
  /** Rows that one hidden point meets exactly. With `slackCost`, each may fall short at that price. */
  function exactSums(rowCount, variables, drawCoefficient, slackCost) {
    const random = new Random(3);
    const hidden = variables.map(({ upper }) => random.below(upper + 1));
    const slacks = slackCost ? Array(rowCount).fill(real(0, Infinity, slackCost)) : [];
    const rows = Array.from({ length: rowCount }, (_, row) => {
      const terms = variables.map(() => drawCoefficient(random));
      return equal([...terms, ...slacks.map((_, k) => +(k === row))], dot(terms, hidden));
    });
    return problemOf({ variables: [...variables, ...slacks], rows });
  }
  const binaries = (count) => Array(count).fill(binary());

  test.each([
    ["a market split", exactSums(5, binaries(40), (random) => random.below(100))],
    ["a subset sum of large numbers", exactSums(1, binaries(36), (random) => random.below(2e9))],
    ["sums of prices in cents", exactSums(2, binaries(35), (random) => random.below(1e5) / 100)],
    ["sums of general integers", exactSums(3, Array(14).fill(integer(0, 9)), (random) => random.below(1e4))],
    ["sums with more terms than it can free", exactSums(2, binaries(300), (random) => random.below(1e4))],
  ])("solves %s", (_, problem) => {
    const { context, drive, run } = laneFor(problem);
    run("chain", 30);
    expect(context.hasSolution).toBe(false);
    const { task, isReady } = lattice.start(context);
    drive(task, 2e4, () => isReady() && !context.hasSolution);
    expect(context.hasSolution).toBe(true);
  });

  test("drives the slacks of such sums to zero", () => {
    const { context, drive, run } = laneFor(exactSums(4, binaries(30), (random) => random.below(100), 1));
    run("chain", 400);
    expect(context.objective).toBeGreaterThan(1);
    const { task, isReady } = lattice.start(context);
    drive(task, 2e4, () => isReady() && context.objective > 1e-6);
    expect(context.objective).toBeCloseTo(0, 6);
  });

  test("rests once nothing is left to find, and does not apply where rows are many", () => {
    const { context, drive } = laneFor(problemOf({ variables: Array(40).fill(binary(-1)), rows: [] }));
    context.submit(new Float64Array(40).fill(1), "start");
    const { task, isReady, isUrgent } = lattice.start(context);
    drive(task, 100, isReady);
    expect([isReady(), isUrgent()]).toEqual([false, false]);
    expect(lattice.start(laneFor(transport(10, 20)).context)).toBeUndefined();
  });
});
