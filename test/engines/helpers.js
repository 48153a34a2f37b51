import fc from "fast-check";
import loadHighs from "highs";
import { serveLp } from "../../src/lp/highs/serve-lp.js";
import { Random } from "../../src/search/random.js";
import { defaultsOf, SOLVER_PARAMETERS } from "../../src/solver/parameters.js";
import { serveSearch } from "../../src/solver/serve-search.js";
import { whole } from "../classic/arbitraries.js";
import { atLeast, atMost, between, binary, equal, integer, problemOf, real } from "../classic/helpers.js";

export const highs = await loadHighs();

export function drain(generator) {
  for (;;) {
    const slice = generator.next();
    if (slice.done) return slice.value;
  }
}

function runHighs(problem, cost) {
  const shape = { numCols: problem.variableCount, numRows: problem.rowCount };
  const { start, index, value } = problem.columns;
  const data = {
    ...shape,
    colCost: cost,
    colLower: problem.lower,
    colUpper: problem.upper,
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    integrality: Int32Array.from(problem.isInteger),
    matrix: { ...shape, format: "csc", starts: start, indices: index, values: value },
  };
  return highs.withModel(data, (model) => {
    // Without its own presolve, so that the oracle shares no kind of reasoning with ours.
    model.options.set({
      output_flag: false,
      mip_heuristic_run_feasibility_jump: false,
      presolve: "off",
      mip_rel_gap: 0,
      mip_max_nodes: 2000,
    });
    const { modelStatus } = model.run();
    return { modelStatus, values: model.getSolution().colValue, objective: model.getObjectiveValue() + problem.offset };
  });
}

/** The optimum by HiGHS: Infinity if infeasible, -Infinity if unbounded. Skips the case when HiGHS cannot tell. */
export function oracle(problem) {
  if (problem.variableCount === 0) return { objective: problem.offset, values: new Float64Array(0) };
  const codes = highs.constants.modelStatus;
  const anyPoint = runHighs(problem, new Float64Array(problem.variableCount));
  if (anyPoint.modelStatus === codes.infeasible) return { objective: Infinity };
  fc.pre(anyPoint.modelStatus === codes.optimal);
  const relaxed = runHighs({ ...problem, isInteger: new Uint8Array(problem.variableCount) }, problem.cost);
  if ([codes.unbounded, codes.unboundedOrInfeasible].includes(relaxed.modelStatus)) return { objective: -Infinity };
  const best = runHighs(problem, problem.cost);
  fc.pre(best.modelStatus === codes.optimal);
  return best;
}

const cost = fc.oneof(fc.constant(0), whole(-5, 5));
const variable = fc.oneof(
  { weight: 4, arbitrary: cost.map(binary) },
  {
    weight: 2,
    arbitrary: fc.tuple(whole(-3, 1), whole(0, 6), cost).map(([low, width, c]) => integer(low, low + width, c)),
  },
  {
    weight: 2,
    arbitrary: fc.tuple(whole(-6, 2), whole(1, 20), cost).map(([low, width, c]) => real(low / 2, (low + width) / 2, c)),
  },
  { weight: 1, arbitrary: cost.map((c) => real(0, Infinity, c)) },
  { weight: 1, arbitrary: cost.map((c) => real(-Infinity, Infinity, c)) },
  { weight: 1, arbitrary: cost.map((c) => integer(0, Infinity, c)) },
);
const coefficient = fc.constantFrom(0, 0, 0, 0, 0, 0, 0, 0, 1, 1, 1, -1, -1, 2, -2, 3, 0.5, -1.5, 200);

/** Sparse mixed models with ranges, equalities, repeated rows, free variables and big-M terms. Most are feasible. */
export const mixedProblems = fc
  .array(variable, { minLength: 2, maxLength: 9, size: "max" })
  .chain((variables) => {
    const vector = (item) => fc.array(item, { minLength: variables.length, maxLength: variables.length });
    const row = fc.tuple(vector(coefficient), whole(0, 7), fc.constantFrom(0, 0, 0, 1, 2, 2.5, 6, -1), whole(0, 5));
    return fc.tuple(
      fc.constant(variables),
      vector(whole(-2, 4)),
      fc.array(row, { minLength: 1, maxLength: 7, size: "max" }),
    );
  })
  .map(([variables, guess, drafts]) => {
    const point = variables.map(({ lower, upper }, j) => Math.max(lower, Math.min(upper, guess[j])));
    const rows = drafts.map(([own, kind, slack, repeats], i) => {
      const isBinary = (j) => variables[j].isInteger && variables[j].upper === 1;
      const terms = (repeats === 0 && i > 0 ? drafts[i - 1][0].map((a) => -2 * a) : own).map((a, j) =>
        Math.abs(a) > 100 && !isBinary(j) ? 0 : a,
      );
      const at = terms.reduce((sum, a, j) => sum + a * point[j], 0);
      if (kind < 5) return kind % 2 ? atLeast(terms, at - slack) : atMost(terms, at + slack);
      return kind === 5 ? between(at - 2, terms, at + slack) : equal(terms, at + Math.min(slack, 0));
    });
    return problemOf({ variables, rows, offset: 3 });
  });

/** Fixed-charge transport: switches, flows and equalities, and too large to be solved at once. */
export function transport(sources, sinks, seed = 1) {
  const random = new Random(seed);
  const arcs = sources * sinks;
  const variables = [
    ...Array.from({ length: arcs }, () => real(0, Infinity, 1 + random.below(5))),
    ...Array.from({ length: arcs }, () => binary(40 + random.below(60))),
  ];
  const termsWhere = (coefficientOf) => variables.map((_, j) => coefficientOf(j));
  const rows = [
    ...Array.from({ length: sinks }, (_, t) =>
      equal(
        termsWhere((j) => +(j < arcs && j % sinks === t)),
        5 + random.below(10),
      ),
    ),
    ...Array.from({ length: sources }, (_, s) =>
      atMost(
        termsWhere((j) => +(j < arcs && Math.floor(j / sinks) === s)),
        Math.ceil((13 * sinks) / sources),
      ),
    ),
    ...Array.from({ length: arcs }, (_, arc) =>
      atMost(
        termsWhere((j) => (j === arc ? 1 : j === arc + arcs ? -15 : 0)),
        0,
      ),
    ),
  ];
  return problemOf({ variables, rows });
}

/** Splits 50 items evenly on six scales at once. Solutions are easy to find, and a proof is out of reach. */
export function marketSplit() {
  const random = new Random(1);
  const variables = [
    ...Array.from({ length: 50 }, () => binary(0)),
    ...Array.from({ length: 12 }, () => real(0, Infinity, 1)),
  ];
  const rows = Array.from({ length: 6 }, (_, scale) => {
    const terms = variables.map((_, j) => (j < 50 ? random.below(1000) : j === 50 + scale ? 1 : -(j === 56 + scale)));
    return equal(terms, Math.floor(terms.reduce((sum, term) => sum + term) / 2));
  });
  return problemOf({
    variables,
    rows: [
      ...rows,
      atLeast(
        variables.map((_, j) => +(j < 50)),
        5,
      ),
    ],
  });
}

export function requestFor(problem, settings, extras = {}) {
  const names = { nameAt: (index) => `n${index}`, indexOf: () => -1 };
  const model = { name: "", maximize: false, problem, variableNames: names, rowNames: names };
  return { model, settings: { ...defaultsOf(SOLVER_PARAMETERS), threads: 1, timeLimit: 50, ...settings }, ...extras };
}

const nextTurn = () => new Promise(setImmediate);

/**
 * A platform whose workers all run on this thread, so that a test can stand in for any of them.
 * `bodies[kind](port, die, count)` is the worker's program; `count` is how many of its kind came before.
 */
export function localPlatform(bodies = {}) {
  const programs = {
    search: (port) => serveSearch(port, nextTurn),
    lp: (port) => serveLp(port, async () => highs),
    ...bodies,
  };
  const spawned = [];
  const spawn = (kind) => {
    const listeners = { inside: () => {}, outside: () => {}, death: () => {} };
    const worker = { kind, isTerminated: false };
    const send = (side) => (message) => setImmediate(() => worker.isTerminated || listeners[side](message));
    const listen = (side) => (listener) => {
      listeners[side] = listener;
    };
    const count = spawned.filter((other) => other.kind === kind).length;
    spawned.push(worker);
    programs[kind]({ post: send("outside"), onMessage: listen("inside") }, send("death"), count);
    const terminate = () => {
      // A real worker stops dead; one on this thread has to be told.
      if (kind === "search") listeners.inside({ kind: "stop" });
      worker.isTerminated = true;
    };
    return { post: send("inside"), onMessage: listen("outside"), onDeath: listen("death"), terminate };
  };
  return { coreCount: 2, spawn, nextTurn, whenIdle: () => () => {}, spawned };
}

export function knapsack(size, capacity) {
  const random = new Random(1);
  const variables = Array.from({ length: size }, () => binary(-1 - random.below(30)));
  const weights = variables.map(() => 1 + random.below(30));
  return problemOf({ variables, rows: [atMost(weights, capacity)] });
}
