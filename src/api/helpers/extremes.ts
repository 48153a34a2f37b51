// min, max and abs. A minimum is the maximum of the negated items, negated.
import { difference, type Form, scaled, totalOf, unitForm } from "../building/form.js";
import { extremeOf } from "../building/recipes.js";
import type { RowWriter } from "../building/row-writer.js";
import { EXACT, flipped, NOT_ABOVE, NOT_BELOW, type Statement } from "../building/statement.js";

export function extreme(kind: "max" | "min", inputs: readonly Form[]): Statement {
  return {
    kind,
    inputs,
    gives: { type: "whole", valueAt: (values) => extremeOf(kind, values) },
    exactnessOf: (_, own) => own,
    write: (out, items, exactness) => (exactness ? writeExtreme(out, kind, items, exactness) : undefined),
  };
}

export function absolute(input: Form): Statement {
  return {
    kind: "abs",
    inputs: [input],
    gives: { type: "whole", valueAt: ([value]) => Math.abs(value) },
    exactnessOf: (_, own) => (own ? EXACT : 0),
    write: (out, [item], exactness) =>
      exactness ? writeExtreme(out, "max", [item, scaled(item, -1)], exactness, 0) : undefined,
  };
}

function writeExtreme(
  out: RowWriter,
  kind: "max" | "min",
  items: readonly Form[],
  exactness: number,
  floor = -Infinity,
): number {
  const sign = kind === "max" ? 1 : -1;
  const signed = items.map((item) => scaled(item, sign));
  const ranges = signed.map((item) => out.range(item));
  const least = ranges.reduce((largest, [low]) => Math.max(largest, low), floor);
  const most = ranges.reduce((largest, [, high]) => Math.max(largest, high), least);
  const isWhole = items.every((item) => out.isWhole(item));
  const column = sign > 0 ? out.column(least, most, isWhole) : out.column(-most, -least, isWhole);
  out.recipes.push({ kind, column, of: items });

  const largest = scaled(unitForm(column), sign);
  const rivals = signed.filter((_, k) => ranges[k][1] >= least);
  const needed = sign > 0 ? exactness : flipped(exactness);
  if (needed & NOT_BELOW) {
    for (const item of rivals) if (item.keys.length > 0) out.row(0, difference(largest, item), Infinity);
  }
  if (needed & NOT_ABOVE) {
    for (const [k, isChosen] of chooseOne(out, rivals).entries()) out.implies(isChosen, difference(largest, rivals[k]));
  }
  return column;
}

/** For each item, the conditions under which it is the one that is taken for the largest. */
function chooseOne(out: RowWriter, items: readonly Form[]): Form[][] {
  if (items.length === 1) return [[]];
  if (items.length === 2) {
    const isSecond = out.switchFor(difference(items[0], items[1]));
    return [[scaled(isSecond, -1, 1)], [isSecond]];
  }
  const choices = out.binaries(items.length);
  out.recipes.push({ kind: "isLargest", column: choices[0], of: items });
  out.row(1, totalOf(choices), 1);
  return choices.map((choice) => [unitForm(choice)]);
}
