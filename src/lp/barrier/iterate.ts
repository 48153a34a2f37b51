// A primal-dual point of a bounded form, what it still misses, and Newton's directions from it. Each side has a slack
// and a multiplier, which stay positive.
import type { BoundedForm } from "./bounded-form.js";
import type { NewtonSystem } from "./newton-system.js";

/** Added to the system's diagonal, for free variables and for rows that depend on each other. */
const REGULARIZATION = 1e-8;
const FIXED_STIFFNESS = 1e30;

/** A point, or a change of one. */
export class PrimalDual {
  readonly values: Float64Array;
  readonly duals: Float64Array;
  readonly slacks: Float64Array;
  readonly multipliers: Float64Array;
  /** Of a change: the longest steps that keep the slacks and the multipliers positive. */
  primalStep = 0.5;
  dualStep = 0.5;

  constructor(form: BoundedForm) {
    this.values = new Float64Array(form.cost.length);
    this.duals = new Float64Array(form.lp.rowCount);
    this.slacks = new Float64Array(form.sideCount);
    this.multipliers = new Float64Array(form.sideCount);
  }
}

export class Iterate {
  readonly point: PrimalDual;
  /** As of the last `measure`, in the form's units. The primal error is the worst miss of a row or a side. */
  objective = Infinity;
  primalError = Infinity;
  /** The two parts of the gap: from costs that the duals leave unpaid, and from the slacks times their multipliers. */
  dualError = Infinity;
  complementarity = Infinity;
  work = 0.0;
  /** By variable: how hard its sides hold it. */
  private readonly stiffness: Float64Array;
  private readonly dualResidual: Float64Array;
  private readonly rowResidual: Float64Array;
  private readonly sideResidual: Float64Array;
  private readonly vector: Float64Array;

  constructor(
    private readonly form: BoundedForm,
    private readonly system: NewtonSystem,
  ) {
    this.point = new PrimalDual(form);
    this.stiffness = new Float64Array(form.cost.length).fill(1);
    this.dualResidual = new Float64Array(form.cost.length);
    this.rowResidual = new Float64Array(form.lp.rowCount);
    this.sideResidual = new Float64Array(form.sideCount);
    this.vector = new Float64Array(form.cost.length);
    this.point.values.set(form.nearestZero);
    this.loadSystem();
  }

  /** The least change that meets the rows and the least multipliers that pay the costs, pushed inside (Mehrotra). */
  start(): void {
    const { vector, dualResidual } = this;
    const { sideVariable, sideSign, sideBound, sideCount, cost, lp } = this.form;
    const { values, duals, slacks, multipliers } = this.point;
    const { variableCount } = lp;
    this.measure();
    vector.set(this.rowResidual, variableCount);
    this.system.solve(vector);
    for (let j = 0; j < values.length; j++) values[j] += j < variableCount ? vector[j] : -vector[j] / this.stiffness[j];
    vector.set(cost);
    this.system.solve(vector);
    for (let row = 0; row < duals.length; row++) duals[row] = vector[variableCount + row];
    this.measure();
    let primalShift = 1.0;
    let squares = 0.0;
    for (let side = 0; side < sideCount; side++) {
      slacks[side] = sideSign[side] * (values[sideVariable[side]] - sideBound[side]);
      multipliers[side] = sideSign[side] * dualResidual[sideVariable[side]];
      primalShift = Math.max(primalShift, -slacks[side]);
      squares += multipliers[side] * multipliers[side];
    }
    const dualShift = Math.max(Math.sqrt(squares / Math.max(1, sideCount)), 1e-2);
    for (let side = 0; side < sideCount; side++) {
      slacks[side] = Math.max(slacks[side], 0) + primalShift;
      // A far side gets a small multiplier, or its product would be all of the gap.
      multipliers[side] =
        (Math.max(multipliers[side], 0) + dualShift) * Math.min(1, (100 * primalShift) / slacks[side]);
    }
    this.settle();
  }

  advance(direction: PrimalDual, primalStep: number, dualStep: number): void {
    const { point } = this;
    addMultiple(point.values, primalStep, direction.values);
    addMultiple(point.slacks, primalStep, direction.slacks);
    addMultiple(point.duals, dualStep, direction.duals);
    addMultiple(point.multipliers, dualStep, direction.multipliers);
    this.settle();
  }

  /** The direction that mends all residuals, and changes each side's slack times its multiplier by `aim`. */
  solveFor(aim: Float64Array, direction: PrimalDual): void {
    const { vector, sideResidual, stiffness, rowResidual } = this;
    const { sideVariable, sideSign, lp } = this.form;
    const { slacks, multipliers } = this.point;
    const { values, duals, slacks: slackChanges, multipliers: multiplierChanges } = direction;
    const { variableCount, rowCount } = lp;
    vector.set(this.dualResidual);
    for (let side = 0; side < aim.length; side++) {
      const pull = (aim[side] - multipliers[side] * sideResidual[side]) / slacks[side];
      vector[sideVariable[side]] -= sideSign[side] * pull;
    }
    for (let row = 0, j = variableCount; row < rowCount; row++, j++) {
      values[j] = -vector[j] / stiffness[j];
      vector[j] = rowResidual[row] + values[j];
    }
    this.system.solve(vector);
    for (let j = 0; j < variableCount; j++) values[j] = vector[j];
    for (let row = 0, j = variableCount; row < rowCount; row++, j++) {
      duals[row] = vector[j];
      values[j] -= vector[j] / stiffness[j];
    }
    let primalStep = 2.0;
    let dualStep = 2.0;
    for (let side = 0; side < aim.length; side++) {
      const slackChange = sideSign[side] * values[sideVariable[side]] + sideResidual[side];
      const multiplierChange = (aim[side] - multipliers[side] * slackChange) / slacks[side];
      slackChanges[side] = slackChange;
      multiplierChanges[side] = multiplierChange;
      if (slacks[side] + primalStep * slackChange < 0) primalStep = -slacks[side] / slackChange;
      if (multipliers[side] + dualStep * multiplierChange < 0) dualStep = -multipliers[side] / multiplierChange;
    }
    direction.primalStep = primalStep;
    direction.dualStep = dualStep;
    this.work += values.length + 2 * aim.length;
  }

  private settle(): void {
    const { stiffness } = this;
    const { sideVariable } = this.form;
    const { slacks, multipliers } = this.point;
    this.measure();
    stiffness.fill(REGULARIZATION);
    for (let side = 0; side < slacks.length; side++) stiffness[sideVariable[side]] += multipliers[side] / slacks[side];
    this.loadSystem();
  }

  private loadSystem(): void {
    const { stiffness } = this;
    const { isFixed, lp } = this.form;
    const { diagonal } = this.system;
    for (let j = 0; j < stiffness.length; j++) {
      if (isFixed[j]) stiffness[j] = FIXED_STIFFNESS;
      diagonal[j] = j < lp.variableCount ? -stiffness[j] : 1 / stiffness[j] + REGULARIZATION;
    }
    this.system.begin();
  }

  private measure(): void {
    const { dualResidual, rowResidual, sideResidual } = this;
    const { cost, sideVariable, sideSign, sideBound, isFixed, lp } = this.form;
    const { values, duals, slacks, multipliers } = this.point;
    const { start, index, value } = lp.columns;
    const { variableCount, rowCount } = lp;
    for (let row = 0; row < rowCount; row++) {
      rowResidual[row] = values[variableCount + row];
      dualResidual[variableCount + row] = duals[row];
    }
    this.objective = 0;
    for (let j = 0; j < variableCount; j++) {
      let reducedCost = cost[j];
      for (let k = start[j], end = start[j + 1]; k < end; k++) {
        reducedCost -= value[k] * duals[index[k]];
        rowResidual[index[k]] -= value[k] * values[j];
      }
      dualResidual[j] = reducedCost;
      this.objective += cost[j] * values[j];
    }
    this.complementarity = 0;
    for (let side = 0; side < slacks.length; side++) {
      dualResidual[sideVariable[side]] -= sideSign[side] * multipliers[side];
      sideResidual[side] = sideSign[side] * (values[sideVariable[side]] - sideBound[side]) - slacks[side];
      this.complementarity += slacks[side] * multipliers[side];
    }
    this.dualError = 0;
    for (let j = 0; j < values.length; j++) {
      if (isFixed[j]) dualResidual[j] = 0;
      this.dualError += Math.abs(dualResidual[j]) * (1 + Math.abs(values[j]));
    }
    this.primalError = Math.max(largestSize(rowResidual), largestSize(sideResidual));
    this.work += index.length + 3 * (values.length + slacks.length);
  }
}

export function addMultiple(values: Float64Array, multiple: number, change: Float64Array): void {
  for (let k = 0; k < values.length; k++) values[k] += multiple * change[k];
}

function largestSize(values: Float64Array): number {
  let largest = 0.0;
  for (let k = 0; k < values.length; k++) if (Math.abs(values[k]) > largest) largest = Math.abs(values[k]);
  return largest;
}
