// Searches circuits and routes. A plain tour gets its own iterated local search; anything else is annealed. Moves
// are judged by the routing's own tables for as long as the rows bear those out, and otherwise by the evaluator too.
import { isCircuit, type Routing } from "../../../structure/routes/routing.js";
import type { Structure } from "../../../structure/structure.js";
import { leastGain } from "../../objective.js";
import type { Random } from "../../random.js";
import type { Search } from "../../search.js";
import { Annealer, Penalty } from "../annealing.js";
import { CheckedSearch } from "../checked-search.js";
import { Plan } from "./plan.js";
import { RouteMoves } from "./route-moves.js";
import { pricesOf } from "./route-prices.js";
import { traceRoutes } from "./route-regions.js";
import { Tour } from "./tour.js";

export function createRouteSearch(structure: Structure, random: Random): Search | undefined {
  return structure.routing && new RouteSearch(structure, structure.routing, random);
}

/** The moves of the first cooling, for each node. */
const FIRST_COOLING = 30;
const HOTTEST = 1;
const COLDEST = 0.015;

/** Routes as the cells of their arcs, in the order of travel. */
class CellList {
  readonly cells: Int32Array;
  count = 0;

  constructor(nodeCount: number) {
    this.cells = new Int32Array(2 * nodeCount);
  }
}

class RouteSearch extends CheckedSearch {
  private readonly tour: Tour | undefined;
  private readonly plan: Plan;
  private readonly moves: RouteMoves;
  private readonly annealer: Annealer;
  private readonly rowPenalty: Penalty;
  /** The arcs that are 1 in the evaluator, and those about to be. */
  private written: CellList;
  private wanted: CellList;
  private readonly isWanted: Uint8Array;
  /** The best feasible plan, from which each cooling starts. */
  private readonly elite: CellList;
  private eliteCost = Infinity;
  private isEliteUnchecked = false;
  private isTourUnchecked = false;
  /** The rows have refused the best tour, so the annealing shares the time with it. */
  private isTourRefused = false;
  private hasPlan = false;
  /** Whether moves go through the evaluator; then these are its figures for the present plan. */
  private usesRows: boolean;
  private rowObjective = 0.5;
  private rowViolation = 0.5;

  constructor(
    structure: Structure,
    private readonly routing: Routing,
    random: Random,
  ) {
    super(structure, routing.derivation, routing.isDecision, random);
    const { nodeCount, fleets, isRequired, isCostOnArcs } = routing;
    const prices = pricesOf(routing);
    const { loads, clocks, precedences } = fleets[0];
    const isPlain = loads.length + clocks.length + precedences.length === 0 && !isRequired.includes(0, 1);
    const isTour = isCircuit(routing) && isPlain && isCostOnArcs;
    this.tour = isTour ? new Tour(prices.byCell, random) : undefined;
    this.plan = new Plan(routing, prices);
    this.moves = new RouteMoves(routing, this.plan, prices, random);
    this.annealer = new Annealer(FIRST_COOLING * nodeCount, HOTTEST, COLDEST, random);
    this.rowPenalty = new Penalty(4 * prices.unit);
    this.written = new CellList(nodeCount);
    this.wanted = new CellList(nodeCount);
    this.elite = new CellList(nodeCount);
    this.isWanted = new Uint8Array(routing.variables.length);
    this.usesRows = !isCostOnArcs;
  }

  get work(): number {
    return this.evaluator.work + this.plan.work + (this.tour?.work ?? 0);
  }

  protected step(): void {
    const { tour } = this;
    if (tour && (!this.isTourRefused || 3 * tour.work < this.work)) this.stepTour(tour);
    else if (this.hasPlan) this.anneal();
    else this.startPlan();
  }

  private stepTour(tour: Tour): void {
    if (tour.step()) this.isTourUnchecked = true;
    if (!this.isTourUnchecked || !this.mayCheck) return;
    const workBefore = this.work;
    this.listTour(tour, this.wanted);
    this.write();
    this.isTourUnchecked = false;
    this.isTourRefused = !this.confirms(this.routing.offset + tour.bestLength, workBefore);
  }

  private listTour({ best }: Tour, list: CellList): void {
    const depot = best.indexOf(0);
    const size = best.length;
    for (let k = 0; k < size; k++) list.cells[k] = best[(depot + k) % size] * size + best[(depot + k + 1) % size];
    list.count = size;
  }

  private startPlan(): void {
    if (this.tour) this.listTour(this.tour, this.wanted);
    this.goTo(this.wanted);
  }

  private goTo({ cells, count }: CellList): void {
    const { plan } = this;
    plan.load(cells, count);
    this.moves.complete();
    plan.commit();
    plan.addUp();
    this.hasPlan = true;
    this.writePlan();
    this.keep();
    this.noteElite();
  }

  protected resume(): void {
    const { routing, evaluator, written, tour } = this;
    written.count = traceRoutes(routing, evaluator.values, written.cells);
    // An arc on no route, as on a subtour that the rows allow, would otherwise stay 1 for good.
    for (let j = 0; j < routing.isDecision.length; j++) if (routing.isDecision[j]) evaluator.set(j, 0);
    const cells = written.cells.slice(0, written.count);
    this.wanted.cells.set(cells);
    this.wanted.count = cells.length;
    written.count = 0;
    if (tour && cells.length === routing.nodeCount) tour.load(cells.map((cell) => cell % routing.nodeCount));
    this.goTo(this.wanted);
  }

  private anneal(): void {
    const { plan, annealer, random, evaluator, routing } = this;
    const before = this.total(this.rowObjective, this.rowViolation);
    const limit = before + annealer.threshold();
    const isLoose = this.usesRows && this.loose.length > 0 && random.below(4) === 0;
    if (isLoose) this.moveLoose();
    else if (random.below(routing.isCostOnArcs ? 2 : 8) > 0) this.moves.perturb();
    else this.moves.ruinAndRecreate(routing.isCostOnArcs ? undefined : 0.2);
    plan.addUp();
    // The rows can only add to the total, so a move that the tables refuse need not be shown to them.
    let total = routing.isCostOnArcs || !plan.isWritable ? this.total(this.rowObjective, 0) : -Infinity;
    const isShown = this.usesRows && total <= limit;
    if (isShown) {
      this.writePlan();
      total = this.total(evaluator.objective, evaluator.violation);
    }
    if (isShown || !this.usesRows) this.noteElite();
    if (plan.isWritable && plan.penalty === 0) annealer.observe(total - before);
    if (total <= limit) {
      plan.commit();
      if (isShown) this.keep();
    } else {
      plan.undo();
      plan.addUp();
      evaluator.undo();
      if (isShown) this.swapLists();
    }
    plan.adaptPenalties();
    if (this.usesRows && plan.penalty === 0) this.rowPenalty.observe(this.rowViolation > 0);
    if (this.isEliteUnchecked && this.mayCheck) this.checkElite();
    if (annealer.tick() && this.elite.count > 0) this.goTo(this.elite);
  }

  private total(rowObjective: number, rowViolation: number): number {
    const { plan, routing } = this;
    const own = plan.penalty + (routing.isCostOnArcs || !plan.isWritable ? plan.surcharge : 0);
    if (!this.usesRows) return plan.cost + own;
    return (routing.isCostOnArcs ? plan.cost : rowObjective) + own + this.rowPenalty.weight * rowViolation;
  }

  private keep(): void {
    this.evaluator.commit();
    this.rowObjective = this.evaluator.objective;
    this.rowViolation = this.usesRows ? this.evaluator.violation : 0;
  }

  private noteElite(): void {
    const { plan, evaluator, usesRows } = this;
    const cost = usesRows ? evaluator.objective : plan.cost;
    if (cost >= this.eliteCost - leastGain(this.eliteCost) || !plan.isWritable) return;
    if (usesRows ? !evaluator.isFeasible : plan.penalty > 0) return;
    this.eliteCost = cost;
    this.elite.count = plan.listCells(this.elite.cells);
    this.isEliteUnchecked = !usesRows;
  }

  private checkElite(): void {
    const workBefore = this.work;
    this.wanted.cells.set(this.elite.cells);
    this.wanted.count = this.elite.count;
    this.write();
    this.isEliteUnchecked = false;
    if (this.confirms(this.eliteCost, workBefore)) return;
    this.usesRows = true;
    this.eliteCost = Infinity;
    this.elite.count = 0;
    this.writePlan();
    this.keep();
  }

  private writePlan(): void {
    this.wanted.count = this.plan.listCells(this.wanted.cells);
    this.write();
    this.judge();
  }

  /** Sets the evaluator's arcs to `wanted`, which then changes places with `written`. */
  private write(): void {
    const { wanted, written, isWanted, evaluator } = this;
    const { variables } = this.routing;
    for (let k = 0; k < wanted.count; k++) isWanted[wanted.cells[k]] = 1;
    for (let k = 0; k < written.count; k++) {
      const cell = written.cells[k];
      if (!isWanted[cell] && variables[cell] >= 0) evaluator.set(variables[cell], 0);
    }
    for (let k = 0; k < wanted.count; k++) {
      const cell = wanted.cells[k];
      isWanted[cell] = 0;
      if (variables[cell] >= 0) evaluator.set(variables[cell], 1);
    }
    evaluator.work += 2 * wanted.count;
    this.swapLists();
  }

  private swapLists(): void {
    const { wanted } = this;
    this.wanted = this.written;
    this.written = wanted;
  }
}
