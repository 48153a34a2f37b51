// The calls to helpers that Python recorded, and their values at a point.
import { Expression } from "../api/expression.js";
import type { Point } from "../api/point.js";
import type { Model, Variable } from "../index.js";

interface Graph {
  /** By arc: the positions of its tail and head among `labels`. */
  readonly ends: readonly (readonly [number, number])[];
  readonly labels: readonly string[];
}

type Details =
  | { readonly kind: "min" | "max" | "abs" | "and" | "or" | "not" | "allDifferent" | "noOverlap" }
  | { readonly kind: "sos1" | "sos2"; readonly weights: readonly number[] }
  | { readonly kind: "piecewise"; readonly points: readonly (readonly [number, number])[] }
  /** The sides are text, since JSON has no infinity. */
  | { readonly kind: "ifThen"; readonly sides?: readonly [lower: string, upper: string] }
  | { readonly kind: "objective"; readonly sense: "minimize" | "maximize"; priority: number; weight: number }
  | ({ readonly kind: "circuit" } & Graph)
  | ({ readonly kind: "routes"; depot: number; vehicles?: number; capacity?: number; demand?: number[] } & Graph);

/** A key of 0 or more is a variable, and `~k` is what statement k gave. */
export type WireTerms = readonly [keys: readonly number[], factors: readonly number[], constant: number];

export type Statement = Details & { readonly name: string; readonly arguments: readonly WireTerms[] };

/** A helper's value, or how to read the positions of the nodes that a solution visits. */
export type Answer = Expression | ((point: Point) => number[] | number[][]) | null;

export function applyStatement(model: Model, statement: Statement, given: readonly (Expression | number)[]): Answer {
  const { name } = statement;
  const conditions = given as readonly Expression[];
  switch (statement.kind) {
    case "min":
    case "max":
      return model[statement.kind](given);
    case "abs":
      return model.abs(given[0]);
    case "piecewise":
      return model.piecewise(given[0], statement.points);
    case "and":
    case "or":
      return model[statement.kind](conditions);
    case "not":
      return model.not(conditions[0]);
    case "circuit":
    case "routes":
      return applyGraph(model, statement, given as readonly Variable[]);
    case "sos1":
    case "sos2":
      model[statement.kind](given as readonly Variable[], { name, weights: statement.weights });
      return null;
    case "ifThen":
      if (statement.sides) applyIfThen(model, name, conditions[0], given[1], statement.sides.map(Number));
      else model.ifThen(conditions[0], conditions[1], name);
      return null;
    case "allDifferent":
      model.allDifferent(given, name);
      return null;
    case "noOverlap": {
      const intervals = Array.from({ length: given.length / 3 }, (_, k) => {
        const [start, duration, present] = given.slice(3 * k, 3 * k + 3);
        return { start, duration, present: typeof present === "number" ? undefined : present };
      });
      model.noOverlap(intervals, name);
      return null;
    }
    case "objective":
      model.addObjective(statement.sense, given[0], { name, priority: statement.priority, weight: statement.weight });
      return null;
  }
}

function applyIfThen(model: Model, name: string, when: Expression, left: Expression | number, sides: number[]): void {
  const [lower, upper] = sides;
  if (lower === upper) model.ifThen(when, left, "=", upper, name);
  else {
    const isRange = lower > -Infinity && upper < Infinity;
    if (lower > -Infinity) model.ifThen(when, left, ">=", lower, isRange ? `${name}.lower` : name);
    if (upper < Infinity) model.ifThen(when, left, "<=", upper, isRange ? `${name}.upper` : name);
  }
}

function applyGraph(model: Model, statement: Statement & Graph, binaries: readonly Variable[]): Answer {
  const { name, ends, labels } = statement;
  const arcs = ends.map(([tail, head], k) => [labels[tail], labels[head], binaries[k]] as const);
  const positions = new Map(labels.map((label, position) => [label, position]));
  const positionOf = (label: string): number => positions.get(label) as number;
  if (statement.kind !== "routes") {
    const circuit = model.circuit(arcs, { name });
    return (point) => point.value(circuit).map(positionOf);
  }
  const { vehicles, capacity } = statement;
  const demand = statement.demand && new Map(statement.demand.map((load, position) => [labels[position], load]));
  const routes = model.routes(arcs, { name, depot: labels[statement.depot], vehicles, capacity, demand });
  return (point) => point.value(routes).map((stops) => stops.map(positionOf));
}

/** By statement. A point that is no solution has no tours. */
export function statedValues(answers: readonly Answer[], point: Point, isSolution: boolean): unknown[] {
  const values = answers.length > 0 ? point.value(answers.filter((answer) => answer instanceof Expression)) : [];
  let next = 0;
  return answers.map((answer) => (answer instanceof Expression ? values[next++] : isSolution ? answer?.(point) : null));
}
