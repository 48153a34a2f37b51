// Intervals of which no two overlap: a binary for the order of each pair, which is what the searches know as a machine.
import { added, difference, type Form, negation } from "../building/form.js";
import type { RowWriter } from "../building/row-writer.js";
import { firstFault, type Statement } from "../building/statement.js";

export interface Span {
  readonly start: Form;
  readonly duration: Form;
  /** The constant 1 for one that is not optional. */
  readonly present: Form;
}

export function noOverlap(spans: readonly Span[]): Statement {
  const inThrees = <Item>(items: readonly Item[]): Item[][] => spans.map((_, k) => items.slice(3 * k, 3 * k + 3));
  const spanText = ([start, duration, present]: string[]): string =>
    `${start} for ${duration}${present === "1" ? "" : ` if ${present}`}`;
  return {
    kind: "noOverlap",
    inputs: spans.flatMap(({ start, duration, present }) => [start, duration, present]),
    fault: (domains) => firstFault(spans, ({ present }) => domains.conditionFault(present)),
    text: (inputs) => `noOverlap(${inThrees(inputs).map(spanText).join(", ")})`,
    write(out, inputs): undefined {
      const inColumns = inThrees(inputs).map(([start, duration, present]) => ({ start, duration, present }));
      writeDisjunctions(out, inColumns);
    },
  };
}

export function writeDisjunctions(out: RowWriter, spans: readonly Span[]): void {
  const ends = spans.map(({ start, duration }) => added([start, duration]));
  for (let first = 0; first < spans.length; first++) {
    for (let second = first + 1; second < spans.length; second++) {
      const overrun = difference(ends[first], spans[second].start);
      const reverseOverrun = difference(ends[second], spans[first].start);
      if (out.range(overrun)[1] <= 0 || out.range(reverseOverrun)[1] <= 0) continue;
      const isInOrder = out.switchFor(difference(overrun, reverseOverrun));
      const present = [spans[first].present, spans[second].present];
      out.implies([isInOrder, ...present], overrun);
      out.implies([negation(isInOrder), ...present], reverseOverrun);
    }
  }
}
