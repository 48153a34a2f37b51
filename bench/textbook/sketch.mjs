// A model as plain lists, which the spellings write and the disguise rewrites. A term is [coefficient, variable].

export const range = (count, from = 0) => Array.from({ length: count }, (_, k) => from + k);
export const total = (numbers) => numbers.reduce((sum, number) => sum + number, 0);
export const table = (rows, columns, entry) => range(rows).map((i) => range(columns).map((j) => entry(i, j)));
export const column = (grid, j) => grid.map((line) => line[j]);

/** The variables as terms with one coefficient. A hole in a grid (undefined) is skipped. */
export const each = (variables, coefficient = 1) =>
  variables.filter((variable) => variable !== undefined).map((variable) => [coefficient, variable]);
export const dot = (coefficients, variables) =>
  variables.flatMap((variable, k) => (variable === undefined ? [] : [[coefficients[k], variable]]));
/** Terms from coefficients and variables in turn: `terms(2, x, -1, y)` is 2x - y. */
export const terms = (...list) => range(list.length / 2).map((k) => [list[2 * k], list[2 * k + 1]]);

/** Every [i, j] with i < j < count. */
export const pairs = (count) => range(count).flatMap((i) => range(count - i - 1, i + 1).map((j) => [i, j]));

export function shuffled(list, random) {
  const result = [...list];
  for (let k = result.length - 1; k > 0; k--) {
    const other = random.below(k + 1);
    [result[k], result[other]] = [result[other], result[k]];
  }
  return result;
}

export class Sketch {
  variables = [];
  rows = [];
  offset = 0;
  maximize = false;

  continuous(cost = 0, lower = 0, upper = Infinity) {
    return this.variables.push({ cost, lower, upper, isInteger: false }) - 1;
  }

  integer(cost = 0, lower = 0, upper = Infinity) {
    return this.variables.push({ cost, lower, upper, isInteger: true }) - 1;
  }

  binary(cost = 0) {
    return this.integer(cost, 0, 1);
  }

  atMost(terms, upper) {
    this.rows.push({ terms, lower: -Infinity, upper });
  }

  atLeast(terms, lower) {
    this.rows.push({ terms, lower, upper: Infinity });
  }

  equal(terms, value) {
    this.rows.push({ terms, lower: value, upper: value });
  }

  /** A square grid of binaries with one 1 in each line and column. */
  permutation(size, cost = () => 0) {
    const grid = table(size, size, (i, j) => this.binary(cost(i, j)));
    for (const k of range(size)) {
      this.equal(each(grid[k]), 1);
      this.equal(each(column(grid, k)), 1);
    }
    return grid;
  }

  /** The argument of `Model.fromArrays`. */
  toArrays() {
    const matrix = { format: "csr", start: [0], index: [], value: [] };
    for (const row of this.rows) {
      for (const [coefficient, variable] of row.terms) {
        if (coefficient === 0) continue;
        matrix.index.push(variable);
        matrix.value.push(coefficient);
      }
      matrix.start.push(matrix.index.length);
    }
    const field = (list, key) => list.map((item) => item[key]);
    return {
      sense: this.maximize ? "maximize" : "minimize",
      offset: this.offset,
      cost: field(this.variables, "cost"),
      lower: field(this.variables, "lower"),
      upper: field(this.variables, "upper"),
      isInteger: field(this.variables, "isInteger"),
      rowLower: field(this.rows, "lower"),
      rowUpper: field(this.rows, "upper"),
      matrix,
    };
  }
}
