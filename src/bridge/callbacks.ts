// Callbacks that hand their context to Python and apply what comes back.
//
// A call carries the generator's state, the callback's inputs, and the changes to the arrays that the same callback
// read last time. Python may ask for more before it returns; every reply carries the writes made since the last one.
import type {
  CallbackContext,
  Callbacks,
  ClassicModel,
  CustomNeighbor,
  LiftScoringContext,
  NeighborContext,
  NeighborScoringContext,
  RestartContext,
} from "../index.js";
import { type Message, receive, send } from "./channel.js";
import { type Field, Mirror } from "./mirror.js";

type Question =
  | { ask: "field"; name: Field }
  | { ask: "variables" | "rows"; from: number; to: number }
  | { ask: "index"; name: string };

interface Return {
  ask?: undefined;
  read: Field[];
  stop: boolean;
  /** What the callback raised. */
  error?: string;
}

/** Python sends a context only the writes that it has a method for. */
type AnyContext = RestartContext & NeighborContext & NeighborScoringContext;

/** Numbered as in python/src/local_mip/_mirror.py. */
const WRITE = { value: 0, weight: 1, resetWeights: 2, move: 3, mark: 4 };

export class PythonCallbacks {
  private mirror: Mirror | undefined;
  private readonly lastRead = new Map<number, Field[]>();
  /** Marks are all forgotten together, so one of them tells whether Python's copy still stands. */
  private lastMarked = -1;

  constructor(private readonly stop: () => void) {}

  /** `ids` holds Python's number for each callback that is set. */
  callbacks(ids: Partial<Record<keyof Callbacks, number>>): Callbacks {
    const callbacks: Callbacks = {};
    for (const name of ["start", "restart", "weight"] as const) {
      const id = ids[name];
      if (id !== undefined) callbacks[name] = (context: CallbackContext) => void this.call(id, context);
    }
    const { liftScoring, neighborScoring } = ids;
    // The first candidate's call scores the whole batch.
    if (liftScoring !== undefined) {
      callbacks.liftScoring = (context) => {
        if (context.candidates.position === 0) this.score(liftScoring, context, []);
      };
    }
    if (neighborScoring !== undefined) {
      callbacks.neighborScoring = (context) => {
        if (context.candidates.position > 0) return;
        const marksStand = this.lastMarked >= 0 && context.isScored(this.lastMarked);
        [context.bestSubscore] = this.score(neighborScoring, context, [context.bestSubscore, +marksStand]);
      };
    }
    return callbacks;
  }

  neighbor(name: string, id: number): CustomNeighbor {
    return { name, generate: (context) => void this.call(id, context) };
  }

  /** Returns the outputs that follow those which both kinds of scoring have. */
  private score(id: number, context: LiftScoringContext, moreInputs: readonly number[]): Float64Array {
    const { candidates } = context;
    const variables = new Float64Array(candidates.count);
    const deltas = new Float64Array(candidates.count);
    for (let k = 0; k < candidates.count; k++) {
      variables[k] = candidates.variable(k);
      deltas[k] = candidates.delta(k);
    }
    const best = [context.bestVariable, context.bestDelta, context.bestAge, context.bestScore, ...moreInputs];
    const outputs = this.call(id, context, [variables, deltas, best]);
    [context.bestVariable, context.bestDelta, context.bestAge, context.bestScore] = outputs;
    return outputs.subarray(4);
  }

  private call(id: number, context: CallbackContext, inputs: readonly ArrayLike<number>[] = []): Float64Array {
    const { shared, random } = context;
    const { variableCount, rowCount } = shared.model;
    this.mirror ??= new Mirror(shared);
    const mirror = this.mirror;
    const { fields, arrays } = mirror.patches(this.lastRead.get(id) ?? ["scalars"]);
    send({ type: "call", id, fields, size: [variableCount, rowCount] }, [...arrays, random.state, ...inputs]);
    // A refused write is thrown only once Python has returned, so that the two sides stay in step.
    let refusal: unknown;
    for (;;) {
      const reply: Message<Question | Return> = receive();
      const [writes, state, outputs] = reply.arrays;
      try {
        if (!refusal) this.apply(writes, context as AnyContext, mirror);
      } catch (error) {
        refusal = error;
      }
      if (reply.header.ask) {
        answer(reply.header, shared.model, mirror);
        continue;
      }
      if (refusal) throw refusal;
      if (reply.header.error !== undefined) throw new Error(reply.header.error);
      if (reply.header.stop) this.stop();
      this.lastRead.set(id, reply.header.read);
      random.state.set(state);
      return outputs;
    }
  }

  private apply(writes: Float64Array, context: AnyContext, mirror: Mirror): void {
    for (let k = 0; k < writes.length; k += 3) {
      const index = writes[k + 1];
      const value = writes[k + 2];
      switch (writes[k]) {
        case WRITE.value:
          mirror.distrust("value", index);
          context.setValue(index, value);
          break;
        case WRITE.weight:
          mirror.distrust("weight", index);
          context.setWeight(index, value);
          break;
        case WRITE.resetWeights:
          context.resetWeights();
          break;
        case WRITE.move:
          context.addMove(index, value);
          break;
        case WRITE.mark:
          context.markScored(index);
          this.lastMarked = index;
      }
    }
  }
}

function answer(question: Question, model: ClassicModel, mirror: Mirror): void {
  if (question.ask === "field") {
    const { fields, arrays } = mirror.patches([question.name]);
    send({ fields }, arrays);
  } else if (question.ask === "index") {
    send({ index: model.variableIndex(question.name) });
  } else {
    const items: unknown[] = [];
    const arrays: ArrayLike<number>[] = [];
    for (let k = question.from; k < question.to; k++) {
      if (question.ask === "variables") {
        const { rows, coefficients } = model.column(k);
        items.push([model.variableName(k), model.kind(k)]);
        arrays.push([model.lower(k), model.upper(k), model.cost(k)], rows, coefficients);
      } else {
        const { variables, coefficients } = model.row(k);
        items.push([model.rowName(k), model.isEquality(k)]);
        arrays.push(variables, coefficients);
      }
    }
    send({ items }, arrays);
  }
}
