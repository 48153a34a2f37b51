// Draws the first move of a chain that leaves a solution.
import type { Int } from "../../model/int.js";
import { clamp } from "../../model/problem.js";
import type { Point } from "../point.js";
import type { Random } from "../random.js";

export class Openings {
  /** The move drawn last. */
  variable = 0;
  value = 0.5;
  private prices: Float64Array;

  constructor(
    private readonly point: Point,
    private readonly random: Random,
  ) {
    this.prices = point.problem.cost;
  }

  /** Reduced costs tell better than costs which moves can pay, as they allow for the repairs that must follow. */
  usePrices(reducedCosts: Float64Array): void {
    this.prices = reducedCosts.slice();
  }

  /** Returns false if the variable drawn cannot move. */
  draw(wantsDownhill: boolean, isCheap: boolean): boolean {
    const { point, random } = this;
    const isDownhill = wantsDownhill && point.improvable.size > 0;
    const variable = isCheap ? this.drawCheapStart(isDownhill) : this.drawStart(isDownhill);
    const current = point.values[variable];
    let direction: number = isDownhill ? -Math.sign(point.problem.cost[variable]) : 2 * random.below(2) - 1;
    if (current === (direction > 0 ? point.upper[variable] : point.lower[variable])) direction = -direction;
    this.variable = variable;
    this.value = this.openingValue(variable, direction);
    return this.value !== current;
  }

  private drawStart(isDownhill: boolean): Int {
    const { point, random } = this;
    return isDownhill ? point.improvable.sample(random) : random.below(point.problem.variableCount);
  }

  /** The cheapest to move of 2 to 32 variables. */
  private drawCheapStart(isDownhill: boolean): Int {
    const { point, prices } = this;
    const count = 2 << this.random.below(5);
    let cheapest = 0;
    let least = Infinity;
    for (let k = 0; k < count; k++) {
      const j = this.drawStart(isDownhill);
      const rising = point.values[j] < point.upper[j] ? prices[j] : Infinity;
      const price = point.values[j] > point.lower[j] ? Math.min(rising, -prices[j]) : rising;
      if (k > 0 && price >= least) continue;
      least = price;
      cheapest = j;
    }
    point.work += 4 * count;
    return cheapest;
  }

  /** One step for most integers; otherwise to the bound, to the nearest row, or some way between. */
  private openingValue(variable: Int, direction: number): number {
    const { point, random } = this;
    const current = point.values[variable];
    const bound = direction > 0 ? point.upper[variable] : point.lower[variable];
    const isInteger = point.problem.isInteger[variable] === 1;
    const toBound = Math.abs(bound - current);
    const draw = random.float();
    if (isInteger && (toBound <= 1 || draw > 0.6))
      return clamp(current + direction, point.lower[variable], point.upper[variable]);
    if (draw < 0.25 && toBound < 1e9) return bound;
    if (draw < 0.5) {
      const tight = point.furthestValue(variable, direction, true);
      if (tight !== current && Math.abs(tight) < 1e9) return tight;
    }
    const span = toBound < 1e9 ? toBound : 1 + Math.abs(current);
    const distance = span * 2 ** (-10 * random.float() ** 2);
    return current + direction * (isInteger ? Math.ceil(distance) : distance);
  }
}
