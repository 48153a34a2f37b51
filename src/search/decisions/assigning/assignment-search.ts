// Searches an assignment. Where resources or levels have a cost, it closes or lowers them and repairs the placement,
// as for a bin packing, a colouring or a makespan. Where the options have costs, it anneals them.
import type { Pausing } from "../../../model/pausing.js";
import { sizeOf } from "../../../model/problem.js";
import type { Assignment } from "../../../structure/assignment.js";
import { readChoices } from "../../../structure/choices.js";
import type { NormalForm } from "../../../structure/normal-form.js";
import type { Random } from "../../random.js";
import type { Annealing } from "./annealing.js";
import { coolingLength } from "./heat.js";
import { UNPLACED } from "./placement.js";
import { Placer } from "./placer.js";
import { Resources } from "./resources.js";
import type { Restriction } from "./restriction.js";
import { SteppedSearch } from "./stepped-search.js";

export class AssignmentSearch extends SteppedSearch {
  private readonly placer: Placer;
  private readonly resources: Resources;
  private readonly followers: Int32Array;
  /** The work of the shortest repair or cooling. */
  private readonly unit: number;

  constructor(
    form: NormalForm,
    private readonly assignment: Assignment,
    random: Random,
  ) {
    super(form, random);
    const { followers, switches, levels, choices } = assignment;
    this.placer = new Placer(form, assignment, this);
    this.resources = new Resources(form, assignment, this.placer.held, this);
    this.followers = Int32Array.from([...followers, ...switches, ...levels]);
    this.unit = 4 * sizeOf(form) + 5000 * choices.groupCount;
  }

  protected *search(): Pausing {
    const { switches, levels } = this.assignment;
    for (let patience = this.unit; this.bestObjective === Infinity; patience *= 2) yield* this.construct(patience);
    if (switches.length + levels.length > 0) yield* this.lowerResources();
    else yield* this.keepAnnealing();
  }

  private *construct(patience: number): Pausing {
    const { placer, resources } = this;
    resources.openAll();
    const restriction = placer.restrict();
    yield;
    if (!restriction) return;
    let chosen: Int32Array = new Int32Array(this.assignment.choices.groupCount).fill(UNPLACED);
    const ranks = this.assignment.switches.length > 0 ? resources.openingRanks() : undefined;
    if (placer.hasCosts && !ranks) {
      const annealing = yield* this.startAnnealing(restriction, chosen);
      yield* this.cool(annealing, patience);
      if (this.bestObjective < Infinity) return;
      chosen = annealing.placement.chosen;
    }
    const repair = yield* placer.startRepair(restriction, chosen, ranks);
    yield* repair.run(patience);
    this.offerChoices(repair.placement.chosen);
  }

  /** Takes longer strides while they come easily, and grows more patient with single steps that do not. */
  private *lowerResources(): Pausing {
    const { placer, resources } = this;
    let stride = 2;
    let failures = 0;
    for (;;) {
      const before = this.bestObjective;
      const chosen = readChoices(this.assignment.choices, this.best);
      const patience = this.unit * (stride > 1 ? 1 : 4 * 1.5 ** Math.min(failures, 24));
      resources.holdAt(this.best);
      const isLowered = resources.lower(stride, chosen, failures > 0);
      const restriction = isLowered ? placer.restrict() : undefined;
      yield;
      const begin = this.work;
      // First fit leaves the small items together, where they fill no gaps. A fresh, even spread mixes the sizes.
      if (failures % 2 === 1) chosen.fill(UNPLACED);
      if (restriction) yield* this.place(restriction, chosen, patience, before);
      const isEasy = this.work - begin < 2 * this.unit;
      if (this.bestObjective < before) failures = 0;
      else if (stride === 1) failures++;
      stride = this.bestObjective < before ? (isEasy ? 2 : 1) * stride : Math.ceil(stride / 4);
      if (!placer.hasCosts || failures === 0) continue;
      resources.holdAt(this.best);
      if (failures % 2 === 0) resources.openAll();
      const same = placer.restrict();
      if (same) yield* this.place(same, readChoices(this.assignment.choices, this.best), patience, before);
    }
  }

  private *place(restriction: Restriction, chosen: Int32Array, patience: number, toBeat: number): Pausing {
    const repair = yield* this.placer.startRepair(restriction, chosen);
    for (let spent = 0; !(yield* repair.run(this.unit)); spent += this.unit) {
      if (spent + this.unit >= patience || this.bestObjective < toBeat) return;
    }
    const placed = repair.placement.chosen;
    this.offerChoices(placed);
    if (this.placer.hasCosts) yield* this.cool(yield* this.startAnnealing(restriction, placed), patience);
  }

  private *keepAnnealing(): Pausing {
    const restriction = this.placer.restrict();
    while (!restriction) yield;
    const annealing = yield* this.startAnnealing(restriction, readChoices(this.assignment.choices, this.best));
    for (let round = 0; ; round++) {
      if (this.takeMove()) {
        for (const option of readChoices(this.assignment.choices, this.best)) {
          if (restriction.isAllowed[option]) annealing.placement.choose(option);
        }
      }
      yield* this.cool(annealing, this.unit * coolingLength(round));
    }
  }

  private *startAnnealing(restriction: Restriction, chosen: Int32Array): Pausing<Annealing> {
    return yield* this.placer.startAnnealing(restriction, chosen, yield* this.placer.multipliers(restriction));
  }

  private *cool(annealing: Annealing, work: number): Pausing {
    let offered = Infinity;
    for (const _ of annealing.run(work)) {
      if (annealing.bestCost < offered && this.isOfferDue) {
        offered = annealing.bestCost;
        this.offerChoices(annealing.best);
      }
      yield;
    }
    if (annealing.bestCost < offered) this.offerChoices(annealing.best);
  }

  private offerChoices(chosen: Int32Array): void {
    this.offer(this.placer.valuesOf(chosen), this.followers);
  }
}
