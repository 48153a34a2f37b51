// Scoring by a callback: it is shown each candidate in turn and keeps the best one in its context.

import { IndexSet } from "../index-set.js";
import type { CallbackHost } from "./callback-host.js";
import type { Callbacks, CandidateBatch, NeighborScoringContext } from "./contexts.js";
import { checkIndex } from "./model-view.js";
import type { Scorer } from "./scoring.js";
import { withLiveFields } from "./state-view.js";

/** Per candidate, and per matrix entry that a typical callback reads for it. */
const WORK_PER_CANDIDATE = 100;
const WORK_PER_ENTRY = 20;

export class CallbackScorer implements Scorer {
  private readonly context: NeighborScoringContext;
  private readonly scored: IndexSet;
  private position = 0;
  private anySign = false;

  constructor(
    private readonly host: CallbackHost,
    private readonly callbacks: Callbacks,
    private readonly name: "neighborScoring" | "liftScoring",
  ) {
    const { variableCount } = host.state.problem;
    const scored = new IndexSet(variableCount);
    this.scored = scored;
    // Sealed, so that a misspelt field is an error and not a search that never moves.
    this.context = Object.seal({
      ...host.common,
      candidates: this.viewBatch(),
      bestVariable: -1,
      bestDelta: 0,
      bestScore: 0,
      bestSubscore: -Infinity,
      bestAge: Infinity,
      isScored: (j: number) => scored.has(checkIndex(j, variableCount, "variable")),
      markScored: (j: number) => scored.add(checkIndex(j, variableCount, "variable")),
    });
  }

  reset(anySign: boolean): void {
    const { context } = this;
    context.bestVariable = -1;
    context.bestDelta = 0;
    context.bestScore = anySign ? -Infinity : 0;
    context.bestSubscore = -Infinity;
    context.bestAge = Infinity;
    this.anySign = anySign;
    this.scored.clear();
  }

  pick(): boolean {
    const { host, context } = this;
    if (host.candidates.count === 0) return false;
    host.guard(this.name, this.scoreAll);
    if (this.name === "liftScoring") return host.candidates.chosenVariable >= 0;
    return this.anySign || context.bestScore > 0;
  }

  private readonly scoreAll = (): unknown => {
    const { host, context } = this;
    const { candidates, state } = host;
    const { start } = state.problem.columns;
    for (let position = 0; position < candidates.count; position++) {
      const j = candidates.variables[position];
      this.position = position;
      state.work += WORK_PER_CANDIDATE + WORK_PER_ENTRY * (start[j + 1] - start[j]);
      const returned: unknown = this.callbacks[this.name]?.(context, j, candidates.targets[position] - state.values[j]);
      if (returned instanceof Promise) return returned;
    }
    for (const field of ["bestScore", "bestSubscore", "bestAge"] as const) {
      if (typeof context[field] !== "number" || Number.isNaN(context[field])) {
        throw new RangeError(`${field} is ${String(context[field])}, which is not a number`);
      }
    }
    candidates.choose(-1, 0);
    if (context.bestVariable === -1) return undefined;
    const target = host.checkedTarget(context.bestVariable, context.bestDelta);
    if (target !== state.values[context.bestVariable]) candidates.choose(context.bestVariable, target);
    return undefined;
  };

  private viewBatch(): CandidateBatch {
    const { candidates, state } = this.host;
    const variable = (position: number): number =>
      candidates.variables[checkIndex(position, candidates.count, "candidate")];
    const fields = { count: () => candidates.count, position: () => this.position };
    return withLiveFields(fields, {
      variable,
      delta: (position: number) => candidates.targets[position] - state.values[variable(position)],
    });
  }
}
