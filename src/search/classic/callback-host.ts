// Runs the user's callbacks. Whatever they hand back is checked before it reaches the search, and any fault becomes a
// CallbackError that names the callback. A search with no callbacks never builds a host.
import { messageOf } from "../../model/errors.js";
import type { Candidates } from "./candidates.js";
import type { CallbackContext, Callbacks, CustomNeighbor, NeighborContext, WeightContext } from "./contexts.js";
import { CallbackError } from "./hooks.js";
import { checkIndex, type ModelNames, RowNumbering, viewModel } from "./model-view.js";
import type { Neighborhood } from "./neighbors.js";
import { intoDomain } from "./starts.js";
import type { State } from "./state.js";
import { viewState } from "./state-view.js";
import { resetWeights } from "./weights.js";

/** A call's real cost is unknown. Charging it generously keeps slices short when callbacks are slow. */
const WORK_PER_CALL = 500;

export class CallbackHost {
  /** What every context has. */
  readonly common: CallbackContext;
  private readonly numbering: RowNumbering;
  private running: string | undefined;

  constructor(
    readonly state: State,
    readonly candidates: Candidates,
    names: ModelNames,
    userData: unknown,
  ) {
    this.numbering = new RowNumbering(state.form);
    const shared = viewState(state, viewModel(state.form, this.numbering, names), this.numbering);
    this.common = { shared, random: state.random, userData };
  }

  /** Runs `body`, which calls the named callback and returns what it returned. */
  guard(name: string, body: () => unknown): void {
    this.state.work += WORK_PER_CALL;
    this.running = name;
    try {
      const returned = body();
      if (returned instanceof Promise) {
        // The error below is the one to report; whatever the promise goes on to do must not end the process.
        returned.catch(() => {});
        throw new TypeError("it returned a promise, but callbacks must be synchronous");
      }
    } catch (cause) {
      throw new CallbackError(name, messageOf(cause), { cause });
    } finally {
      this.running = undefined;
    }
  }

  /** The value that a move by `delta` ends at. Throws when that is outside the variable's domain. */
  checkedTarget(j: number, delta: number): number {
    const current = this.common.shared.value(j);
    if (!Number.isFinite(delta)) throw new RangeError(`the delta of ${this.label(j)} is ${String(delta)}`);
    return this.checkedValue(j, current + delta);
  }

  start(callbacks: Callbacks): void {
    const context = Object.freeze({ ...this.common, setValue: this.valueSetter("start") });
    this.guard("start", () => callbacks.start?.(context));
  }

  restarter(callbacks: Callbacks): () => void {
    const context = Object.freeze({
      ...this.weightContext("restart"),
      setValue: this.valueSetter("restart"),
      resetWeights: () => {
        this.assertRunning("restart");
        resetWeights(this.state);
      },
    });
    const call = () => callbacks.restart?.(context);
    return () => this.guard("restart", call);
  }

  weightUpdater(callbacks: Callbacks): () => void {
    const context = Object.freeze(this.weightContext("weight"));
    const call = () => callbacks.weight?.(context);
    return () => this.guard("weight", call);
  }

  neighborhood(neighbor: CustomNeighbor): Neighborhood {
    const { candidates, state } = this;
    const context: NeighborContext = Object.freeze({
      ...this.common,
      get moveCount() {
        return candidates.count;
      },
      addMove: (j: number, delta: number) => {
        this.assertRunning(neighbor.name);
        const target = this.checkedTarget(j, delta);
        if (Math.abs(target - state.values[j]) > state.settings.zeroTolerance) candidates.add(j, target);
      },
      clearMoves: () => {
        this.assertRunning(neighbor.name);
        candidates.count = 0;
      },
    });
    const call = () => neighbor.generate(context);
    return { offer: () => this.guard(neighbor.name, call) };
  }

  private weightContext(name: string): WeightContext {
    const { state, numbering } = this;
    const setWeight = (row: number, weight: number): void => {
      this.assertRunning(name);
      const side = numbering.sideOf(row);
      if (!(Number.isFinite(weight) && weight >= 0)) {
        throw new RangeError(`the weight of row ${row} must be a finite number from 0 up, not ${String(weight)}`);
      }
      if (row === 0) state.objective.weight = weight;
      else state.rows.setWeight(side, weight);
      state.work += 4;
    };
    return { ...this.common, setWeight };
  }

  private valueSetter(name: string): (j: number, value: number) => void {
    return (j, value) => {
      this.assertRunning(name);
      this.state.values[j] = this.checkedValue(checkIndex(j, this.state.values.length, "variable"), value);
    };
  }

  /** Judged by the model's own bounds: a value that only strengthening rules out is moved inside, not refused. */
  private checkedValue(j: number, value: number): number {
    const { lower, upper, isInteger } = this.state.problem;
    if (!Number.isFinite(value)) throw new RangeError(`the value of ${this.label(j)} is ${String(value)}`);
    const tolerance = this.state.settings.feasTolerance + 4 * Number.EPSILON * Math.abs(value);
    if (value < lower[j] - tolerance || value > upper[j] + tolerance) {
      throw new RangeError(`${value} is outside the bounds [${lower[j]}, ${upper[j]}] of ${this.label(j)}`);
    }
    if (isInteger[j] && Math.abs(value - Math.round(value)) > tolerance) {
      throw new RangeError(`${value} is not a whole number, which ${this.label(j)} must be`);
    }
    return intoDomain(this.state, j, value);
  }

  private assertRunning(name: string): void {
    if (this.running !== name) throw new CallbackError(name, "its context was written to after it had returned");
  }

  private label(j: number): string {
    return `variable ${JSON.stringify(this.common.shared.model.variableName(j))}`;
  }
}
