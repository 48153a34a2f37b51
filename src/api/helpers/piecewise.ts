// A piecewise linear function. It takes binaries only where the solver would gain from leaving the curve.
import { ModelError } from "../../model/errors.js";
import { isIterable, show } from "../arguments.js";
import { added, difference, type Form, scaled, totalOf, unitForm } from "../building/form.js";
import { extremeOf, interpolate, type Points } from "../building/recipes.js";
import type { RowWriter } from "../building/row-writer.js";
import { NOT_ABOVE, NOT_BELOW, type Statement } from "../building/statement.js";

export function checkedPoints(given: unknown): Points {
  if (!isIterable(given)) throw new ModelError(`the points must be a list of [x, y], not ${show(given)}`);
  const points = Array.from(given, (point, k) => {
    if (Array.isArray(point) && point.length === 2 && point.every(Number.isFinite))
      return [point[0], point[1]] as const;
    throw new ModelError(`point ${k} must be [x, y] with two finite numbers`);
  });
  if (points.length < 2) throw new ModelError("there must be at least two points");
  const k = points.findIndex(([x], at) => at > 0 && x <= points[at - 1][0]);
  if (k > 0) throw new ModelError(`x must rise from point to point, but ${points[k][0]} follows ${points[k - 1][0]}`);
  return points;
}

export function piecewise(input: Form, points: Points): Statement {
  const slopes = points.slice(1).map(([x, y], k) => (y - points[k][1]) / (x - points[k][0]));
  const bends = (sign: number): boolean => slopes.every((slope, k) => k === 0 || sign * (slope - slopes[k - 1]) >= 0);
  return {
    kind: "piecewise",
    inputs: [input],
    gives: { type: "real", valueAt: ([at]) => interpolate(points, at) },
    write(out, [at], exactness) {
      out.row(points[0][0], at, points[points.length - 1][0]);
      if (!exactness) return undefined;
      const heights = points.map(([, y]) => y);
      const column = out.column(extremeOf("min", heights), extremeOf("max", heights), false);
      out.recipes.push({ kind: "curve", column, of: at, points });
      const value = unitForm(column);
      const sign = exactness === NOT_BELOW ? 1 : exactness === NOT_ABOVE ? -1 : 0;
      if (sign === 0 || !bends(sign)) writeInSteps(out, at, value, points, slopes);
      else {
        for (const [k, slope] of slopes.entries()) {
          const line = scaled(at, slope, points[k][1] - slope * points[k][0]);
          out.row(0, scaled(difference(value, line), sign), Infinity);
        }
      }
      return column;
    },
  };
}

/** The incremental form: a column for the part of each segment that is passed, and binaries that fill them in order. */
function writeInSteps(out: RowWriter, at: Form, value: Form, points: Points, slopes: readonly number[]): void {
  const lengths = slopes.map((_, k) => points[k + 1][0] - points[k][0]);
  const passed = lengths.map((length, k) => {
    const column = out.column(0, length, false);
    const ramp: Points = [
      [points[k][0], 0],
      [points[k + 1][0], length],
    ];
    out.recipes.push({ kind: "curve", column, of: at, points: ramp });
    return column;
  });
  const [firstX, firstY] = points[0];
  out.row(firstX, difference(at, totalOf(passed)), firstX);
  out.row(firstY, difference(value, { keys: passed, factors: slopes, constant: 0 }), firstY);
  for (let k = 1; k < passed.length; k++) {
    const isReached = out.switchFor(scaled(at, -1, points[k][0]));
    out.row(0, added([unitForm(passed[k - 1]), scaled(isReached, -lengths[k - 1])]), Infinity);
    out.row(-Infinity, added([unitForm(passed[k]), scaled(isReached, -lengths[k])]), 0);
  }
}
