// Decodes an order of items through the formulas of a positional model, from the first position that has changed.
import { type Choices, writeChoices } from "../../../structure/choices.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import type { Positions } from "../../../structure/positions.js";
import { SLACK } from "../ledger.js";
import type { Decoder } from "./order-search.js";
import { type Effort, valuesNearZero } from "./stepped-search.js";

export class PositionDecoder implements Decoder {
  readonly predecessors: number[][];
  readonly followers = new Int32Array(0);
  violation = 0.5;
  /** By node, all times its sign. A row that is only checked is a node with both bounds at 0. */
  private readonly nodes: Float64Array;
  private readonly lower: Float64Array;
  private readonly upper: Float64Array;
  private readonly costs: Float64Array;
  private readonly isInteger: Uint8Array;
  /** By position: the cost and the violation of the options and nodes before it. */
  private readonly costBefore: Float64Array;
  private readonly violationBefore: Float64Array;
  private readonly optionCosts: Float64Array;
  private readonly chosen: Int32Array;
  private readonly tableStarts: Int32Array;

  constructor(
    private readonly form: NormalForm,
    private readonly choices: Choices,
    private readonly positions: Positions,
    private readonly effort: Effort,
  ) {
    const { size, variables, signs, factors } = positions;
    const byNode = (plus: Float64Array, minus: Float64Array): Float64Array =>
      Float64Array.from(variables, (j, node) => (j < 0 ? 0 : signs[node] > 0 ? plus[j] : -minus[j]));
    this.predecessors = Array.from({ length: size }, () => []);
    this.nodes = new Float64Array(variables.length);
    this.lower = byNode(form.lower, form.upper);
    this.upper = byNode(form.upper, form.lower);
    this.costs = byNode(form.cost, form.cost);
    this.isInteger = Uint8Array.from(variables, (j) => (j < 0 ? 0 : form.isInteger[j]));
    this.costBefore = new Float64Array(size + 1);
    this.violationBefore = new Float64Array(size + 1);
    this.optionCosts = Float64Array.from(choices.variables, (j) => form.cost[j]);
    this.chosen = new Int32Array(size);
    this.tableStarts = Int32Array.from(factors);
  }

  decode(order: Int32Array, from: number): number {
    const { size, optionAt, firstNodes, formulaStart, termStart, constants, sources, factors, tables } = this.positions;
    const { nodes, lower, upper, costs, isInteger, tableStarts } = this;
    let cost = this.costBefore[from];
    let violation = this.violationBefore[from];
    let node = firstNodes[from];
    let formula = formulaStart[node];
    let term = termStart[formula];
    this.effort.work += 0.6 * (sources.length - term + nodes.length - node) + 2 * (size - from);
    for (let position = from; position < size; position++) {
      const option = optionAt[position * size + order[position]];
      this.chosen[position] = option;
      if (option < 0) violation++;
      else cost += this.optionCosts[option];
      for (const end = position + 1 < size ? firstNodes[position + 1] : nodes.length; node < end; node++) {
        let value = lower[node];
        for (const last = formulaStart[node + 1]; formula < last; formula++) {
          let sum = constants[formula];
          for (const lastTerm = termStart[formula + 1]; term < lastTerm; term++) {
            const source = sources[term];
            sum += source < 0 ? tables[tableStarts[term] + order[~source]] : factors[term] * nodes[source];
          }
          if (sum > value) value = sum;
        }
        if (isInteger[node]) value = Math.ceil(value - 1e-10);
        if (value > upper[node] + SLACK) violation += value - upper[node];
        nodes[node] = value;
        cost += costs[node] * value;
      }
      this.costBefore[position + 1] = cost;
      this.violationBefore[position + 1] = violation;
    }
    this.violation = violation;
    return cost;
  }

  values(): Float64Array {
    const { variables, signs } = this.positions;
    const values = valuesNearZero(this.form);
    writeChoices(this.choices, this.chosen, values);
    for (const [node, j] of variables.entries()) if (j >= 0) values[j] = signs[node] * this.nodes[node] + 0;
    return values;
  }

  orderOf(values: Float64Array): Int32Array {
    const { size, optionAt } = this.positions;
    const isChosen = (option: number): boolean => option >= 0 && values[this.choices.variables[option]] > 0.5;
    return this.chosen.map((_, position) =>
      optionAt.subarray(position * size, (position + 1) * size).findIndex(isChosen),
    );
  }
}
