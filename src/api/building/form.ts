// Linear expressions as plain data.

/** In a model being edited, a key of 0 or more is a variable and `~k` is the value of statement k. Later all are columns. */
export interface Form {
  readonly keys: readonly number[];
  readonly factors: readonly number[];
  readonly constant: number;
}

export const constantForm = (constant: number): Form => ({ keys: [], factors: [], constant });

export const unitForm = (key: number): Form => ({ keys: [key], factors: [1], constant: 0 });

export const totalOf = (keys: readonly number[]): Form => ({ keys, factors: keys.map(() => 1), constant: 0 });

/** `factor * form + shift` */
export function scaled({ keys, factors, constant }: Form, factor: number, shift = 0): Form {
  return { keys, factors: factors.map((own) => own * factor), constant: constant * factor + shift };
}

export const negation = (condition: Form): Form => scaled(condition, -1, 1);

/** With repeats. */
export function added(forms: readonly Form[]): Form {
  const keys: number[] = [];
  const factors: number[] = [];
  let constant = 0;
  for (const form of forms) {
    for (const key of form.keys) keys.push(key);
    for (const factor of form.factors) factors.push(factor);
    constant += form.constant;
  }
  return { keys, factors, constant };
}

export const difference = (left: Form, right: Form): Form => merged(added([left, scaled(right, -1)]));

/** Up to this many terms, comparing each with each is quicker than a Map. */
const FEW_TERMS = 8;

/** Each key once, in the order of first mention, and none with a factor of 0. */
export function merged(form: Form): Form {
  const { keys, factors, constant } = form;
  if (keys.length <= FEW_TERMS && keys.every((key, k) => keys.indexOf(key) === k && factors[k] !== 0)) return form;
  const totals = new Map<number, number>();
  for (let k = 0; k < keys.length; k++) totals.set(keys[k], (totals.get(keys[k]) ?? 0) + factors[k]);
  for (const [key, total] of totals) if (total === 0) totals.delete(key);
  return { keys: [...totals.keys()], factors: [...totals.values()], constant };
}

export function evaluate({ keys, factors, constant }: Form, valueAt: (key: number) => number): number {
  let total = constant;
  for (let k = 0; k < keys.length; k++) total += factors[k] * valueAt(keys[k]);
  return total;
}

/** As in `2 x - y + 3`. */
export function formText(form: Form, nameOf: (key: number) => string): string {
  const { keys, factors, constant } = merged(form);
  let text = "";
  const append = (factor: number, term: string): void => {
    if (text === "") text = factor < 0 ? `-${term}` : term;
    else text += `${factor < 0 ? " - " : " + "}${term}`;
  };
  keys.forEach((key, k) => {
    const size = Math.abs(factors[k]);
    append(factors[k], size === 1 ? nameOf(key) : `${size} ${nameOf(key)}`);
  });
  if (constant !== 0 || text === "") append(constant, String(Math.abs(constant)));
  return text;
}

export function comparisonText(lower: number, middle: string, upper: number): string {
  if (lower === upper) return `${middle} = ${upper}`;
  if (lower === -Infinity) return `${middle} <= ${upper}`;
  return upper === Infinity ? `${middle} >= ${lower}` : `${lower} <= ${middle} <= ${upper}`;
}

const LONGEST_BRIEF = 80;

export const brief = (text: string): string =>
  text.length > LONGEST_BRIEF ? `${text.slice(0, LONGEST_BRIEF)}…` : text;
