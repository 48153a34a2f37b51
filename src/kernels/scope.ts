// A kernel is a class that can also run as WebAssembly, with the same results to the last bit. JavaScript's collector
// cannot see that memory, so each kernel belongs to the scope that was running when it was made, and goes with it.
import type { TwinMaker } from "./compiled.js";
import type { Heap, Twin } from "./heap.js";

/** A thread's compiled kernels. */
export interface Machine {
  readonly heap: Heap;
  /** By the class that each stands in for. */
  readonly twins: ReadonlyMap<unknown, TwinMaker>;
}

let running: Scope | undefined;

export class Scope {
  hasEnded = false;
  private readonly twins = new Set<Twin>();
  private readonly children = new Set<Scope>();
  private machine: Machine | undefined;

  /** `load` is asked once, when the first kernel is made. With no machine, kernels are plain objects. */
  constructor(
    private load?: () => Machine | undefined,
    private readonly parent?: Scope,
  ) {
    parent?.children.add(this);
  }

  /** Within the one that is running. It ends with that one, if not before. */
  static inner(): Scope {
    const parent = running;
    return new Scope(() => parent?.loaded(), parent);
  }

  /** In a scope that ends with the action. */
  static briefly<Result>(action: () => Result): Result {
    const scope = Scope.inner();
    try {
      return scope.run(action);
    } finally {
      scope.end();
    }
  }

  static get running(): Scope | undefined {
    return running;
  }

  /** For what the techniques of a lane share. */
  static outermost(): Scope {
    let scope = running ?? new Scope();
    while (scope.parent) scope = scope.parent;
    return scope;
  }

  run<Result>(action: () => Result): Result {
    const outer = running;
    running = this;
    this.machine?.heap.collectIfDue();
    try {
      return action();
    } finally {
      running = outer;
    }
  }

  create<Parameters extends unknown[], Kernel>(
    kind: new (...parameters: Parameters) => Kernel,
    parameters: Parameters,
  ): Kernel {
    const machine = this.loaded();
    if (!machine) return new kind(...parameters);
    machine.heap.collectIfDue();
    const twin = (machine.twins.get(kind) as TwinMaker).create(...parameters);
    this.twins.add(twin);
    return twin as Kernel;
  }

  /** Its kernels, and the arrays that were read from their fields, must not be used after this. */
  end(): void {
    for (const child of this.children) child.end();
    for (const twin of this.twins) this.machine?.heap.release(twin);
    this.twins.clear();
    this.hasEnded = true;
    this.parent?.children.delete(this);
  }

  private loaded(): Machine | undefined {
    this.machine ??= this.load?.();
    this.load = undefined;
    return this.machine;
  }
}

/** Like `new`, for a class in the table of kernels. */
export function kernel<Parameters extends unknown[], Kernel>(
  kind: new (...parameters: Parameters) => Kernel,
  ...parameters: Parameters
): Kernel {
  return running ? running.create(kind, parameters) : new kind(...parameters);
}

/** Runs a task in a scope that ends with it. */
export function* scoped<Call, Result, Answer>(
  task: Generator<Call, Result, Answer>,
  scope = Scope.inner(),
): Generator<Call, Result, Answer> {
  let answer: Answer;
  const resume = (): IteratorResult<Call, Result> => task.next(answer);
  try {
    for (;;) {
      const slice = scope.run(resume);
      if (slice.done) return slice.value;
      answer = yield slice.value;
    }
  } finally {
    scope.end();
  }
}
