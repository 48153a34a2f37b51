// Replays what Python's Model recorded on a Model, which then does all that helpers and goals need.
// python/src/local_mip/_wire.py is the other end.
import { type Expression, Model, sum, type Variable } from "../index.js";
import { type Answer, applyStatement, type Statement, type WireTerms } from "./statements.js";

/** Its arrays are the variables' bounds, the rows' sides, and the rows' terms in compressed form. */
export interface StatedHeader {
  readonly name: string;
  readonly maximize: boolean;
  readonly objective: WireTerms;
  readonly variableNames: readonly string[];
  readonly types: readonly Variable["type"][];
  readonly semis: readonly number[];
  /** Null for a removed row, as for a removed statement. */
  readonly rowNames: readonly (string | null)[];
  readonly softRows: Readonly<Record<number, readonly [penalty: number, priority: number]>>;
  readonly indicators: Readonly<Record<number, readonly [variable: number, value: 0 | 1]>>;
  readonly statements: readonly (Statement | null)[];
}

export interface LoadedModel {
  readonly model: Model;
  /** By statement: what Python may ask a point for. */
  readonly answers: readonly Answer[];
}

export function buildStatedModel(header: StatedHeader, arrays: readonly Float64Array[]): LoadedModel {
  const [lower, upper, rowLower, rowUpper, start, keys, factors] = arrays;
  const model = new Model(header.name);
  const semis = new Set(header.semis);
  const variables = header.variableNames.map((name, j) =>
    model[header.types[j]](name, { lower: lower[j], upper: upper[j], semi: semis.has(j) }),
  );
  const answers: Answer[] = [];
  const operand = (key: number): Expression => (key >= 0 ? variables[key] : (answers[~key] as Expression));
  const linear = (ofKeys: Iterable<number>, ofFactors: ArrayLike<number>): Expression =>
    sum(ofKeys, (key, k) => operand(key).times(ofFactors[k]));
  // Helpers tell a plain variable or number from an expression.
  const argument = ([ofKeys, ofFactors, constant]: WireTerms): Expression | number => {
    if (ofKeys.length === 0) return constant;
    if (ofKeys.length === 1 && ofFactors[0] === 1 && constant === 0) return operand(ofKeys[0]);
    return linear(ofKeys, ofFactors).plus(constant);
  };
  for (const each of header.statements) answers.push(each && applyStatement(model, each, each.arguments.map(argument)));

  header.rowNames.forEach((name, row) => {
    const left = linear(keys.subarray(start[row], start[row + 1]), factors.subarray(start[row], start[row + 1]));
    const indicator = header.indicators[row];
    const [penalty, priority] = header.softRows[row] ?? [];
    if (name === null) model.row(model.range(0, left, 0)).remove();
    else if (indicator) {
      const index = model.indicator(variables[indicator[0]], indicator[1], left, "=", 0, name);
      model.row(index).setBounds(rowLower[row], rowUpper[row]);
    } else model.range(rowLower[row], left, rowUpper[row], { name, penalty, priority });
  });
  model[header.maximize ? "maximize" : "minimize"](argument(header.objective));
  return { model, answers };
}
