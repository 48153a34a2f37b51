import { describe, expect, test, vi } from "vitest";
import { Completion, fixing } from "../../src/lp/completion.js";
import { ConfirmedLp } from "../../src/lp/confirmed-lp.js";
import { withCuts } from "../../src/lp/cuts/cut.js";
import { Simplex } from "../../src/lp/simplex/simplex.js";
import { finish } from "../../src/model/pausing.js";
import { inUsualShape, objectiveOf } from "../../src/model/problem.js";
import { ProblemBuilder } from "../../src/model/problem-builder.js";
import { presolve } from "../../src/presolve/presolve.js";
import { Random } from "../../src/search/random.js";
import { Pool } from "../../src/solver/portfolio/pool.js";
import { barrier } from "../../src/techniques/barrier.js";
import { feasibilityCut } from "../../src/techniques/benders.js";
import { firstOrder } from "../../src/techniques/first-order.js";
import { propagation } from "../../src/techniques/propagation.js";
import { AdaptiveShare } from "../../src/techniques/shared/adaptive-share.js";
import { confineContinuous } from "../../src/techniques/shared/confine.js";
import { repairRounding } from "../../src/techniques/shared/elastic-repair.js";
import { solveLp } from "../../src/techniques/shared/exact.js";
import { NeighborhoodSearch } from "../../src/techniques/shared/large-neighborhoods.js";
import { complete, submitOnTop } from "../../src/techniques/shared/points.js";
import { solveWithPresolve } from "../../src/techniques/shared/presolved-lp.js";
import { roundUnresisted } from "../../src/techniques/shared/roundings.js";
import { inRounds } from "../../src/techniques/shared/rounds.js";
import { squeeze } from "../../src/techniques/squeeze.js";
import { TECHNIQUES } from "../../src/techniques/table.js";
import { atLeast, atMost, binary, equal, integer, problemOf, real } from "../classic/helpers.js";
import { knapsack, oracle, transport } from "./helpers.js";
import { laneFor } from "./lane.js";

const problem = transport(4, 8);
const optimum = oracle(problem).objective;
const relaxedOptimum = oracle({ ...problem, isInteger: new Uint8Array(problem.variableCount) }).objective;

/** A lane with the relaxation, and an incumbent that has every switch on. */
function laneWithPoorSolution() {
  const lane = laneFor(problem);
  lane.run("relaxation");
  const allOn = finish(new Completion(problem).complete(Float64Array.from(problem.isInteger)));
  expect(lane.context.submit(allOn, "start")).toBe(true);
  return lane;
}

test("every technique has a name of its own", () => {
  expect(new Set(TECHNIQUES.map(([{ name }]) => name)).size).toBe(TECHNIQUES.length);
});

describe("the relaxation", () => {
  test("gives its bound, and a basis", () => {
    const { context, run } = laneFor(problem);
    run("relaxation");
    expect(context.bound).toBeCloseTo(relaxedOptimum, 6);
    expect(context.relaxation.basis).toHaveLength(problem.variableCount + problem.rowCount);
  });

  test("proves an incumbent optimal as soon as it reaches its objective, with no basis", () => {
    const { context, ledger, run } = laneFor(
      problemOf({ variables: [binary(1), binary(1), binary(1)], rows: [atLeast([2, 2, 2], 3)] }),
    );
    context.submit(Float64Array.of(1, 1, 0), "start");
    run("relaxation");
    expect([ledger.status, context.relaxation]).toEqual(["optimal", undefined]);
  });

  test("is rounded to a solution by turning on each switch in use", () => {
    const { context, run } = laneFor(problem);
    run("relaxation");
    expect(context.submit(roundUnresisted(context, context.relaxation.values), "rounding")).toBe(true);
    const tied = laneFor(problemOf({ variables: [binary(), binary()], rows: [equal([1, 1], 1)] }));
    expect(roundUnresisted(tied.context, Float64Array.of(0.5, 0.5))).toBeUndefined();
  });

  test("by the first-order method, once the simplex has had its head start, gives a guide and no bound", () => {
    const { context, drive } = laneFor(problem);
    const { task, isReady } = firstOrder.start(context);
    expect(isReady()).toBe(false);
    context.count(2e7, 0);
    drive(task, 50, isReady);
    const objective = context.relaxation.values.reduce((sum, value, j) => sum + value * problem.cost[j], 0);
    expect(objective / relaxedOptimum).toBeCloseTo(1, 2);
    expect(context.bound).toBe(-Infinity);
  });

  test("by the barrier gives a bound, a guide with no basis, and a good solution from its core", () => {
    const { context, drive } = laneFor(problem);
    drive(barrier.start(context).task);
    expect(context.bound).toBeLessThan(relaxedOptimum + 1e-9);
    expect(context.bound / relaxedOptimum).toBeCloseTo(1, 3);
    expect(context.relaxation).toMatchObject({ isOptimal: true, basis: undefined });
    expect(context.objective).toBeLessThan(1.3 * optimum);
  });

  test("by the barrier is crossed over to a vertex, for far less than the simplex needs alone", () => {
    const larger = transport(30, 60);
    const [alone, crossing] = [laneFor(larger), laneFor(larger)];
    crossing.drive(barrier.start(crossing.context).task);
    for (const lane of [alone, crossing]) lane.run("relaxation");
    expect(crossing.context.relaxation.basis).toBeDefined();
    expect(crossing.context.bound).toBeCloseTo(alone.context.bound, 5);
    expect(crossing.context.relaxation.work).toBeLessThan(alone.context.relaxation.work / 2);
  });

  test("by the barrier never replaces the simplex's", () => {
    const { context, drive, run } = laneFor(problem);
    run("relaxation");
    drive(barrier.start(context).task);
    expect(context.relaxation.basis).toBeDefined();
    expect(context.hasSolution).toBe(false);
  });

  test.each(["rounding", "dive", "slope scaling"])("leads %s to a good solution", (name) => {
    const { context, run } = laneFor(problem);
    run("relaxation");
    run(name, 60);
    expect(context.objective).toBeLessThan(1.3 * optimum);
  });
});

test.each(["branch and bound", "highs"])("%s proves the optimum", (name) => {
  const { ledger, run } = laneFor(problem);
  run(name);
  expect(ledger.status).toBe("optimal");
  expect(ledger.answer.objective).toBeCloseTo(optimum, 9);
});

describe("a first solution, where only an LP sees which integers will do", () => {
  /** Two blocks of binaries must each weigh enough, but a difference of continuous variables hides that from propagation. */
  const hidden = problemOf({
    variables: [...Array(6).fill(binary(1)), ...Array(4).fill(real(0, 1000))],
    rows: [
      equal([3, 4, 5, 0, 0, 0, -1, 1, 0, 0], 0),
      atLeast([0, 0, 0, 0, 0, 0, 1, -1, 0, 0], 8),
      equal([0, 0, 0, 2, 6, -7, 0, 0, -1, 1], 0),
      atLeast([0, 0, 0, 0, 0, 0, 0, 0, 1, -1], 7),
    ],
  });

  test("benders finds one, and then ends", () => {
    const { context, run } = laneFor(hidden);
    run("benders");
    expect(context.hasSolution).toBe(true);
  });

  test("its cut removes the proposal, and no solution", () => {
    const lp = new ConfirmedLp(hidden);
    const points = Array.from({ length: 64 }, (_, bits) =>
      Float64Array.from({ length: 10 }, (_, j) => (bits >> j) & 1),
    );
    const boxOf = (point) => fixing(hidden, point, (j) => j < 6);
    const solutions = points.filter((point) => finish(lp.solve(boxOf(point), Infinity)) === "solved");
    expect(solutions).toHaveLength(3);
    for (const proposal of points.filter((point) => !solutions.includes(point))) {
      expect(finish(lp.solve(boxOf(proposal), Infinity))).toBe("infeasible");
      const { index, value, side } = feasibilityCut(lp, boxOf(proposal));
      const excessAt = (point) => index.reduce((sum, j, k) => sum + value[k] * point[j], -side);
      expect(excessAt(proposal)).toBeCloseTo(1, 9);
      expect(Math.max(...solutions.map(excessAt))).toBeLessThan(1e-9);
    }
  });

  test("propagation has an LP complete its starts", () => {
    const variables = [binary(1), real(-100, 100), real(-100, 100)];
    const { context, drive } = laneFor(problemOf({ variables, rows: [equal([1, 1, 1], 5), equal([0, 1, -1.01], 1)] }));
    drive(propagation.start(context).task, 5);
    expect(context.isPolished).toBe(true);
  });
});

describe("walks that transfer weight", () => {
  /** Puts each of `size` items in a place of its own, and minimises the dearest of those placings. */
  function bottleneckMatching(size) {
    const random = new Random(2);
    const cells = Array.from({ length: size * size }, (_, cell) => [
      Math.floor(cell / size),
      cell % size,
      1 + random.below(50),
    ]);
    const rows = Array.from({ length: size }, (_, k) => [
      equal([...cells.map(([item]) => +(item === k)), 0], 1),
      equal([...cells.map(([, place]) => +(place === k)), 0], 1),
      atMost([...cells.map(([item, , price]) => (item === k ? price : 0)), -1], 0),
    ]).flat();
    return problemOf({ variables: [...cells.map(() => binary()), integer(0, 50, 1)], rows });
  }
  const matching = bottleneckMatching(12);

  test("find a first solution, and then end", () => {
    const { context, run } = laneFor(matching);
    run("transfer");
    expect(context.hasSolution).toBe(true);
  });

  test("squeeze a largest value down to its optimum, once the search has stalled", () => {
    const { context, drive } = laneFor(matching);
    const diagonal = matching.lower.map((_, j) => (j === 12 * 12 ? 50 : +(j % 13 === 0)));
    expect(context.submit(diagonal, "start")).toBe(true);
    const { task, isReady } = squeeze.start(context);
    const { objective } = oracle(matching);
    expect(isReady()).toBe(false);
    context.count(1e8, 0);
    drive(task, 300, () => isReady() && context.objective > objective);
    expect(context.objective).toBe(objective);
  });
});

test("a near miss earns only by what it beats those of the lane's other problems", () => {
  const { context, meter } = laneFor(problem);
  const presolved = context.reduced(finish(presolve(problem, 1e-6)));
  const values = () => new Float64Array(problem.variableCount);
  presolved.noteNearMiss(4, values);
  for (const violatedRows of [100, 10, 3]) context.noteNearMiss(violatedRows, values);
  expect([...meter.earnings.values()]).toEqual([0.25]);
});

test("the tree shares an LP solution that is tighter than the relaxation's", () => {
  const larger = transport(8, 14);
  const { context, run } = laneFor(larger);
  run("relaxation");
  run("branch and bound", 40);
  expect(objectiveOf(larger, context.treePoint)).toBeGreaterThan(1.01 * objectiveOf(larger, context.relaxation.values));
});

test("a rounding that our simplex has no time for is completed by the interior point", () => {
  const larger = transport(30, 60);
  const { context, drive, run } = laneFor(larger);
  expect(drive(complete(context, Float64Array.from(larger.isInteger), "rounding", 0))).toBe("unknown");
  run("interior point");
  expect(context.hasSolution).toBe(true);
});

test("a completed rounding has no switch on that carries no flow", () => {
  const { context, drive } = laneFor(problem);
  const allOn = Float64Array.from(problem.isInteger);
  expect(drive(complete(context, allOn, "rounding", 1))).toBe("solution");
  const onCount = context.best.values.filter((value, j) => problem.isInteger[j] && value === 1).length;
  const flowCount = context.best.values.filter((value, j) => !problem.isInteger[j] && value > 1e-9).length;
  expect(onCount).toBe(flowCount);
});

test("a long chain of equalities is completed to its optimum", () => {
  const builder = new ProblemBuilder();
  builder.addVariable(0, 1, 0, true);
  for (let level = 1; level <= 5000; level++) builder.addVariable(0, 9000, +(level === 5000), false);
  for (let level = 2; level <= 5000; level++) {
    const row = builder.addRow(0, 0);
    for (const [j, coefficient] of [
      [0, -1],
      [level - 1, -1],
      [level, 1],
    ])
      builder.addEntry(row, j, coefficient);
  }
  const { context, drive } = laneFor(builder.build());
  expect(drive(complete(context, Float64Array.from(context.problem.isInteger), "polish", 60))).toBe("solution");
  expect(context.objective).toBeCloseTo(4999, 6);
});

test("HiGHS's basis for an LP is checked by our simplex, and so gives duals", () => {
  const { ledger, run } = laneFor({ ...problem, isInteger: new Uint8Array(problem.variableCount) });
  run("highs");
  expect(ledger.status).toBe("optimal");
  expect(ledger.duals).toHaveLength(problem.rowCount);
});

test("the search by conflicts proves on whole numbers, and only there", () => {
  const statusWith = (weight) => {
    const rows = [equal([weight, weight, 0], weight), equal([0, 1, 1], 1), equal([1, 0, 1], 1)];
    const { ledger, run } = laneFor(problemOf({ variables: [binary(), binary(), binary()], rows }));
    run("learning");
    return ledger.status;
  };
  expect([statusWith(2), statusWith(0.1)]).toEqual(["infeasible", "unknown"]);
});

test("polishing takes the tolerance out of an incumbent", () => {
  const { context, ledger, run } = laneFor(
    problemOf({ variables: [real(0, 9, 4), binary(7)], rows: [atLeast([1, 1], 6.25)] }),
  );
  context.submit(Float64Array.of(6.25 - 4e-7, 0), "start");
  expect(ledger.exact).toBeUndefined();
  run("polish", 5);
  expect(ledger.answer.objective).toBe(25);
});

test("integers that no LP completes are repaired by elastic sub-MIPs", () => {
  const { context, drive } = laneFor(problem);
  const allOff = new Float64Array(problem.variableCount);
  expect(drive(complete(context, allOff, "rounding", 1))).toBe("infeasible");
  expect(drive(repairRounding(context, allOff, "rounding"))).toBe(true);
  expect(context.hasSolution).toBe(true);
});

test("pivots close most of the gap of a fixed-charge problem", () => {
  const { context, run } = laneWithPoorSolution();
  const poor = context.objective;
  run("pivots", 60);
  expect(context.objective - optimum).toBeLessThan(0.1 * (poor - optimum));
});

test("a concave penalty rounds a wide covering nearly at its best", () => {
  const random = new Random(2);
  const sets = Array.from({ length: 300 }, (_, j) => [j % 60, ...Array.from({ length: 4 }, () => random.below(60))]);
  const covering = problemOf({
    variables: sets.map(() => binary(10 + random.below(30))),
    rows: Array.from({ length: 60 }, (_, item) =>
      atLeast(
        sets.map((set) => +set.includes(item)),
        1,
      ),
    ),
  });
  const { context, run } = laneFor(covering);
  run("concave penalty", 1000);
  expect(context.objective).toBeLessThan(1.05 * oracle(covering).objective);
});

test("a concave penalty rounds general integers too", () => {
  const random = new Random(3);
  const patterns = Array.from({ length: 200 }, (_, j) => [j % 40, random.below(40), random.below(40)]);
  const demand = (_, item) =>
    atLeast(
      patterns.map((pattern) => pattern.filter((other) => other === item).length),
      3 + random.below(9),
    );
  const cutting = problemOf({
    variables: patterns.map(() => integer(0, 20, 10 + random.below(5))),
    rows: Array.from({ length: 40 }, demand),
  });
  const { context, run } = laneFor(cutting);
  run("concave penalty", 1000);
  expect(context.objective).toBeLessThan(1.01 * oracle(cutting).objective);
});

test.each([
  [2, -2],
  [1, -1],
])("a gain on an older solution is added to the incumbent's if the rows allow it: room for %i", (room, objective) => {
  const { context } = laneFor(problemOf({ variables: [binary(-1), binary(-1)], rows: [atMost([1, 1], room)] }));
  context.submit(Float64Array.of(1, 0), "other");
  expect(submitOnTop(context, Float64Array.of(0, 0), Float64Array.of(0, 1), "late")).toBe(room === 2);
  expect(context.objective).toBe(objective);
});

describe("large neighbourhoods", () => {
  test.each(["rins", "region", "support", "stretch", "highs neighbourhoods"])("%s closes most of the gap", (name) => {
    const { context, run } = laneWithPoorSolution();
    const poor = context.objective;
    run(name, 30);
    expect(context.objective - optimum).toBeLessThan(0.2 * (poor - optimum));
  });

  test("crossover takes from each solution of the pool what it does better", () => {
    const variables = Array.from({ length: 6 }, () => binary(-1));
    const { context, run } = laneFor(problemOf({ variables, rows: [atMost([1, 1, 1, 1, 1, 1], 5)] }));
    for (const values of [
      [1, 1, 0, 0, 0, 0],
      [0, 0, 1, 1, 0, 0],
      [0, 0, 0, 0, 1, 0],
    ])
      context.submit(Float64Array.from(values), "start");
    run("crossover", 10);
    expect(context.objective).toBe(-5);
  });

  test("solved by conflicts, they fill a knapsack", () => {
    const items = knapsack(25, 100);
    const { context, run } = laneFor(items);
    context.submit(new Float64Array(25), "start");
    run("relearning", 300);
    expect(context.objective).toBeLessThan(0.95 * oracle(items).objective);
  });

  test("the share grows after a quick finish and shrinks after a limit", () => {
    const changeAfter = (isFinished, used) => {
      const share = new AdaptiveShare(problem);
      share.update({ isFinished, used });
      return Math.sign(share.value - new AdaptiveShare(problem).value);
    };
    expect([changeAfter(true, 0.01), changeAfter(false, 1)]).toEqual([1, -1]);
  });

  test.each([
    [1, [true, true, false, false, false]],
    [2, [true, true, true, false, false]],
    [9, [true, true, true, true, false]],
  ])("%i continuous variables stay free, the nearest first, and none that no row leads to", (most, isFree) => {
    const flow = real(0, 9);
    const rows = [atMost([-9, 1, 0, 0, 0], 0), atMost([0, -1, 1, 0, 0], 0), atMost([0, 0, -1, 1, 0], 0)];
    const line = problemOf({ variables: [binary(), flow, flow, flow, flow], rows });
    const values = Float64Array.of(1, 4, 3, 2, 1);
    const bounds = fixing(line, values, () => false);
    confineContinuous(laneFor(line).context, line, bounds, values, most);
    expect(Array.from(values, (value, j) => bounds.lower[j] !== value || bounds.upper[j] !== value)).toEqual(isFree);
  });
});

test("the pool keeps the better of two twins, and solutions that differ", () => {
  const pool = new Pool(knapsack(100, 1000));
  const solution = (from, objective) => ({ values: new Float64Array(100).fill(1, from, 60), objective });
  for (const entry of [solution(0, -5), solution(1, -6), solution(30, -2), solution(0, -4)]) pool.add(entry);
  expect(pool.solutions.map(({ objective }) => objective)).toEqual([-6, -2]);
});

describe("an LP that takes long", () => {
  /** A fixed-charge relaxation: presolve takes out each switch with its row. */
  const fixedCharges = transport(40, 60);
  const lp = inUsualShape({ ...fixedCharges, isInteger: new Uint8Array(fixedCharges.variableCount) });

  test("goes on from the optimum of its presolved form, and has duals for all of its rows", () => {
    const { context, drive, ledger } = laneFor(lp);
    const loads = vi.spyOn(Simplex.prototype, "startAt");
    drive(solveLp(context));
    expect(loads).toHaveBeenCalledOnce();
    loads.mockRestore();
    expect(ledger.status).toBe("optimal");
    expect(context.objective).toBeCloseTo(oracle(lp).objective, 5);
    expect(ledger.duals).toHaveLength(lp.rowCount);
  });

  test("is refuted by presolve, where the simplex would come to the fault last", () => {
    const last = lp.variableCount - 1;
    const beyondItsBound = { index: Int32Array.of(last), value: Float64Array.of(-1), side: -lp.upper[last] - 1e-3 };
    const { context, drive } = laneFor(withCuts(lp, [beyondItsBound]));
    expect(drive(solveWithPresolve(context, new ConfirmedLp(context.problem)))).toBe("refuted");
  });
});

describe("rounds", () => {
  test("a technique is amid one from its first pause to its last", () => {
    const { task, isAmidRound } = inRounds(function* twoPauses() {
      yield;
      yield;
    });
    const afterEachPause = Array.from({ length: 4 }, () => !task.next().done && isAmidRound());
    expect(afterEachPause).toEqual([true, true, false, true]);
  });

  test("a neighbourhood that frees nothing is tried again at once, larger", () => {
    const { context, drive, run } = laneFor(knapsack(2000, 5000));
    run("jump", 5);
    const shares = [];
    function bounds(_, incumbent, share) {
      shares.push(share);
      return fixing(context.problem, incumbent, () => true);
    }
    drive(new NeighborhoodSearch(context, { name: "none", isReady: () => true, bounds }, "own").round());
    expect(shares).toHaveLength(4);
    expect(shares[3]).toBeGreaterThan(4 * shares[0]);
  });
});
