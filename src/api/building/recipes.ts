// How the columns that helpers add follow from the user's variables. Plain data, so that it can travel with a model.
import { clamp } from "../../model/problem.js";
import { evaluate, type Form } from "./form.js";

export type Points = readonly (readonly [x: number, y: number])[];

/** Arcs between numbered nodes. Every route leaves from node 0. */
export interface Network {
  readonly nodeCount: number;
  readonly tails: readonly number[];
  readonly heads: readonly number[];
  readonly binaries: readonly number[];
}

/** Each sets `column`, and some set those that follow it. */
export type Recipe = { readonly column: number } & (
  | { readonly kind: "max" | "min"; readonly of: readonly Form[] }
  | { readonly kind: "curve"; readonly of: Form; readonly points: Points }
  | { readonly kind: "isAtMostZero"; readonly of: Form }
  /** A column for each form: 1 for the first of the largest. */
  | { readonly kind: "isLargest"; readonly of: readonly Form[] }
  /** A column for each of `count` whole values from `least` on. */
  | { readonly kind: "hasValue"; readonly of: Form; readonly least: number; readonly count: number }
  /** A column for each node but node 0: what its route has gained up to and with it. */
  | { readonly kind: "gained"; readonly network: Network; readonly gains: readonly number[]; readonly most: number }
);

/** Level beyond its ends. */
export function interpolate(points: Points, at: number): number {
  if (at <= points[0][0]) return points[0][1];
  for (let k = 1; k < points.length; k++) {
    const [[fromX, fromY], [toX, toY]] = [points[k - 1], points[k]];
    if (!(at >= toX)) return fromY + ((at - fromX) * (toY - fromY)) / (toX - fromX);
  }
  return points[points.length - 1][1];
}

export function extremeOf(kind: "max" | "min", values: readonly number[]): number {
  return values.reduce((extreme, value) => Math[kind](extreme, value));
}

/** The stops of each route. Where the arcs form no routes, it follows them as far as they lead to new nodes. */
export function followArcs({ nodeCount, tails, heads, binaries }: Network, values: ArrayLike<number>): number[][] {
  const next = new Int32Array(nodeCount);
  const firstStops: number[] = [];
  binaries.forEach((binary, arc) => {
    if (!(values[binary] > 0.5)) return;
    if (tails[arc] === 0) firstStops.push(heads[arc]);
    else next[tails[arc]] = heads[arc];
  });
  const isVisited = new Uint8Array(nodeCount);
  return firstStops.map((first) => {
    const stops: number[] = [];
    for (let node = first; node !== 0 && !isVisited[node]; node = next[node]) {
      isVisited[node] = 1;
      stops.push(node);
    }
    return stops;
  });
}

/** What depends on a NaN becomes NaN. */
export function applyRecipe(recipe: Recipe, values: Float64Array): void {
  const { column } = recipe;
  const at = (form: Form): number => evaluate(form, (j) => values[j]);
  const mark = (count: number, chosen: number): void => {
    values.fill(Number.isNaN(chosen) ? NaN : 0, column, column + count);
    if (!Number.isNaN(chosen)) values[column + clamp(chosen, 0, count - 1)] = 1;
  };
  switch (recipe.kind) {
    case "max":
    case "min":
      values[column] = extremeOf(recipe.kind, recipe.of.map(at));
      break;
    case "curve":
      values[column] = interpolate(recipe.points, at(recipe.of));
      break;
    case "isAtMostZero": {
      const value = at(recipe.of);
      values[column] = Number.isNaN(value) ? NaN : Number(value <= 0);
      break;
    }
    case "isLargest": {
      const all = recipe.of.map(at);
      const largest = extremeOf("max", all);
      mark(all.length, Number.isNaN(largest) ? NaN : all.indexOf(largest));
      break;
    }
    case "hasValue":
      mark(recipe.count, Math.round(at(recipe.of)) - recipe.least);
      break;
    case "gained": {
      const { network, gains, most } = recipe;
      const isKnown = network.binaries.every((binary) => !Number.isNaN(values[binary]));
      for (let node = 1; node < network.nodeCount; node++) values[column + node - 1] = isKnown ? gains[node] : NaN;
      for (const stops of isKnown ? followArcs(network, values) : []) {
        let gained = 0;
        for (const node of stops) {
          gained += gains[node];
          values[column + node - 1] = Math.min(gained, most);
        }
      }
    }
  }
}
