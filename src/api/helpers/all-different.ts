// Integer expressions of which no two are equal: an assignment of items to values, or an order where values abound.
import { constantForm, difference, type Form, totalOf } from "../building/form.js";
import type { RowWriter } from "../building/row-writer.js";
import { firstFault, type Statement } from "../building/statement.js";
import { writeDisjunctions } from "./no-overlap.js";

/** With more values than this for each item there is, a binary for each pair is much the smaller model. */
const MOST_VALUES_PER_ITEM = 8;

export function allDifferent(inputs: readonly Form[]): Statement {
  return {
    kind: "allDifferent",
    inputs,
    fault: (domains) => firstFault(inputs, domains.integerFault),
    write(out, items): undefined {
      const ranges = items.map((item) => out.range(item));
      if (ranges.every(([least, most]) => most - least < MOST_VALUES_PER_ITEM * items.length)) {
        writeAssignment(out, items, ranges);
      } else {
        const one = constantForm(1);
        writeDisjunctions(
          out,
          items.map((start) => ({ start, duration: one, present: one })),
        );
      }
    },
  };
}

function writeAssignment(out: RowWriter, items: readonly Form[], ranges: readonly [number, number][]): void {
  const takers = new Map<number, number[]>();
  items.forEach((item, k) => {
    const [least, most] = ranges[k];
    const first = out.shared("valueOf", item, () => writeChoiceOfValue(out, item, least, most - least + 1));
    for (let step = 0; step <= most - least; step++) {
      if (!takers.get(least + step)?.push(first + step)) takers.set(least + step, [first + step]);
    }
  });
  const isPermutation = takers.size === items.length;
  for (const binaries of takers.values()) {
    if (binaries.length > 1 || isPermutation) out.row(isPermutation ? 1 : -Infinity, totalOf(binaries), 1);
  }
}

function writeChoiceOfValue(out: RowWriter, item: Form, least: number, count: number): number {
  const keys = out.binaries(count);
  out.recipes.push({ kind: "hasValue", column: keys[0], of: item, least, count });
  out.row(1, totalOf(keys), 1);
  out.row(0, difference(item, { keys, factors: keys.map((_, step) => step), constant: least }), 0);
  return keys[0];
}
