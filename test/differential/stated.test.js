// Helpers, soft rows, priorities, edits, several solutions and explanations, against enumeration.
// For a long run: STATED_RUNS=5000 npx vitest run test/differential/stated
import fc from "fast-check";
import { expect, test } from "vitest";
import * as library from "../../dist/index.js";
import { diceOf } from "./draw-model.js";
import { costsAt, drawStatedModel, excess, pointsOf } from "./stated-model.js";

const RUNS = Number(process.env.STATED_RUNS ?? 150);
const LIMITS = { stepLimit: 1e6, timeLimit: 50, threads: 1 };
/** Stands in for no bound. With factors and sides this small, a solution that exists lies within it. */
const FAR = 60;

class Dice extends fc.Arbitrary {
  generate = (random) => new fc.Value(diceOf(random), undefined);
  canShrinkWithoutContext = () => false;
  shrink = () => fc.Stream.nil();
}

const order = (a, b) => a.map((cost, k) => cost - b[k]).find((difference) => difference !== 0) ?? 0;
const hardRows = ({ rows }) => rows.filter(({ soft }) => !soft);
const violationAt = (rows, point) =>
  rows.reduce((sum, { at, lower, upper }) => sum + excess(at(point), lower, upper), 0);
const lawfulPoints = ({ domains, rules }) =>
  pointsOf(domains).filter((point) => rules.every(({ holds }) => holds(point)));
const solutionsOf = (drawn) => lawfulPoints(drawn).filter((point) => violationAt(hardRows(drawn), point) === 0);

/** `check` returns whether the model was of the kind that it is about. */
function forDrawn(choices, check) {
  let relevant = 0;
  const property = fc.property(new Dice(), (dice) => {
    const drawn = drawStatedModel(dice, library, choices);
    try {
      relevant += check(drawn, dice);
    } catch (error) {
      throw new Error(`${error.message}\n${drawn.model}`, { cause: error });
    }
  });
  fc.assert(property, { seed: 1, numRuns: RUNS, includeErrorInReport: true });
  expect(relevant).toBeGreaterThan(RUNS / 10);
}

test("the best few solutions are those of enumeration", { timeout: 400 * RUNS }, () => {
  forDrawn({ isPlain: false }, (drawn, dice) => {
    const { model, x, rows } = drawn;
    const solutionCount = dice.pick([1, 1, 4]);
    const solutions = solutionsOf(drawn);
    const result = library.solveSync(model, { ...LIMITS, solutionCount });
    expect(drawn.isOriginalIntact).toBe(true);
    expect(result.status).toBe(solutions.length > 0 ? "optimal" : "infeasible");
    const found = result.solutions.map((solution) => solution.value(x));
    const best = solutions.map((point) => costsAt(drawn, point)).sort(order);
    expect(found.map((point) => costsAt(drawn, point))).toEqual(best.slice(0, solutionCount));
    expect(new Set(found.map(String)).size).toBe(found.length);
    expect(solutions.map(String)).toEqual(expect.arrayContaining(found.map(String)));
    expect(result.solutionsStatus).toBe(solutions.length < solutionCount ? "all" : "best");
    for (const { name, at, lower, upper } of result.hasSolution ? rows : []) {
      expect(result.violation(name)).toBeCloseTo(excess(at(found[0]), lower, upper), 6);
    }
    return result.hasSolution;
  });
});

test("the repair is the least, and a model in a file is the same model", { timeout: 400 * RUNS }, () => {
  forDrawn({ isPlain: false }, (drawn) => {
    const { model, x } = drawn;
    const result = library.solveSync(model, { ...LIMITS, explain: true });
    for (const text of result.levels.length === 1 ? [model.toLp(), model.toMps()] : []) {
      expect(library.solveSync(library.Model.parse(text), LIMITS).objective).toBeCloseTo(result.objective, 6);
    }
    if (!result.repair) return false;
    // An indicator's row may be changed too, which enumeration does not try.
    if (result.repair.changes.some(({ name }) => name.startsWith("rule"))) return false;
    const totals = lawfulPoints(drawn).map((point) => violationAt(hardRows(drawn), point));
    expect(result.repair.isLeast).toBe(true);
    expect(result.repair.total).toBeCloseTo(Math.min(...totals), 6);
    expect(violationAt(hardRows(drawn), result.value(x))).toBeCloseTo(result.repair.total, 6);
    return true;
  });
});

test("a conflict has no solution, and has one without any of its parts", { timeout: 400 * RUNS }, () => {
  forDrawn({ isPlain: true }, (drawn) => {
    const { conflict } = library.solveSync(drawn.model, { ...LIMITS, explain: true });
    expect(conflict === undefined).toBe(solutionsOf(drawn).length > 0);
    if (!conflict) return false;
    const sides = conflict.rows.flatMap(({ name, side }) => {
      const { at, ...row } = drawn.rows.find((other) => other.name === name);
      return (side === "both" ? ["lower", "upper"] : [side]).map((one) => ({ at, side: one, value: row[one] }));
    });
    const bounds = conflict.bounds.map(({ index, side, value }) => ({ at: (point) => point[index], side, value }));
    const parts = [...sides, ...bounds];
    const isBinary = ({ lower, upper }) => lower === 0 && upper === 1;
    const points = pointsOf(drawn.domains.map((domain) => (isBinary(domain) ? domain : { lower: -FAR, upper: FAR })));
    const isBroken = ({ at, side, value }, point) => (side === "lower" ? at(point) < value : at(point) > value);
    const broken = points.map((point) => parts.filter((part) => isBroken(part, point)));
    expect(broken.some(({ length }) => length === 0)).toBe(false);
    const needed = new Set(broken.filter(({ length }) => length === 1).flat());
    if (conflict.isIrreducible) expect(needed.size).toBe(parts.length);
    return conflict.isIrreducible;
  });
});
