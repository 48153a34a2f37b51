// Searches any model with groups through the evaluator, so every row and derived variable counts. A move shifts the 1
// of a group, and then those of the groups that this breaks: on a matching that exchanges two or rotates several.
// It repairs under row weights while rows are violated, and anneals while none is.
import { sizeOf } from "../../../model/problem.js";
import { lengthOf } from "../../../structure/choices.js";
import { type Derivation, UNDERIVED } from "../../../structure/derivation.js";
import type { Structure } from "../../../structure/structure.js";
import { typicalCost } from "../../objective.js";
import type { Random } from "../../random.js";
import { Annealer } from "../annealing.js";
import { CheckedSearch } from "../checked-search.js";

const LONGEST_CHAIN = 12;
const COMPARED_REPAIRS = 6;
const DRAWS = 8;

export class GroupSearch extends CheckedSearch {
  private readonly isGroup: Uint8Array;
  private readonly memberships: Uint8Array;
  private readonly members: Int32Array;
  private readonly annealer: Annealer;
  private readonly firstWeights: Float64Array;
  /** The variables of the repair that is best so far, and their values. */
  private readonly planned: Int32Array;
  private readonly plannedValues: Float64Array;
  /** What a unit of the objective weighs beside a unit of violation, in repairs. */
  private readonly costWeight: number;

  constructor(structure: Structure, derivation: Derivation, random: Random) {
    const { form, groups } = structure;
    super(structure, derivation, groups.memberships, random);
    this.memberships = groups.memberships;
    this.isGroup = new Uint8Array(form.rowCount);
    for (const row of groups.rows) this.isGroup[row] = 1;
    this.members = Int32Array.from(groups.memberships.keys()).filter((j) => groups.memberships[j] > 0);
    this.annealer = new Annealer(20 * this.members.length, 0.4, 0.005, random);
    this.firstWeights = this.evaluator.weights.slice();
    this.planned = new Int32Array(form.variableCount);
    this.plannedValues = new Float64Array(form.variableCount);
    this.costWeight = 0.01 / typicalCost(form);
    this.evaluator.work += sizeOf(form);
  }

  get work(): number {
    return this.evaluator.work;
  }

  protected resume(): void {
    for (const [row, weight] of this.firstWeights.entries()) this.evaluator.setWeight(row, weight);
  }

  protected step(): void {
    this.evaluator.work += 20;
    if (this.evaluator.isFeasible) this.anneal();
    else this.repair();
  }

  private anneal(): void {
    const { evaluator, annealer, random, loose, members } = this;
    const before = evaluator.objective;
    if (this.bestObjective > before) this.judge();
    if (random.below(loose.length + members.length) < loose.length) this.moveLoose();
    else this.push(members[random.below(members.length)]);
    evaluator.settle();
    const threshold = annealer.threshold();
    for (let k = 0; k < 3 && !evaluator.isFeasible && evaluator.violated.size < 4; k++) {
      this.relieve(evaluator.violated.sample(random));
      evaluator.settle();
    }
    annealer.tick();
    if (evaluator.isFeasible) annealer.observe(evaluator.objective - before);
    // Now and then a gain is taken although it breaks rows, and the repair leads somewhere new.
    const isLeap = evaluator.objective < before && random.below(members.length) === 0;
    if (!isLeap && (!evaluator.isFeasible || evaluator.objective - before > threshold)) evaluator.undo();
    else {
      this.judge();
      evaluator.commit();
    }
  }

  /** Takes the best of a few moves in one violated row if it helps, and else makes the row weigh more. */
  private repair(): void {
    const { evaluator, planned, plannedValues } = this;
    const { changedVariables, derivation } = evaluator;
    const row = evaluator.violated.sample(this.random);
    let least = evaluator.violation + this.costWeight * evaluator.objective;
    let count = 0;
    for (let tries = 0; tries < COMPARED_REPAIRS; tries++) {
      this.relieve(row);
      evaluator.settle();
      const measure = evaluator.violation + this.costWeight * evaluator.objective;
      if (measure < least) {
        least = measure;
        count = 0;
        for (let k = 0; k < changedVariables.size; k++) {
          const j = changedVariables.members[k];
          if (derivation.stepOfVariable[j] !== UNDERIVED) continue;
          planned[count] = j;
          plannedValues[count++] = evaluator.values[j];
        }
      }
      evaluator.undo();
    }
    if (count === 0) evaluator.setWeight(row, evaluator.weights[row] + 0.3 * this.firstWeights[row]);
    for (let k = 0; k < count; k++) evaluator.set(planned[k], plannedValues[k]);
    this.judge();
    evaluator.commit();
  }

  /** Moves a random variable of the row the way that helps it. If all are derived, any member of a group will do. */
  private relieve(row: number): void {
    const { evaluator, random } = this;
    const { form, values, derivation, changedVariables } = evaluator;
    const { start, index, value } = form.rows;
    const length = lengthOf(form.rows, row);
    const side = evaluator.activity[row] < form.rowLower[row] ? 1 : -1;
    for (let seen = 0, first = random.below(length); seen < length; seen++) {
      const k = start[row] + ((first + seen) % length);
      const j = index[k];
      const isRising = side * value[k] > 0;
      evaluator.work++;
      if (derivation.stepOfVariable[j] !== UNDERIVED || changedVariables.has(j)) continue;
      if (values[j] === (isRising ? form.upper[j] : form.lower[j])) continue;
      if (this.memberships[j] > 0) this.push(j);
      else {
        const needed = evaluator.excess[row] / Math.abs(value[k]);
        const x = values[j] + (isRising ? 1 : -1) * (form.isInteger[j] ? Math.ceil(needed) : needed);
        evaluator.set(j, Math.max(form.lower[j], Math.min(form.upper[j], x)));
      }
      return;
    }
    this.push(this.members[random.below(this.members.length)]);
  }

  /** Flips a member, and mends the groups that this breaks. */
  private push(member: number): void {
    const { evaluator } = this;
    const { changedRows, excess } = evaluator;
    evaluator.set(member, 1 - evaluator.values[member]);
    for (let links = 0; links < LONGEST_CHAIN; links++) {
      let empty = -1;
      let crowded = -1;
      for (let k = 0; k < changedRows.size && crowded < 0; k++) {
        const row = changedRows.members[k];
        if (!this.isGroup[row] || excess[row] === 0) continue;
        if (evaluator.activity[row] > 1) crowded = row;
        else empty = row;
      }
      evaluator.work += changedRows.size / 2;
      const j = crowded >= 0 ? this.findHolder(crowded) : empty >= 0 ? this.findFiller(empty) : -1;
      if (j < 0) return;
      evaluator.set(j, crowded >= 0 ? 0 : 1);
    }
  }

  private findHolder(row: number): number {
    const { form, values, changedVariables } = this.evaluator;
    const { start, index } = form.rows;
    this.evaluator.work += lengthOf(form.rows, row) / 2;
    for (let k = start[row]; k < start[row + 1]; k++)
      if (values[index[k]] === 1 && !changedVariables.has(index[k])) return index[k];
    return -1;
  }

  /** The member that breaks the fewest other groups: of a few random ones where groups do not cross, else of all. */
  private findFiller(row: number): number {
    const { evaluator, isGroup } = this;
    const { rows, columns } = evaluator.form;
    const length = lengthOf(rows, row);
    const draws = this.random.below(4) === 0 ? DRAWS : length;
    let best = -1;
    let fewest = Infinity;
    for (let seen = 0, first = this.random.below(length); seen < Math.min(length, draws) && fewest > 0; seen++) {
      const j = rows.index[rows.start[row] + ((first + seen) % length)];
      if (evaluator.changedVariables.has(j)) continue;
      let broken = 0;
      for (let c = columns.start[j]; this.memberships[j] > 1 && c < columns.start[j + 1]; c++) {
        if (isGroup[columns.index[c]] && evaluator.activity[columns.index[c]] > 0) broken++;
      }
      evaluator.work += 2 + (this.memberships[j] > 1 ? lengthOf(columns, j) / 2 : 0);
      if (broken >= fewest) continue;
      best = j;
      fewest = broken;
    }
    return best;
  }
}
