import { show } from "../api/arguments.js";
import { Model } from "../api/model.js";
import { type Result, SolveError } from "../api/result.js";
import type { Incumbent } from "../api/solution.js";
import { LocalMipError, ModelError, OptionError } from "../model/errors.js";
import {
  CallbackError,
  type Callbacks,
  type CustomNeighbor,
  checkHooks,
  defaultNeighbors,
  type Neighbor,
  type NeighborName,
} from "../search/classic/hooks.js";
import { defaultsOf, SOLVER_PARAMETERS } from "../solver/parameters.js";
import { readModel, solve } from "./local-mip-api.js";
import { type Configuration, ParameterSetters } from "./local-mip-setters.js";
import { type Hook, withUserData } from "./local-mip-user-data.js";
import { openSolution } from "./read-start.js";
import { assertWritable, writeAtomically } from "./write-file.js";

type Callback<Name extends keyof Callbacks, UserData> = NonNullable<Callbacks<UserData>[Name]>;
type Generate<UserData> = CustomNeighbor<UserData>["generate"];

function logIncumbent({ seconds, objective }: Incumbent): void {
  console.log(`c [${seconds.toFixed(2).padStart(10)}] obj*: ${objective}`);
}

/** The interface of the C++ Local-MIP, for ported programs. Unlike there, `run` must be awaited. */
export class LocalMip extends ParameterSetters {
  readonly #prepared: Model | undefined;
  #configuration: Partial<Configuration> = {};
  #callbacks: Callbacks = {};
  #neighbors: Neighbor[] = [];
  #firstNeighbor: CustomNeighbor | undefined;
  #model: Model | undefined;
  #result: Result | undefined;
  #running: AbortController | undefined;

  /** Takes a model that is already built or read, in place of `setModelFile`. */
  constructor(model?: Model) {
    super();
    if (model !== undefined && !(model instanceof Model)) throw new ModelError(`expected a Model, not ${show(model)}`);
    this.#prepared = model;
    this.#model = model;
  }

  /** @internal */
  configure(changes: Partial<Configuration>, method: string): void {
    this.#assertIdle(method);
    if (this.#prepared && changes.modelFile) throw new OptionError(`${method}: this LocalMip was made with a model`);
    this.#configuration = { ...this.#configuration, ...changes };
  }

  setStartCbk<UserData>(callback: Callback<"start", UserData>, userData?: UserData): void {
    this.#setCallback("start", "setStartCbk", callback, userData);
  }

  setRestartCbk<UserData>(callback: Callback<"restart", UserData>, userData?: UserData): void {
    this.#setCallback("restart", "setRestartCbk", callback, userData);
  }

  setWeightCbk<UserData>(callback: Callback<"weight", UserData>, userData?: UserData): void {
    this.#setCallback("weight", "setWeightCbk", callback, userData);
  }

  setLiftScoringCbk<UserData>(callback: Callback<"liftScoring", UserData>, userData?: UserData): void {
    this.#setCallback("liftScoring", "setLiftScoringCbk", callback, userData);
  }

  setNeighborScoringCbk<UserData>(callback: Callback<"neighborScoring", UserData>, userData?: UserData): void {
    this.#setCallback("neighborScoring", "setNeighborScoringCbk", callback, userData);
  }

  /** One custom neighbour, tried before those of the list. */
  setNeighborCbk<UserData>(callback: Generate<UserData>, userData?: UserData): void {
    this.#assertIdle("setNeighborCbk");
    const generate = withUserData("setNeighborCbk", callback, userData) as Generate<unknown>;
    this.#firstNeighbor = { name: "neighbor", generate };
  }

  /** The list starts empty, and an empty list stands for the default one. */
  clearNeighborList(): void {
    this.#setNeighbors("clearNeighborList", []);
  }

  addNeighbor(name: NeighborName, bmsCon?: number, bmsOp?: number): void {
    this.#setNeighbors("addNeighbor", [...this.#neighbors, { name, rows: bmsCon, moves: bmsOp }]);
  }

  addCustomNeighbor<UserData>(name: string, callback: Generate<UserData>, userData?: UserData): void {
    const generate = withUserData("addCustomNeighbor", callback, userData) as Generate<unknown>;
    this.#setNeighbors("addCustomNeighbor", [...this.#neighbors, { name, generate }]);
  }

  resetDefaultNeighborList(): void {
    this.#setNeighbors("resetDefaultNeighborList", defaultNeighborNames());
  }

  /** Reads the model, solves it and writes the solution file, if one was asked for and there is a solution. */
  async run(): Promise<Result> {
    this.#assertIdle("run");
    this.#running = new AbortController();
    this.#result = undefined;
    try {
      return await this.#run(this.#running.signal);
    } finally {
      this.#running = undefined;
    }
  }

  /** Ends a run in progress, which resolves with the best so far. */
  terminate(): void {
    this.#running?.abort();
  }

  requestTermination(): void {
    this.terminate();
  }

  isFeasible(): boolean {
    return this.#finished("isFeasible").hasSolution;
  }

  /** NaN when there is no solution. */
  getObjValue(): number {
    return this.#finished("getObjValue").objective ?? NaN;
  }

  /** By variable index; empty when there is no solution. */
  getSolution(): Float64Array {
    const result = this.#finished("getSolution");
    return result.hasSolution ? result.values : new Float64Array(0);
  }

  /** The model given to the constructor, or the one that the last run read. */
  getModelManager(): Model {
    if (!this.#model) throw new LocalMipError("getModelManager: no model has been read; await run() first");
    return this.#model;
  }

  async #run(signal: AbortSignal): Promise<Result> {
    const { modelFile, solPath, startSolPath, logObj, ...settings } = this.#configuration;
    if (!this.#prepared && !modelFile) throw new OptionError("run: there is no model; call setModelFile first");
    if (solPath) assertWritable(solPath);
    const onWarning = logObj ? (message: string): void => console.log(`c warning: ${message}`) : undefined;
    const model = this.#prepared ?? (await readModel(modelFile as string, { onWarning }));
    this.#model = model;
    const listed = this.#neighbors.length > 0 ? this.#neighbors : undefined;
    try {
      this.#result = await solve(model, {
        ...settings,
        signal,
        warmStart: startSolPath ? openSolution(startSolPath, onWarning)(model) : undefined,
        callbacks: Object.keys(this.#callbacks).length > 0 ? this.#callbacks : undefined,
        neighbors: this.#firstNeighbor ? [this.#firstNeighbor, ...(listed ?? defaultNeighborNames())] : listed,
        onIncumbent: logObj ? logIncumbent : undefined,
        onWarning,
      });
      return this.#result;
    } catch (error) {
      if (error instanceof CallbackError || error instanceof SolveError) this.#result = error.result;
      throw error;
    } finally {
      if (solPath && this.#result?.hasSolution) writeAtomically(solPath, this.#result.toSol());
    }
  }

  #assertIdle(method: string): void {
    if (this.#running) throw new LocalMipError(`${method}: a run is in progress; await run() first`);
  }

  #finished(method: string): Result {
    this.#assertIdle(method);
    if (!this.#result) throw new LocalMipError(`${method}: there is no result; await run() first`);
    return this.#result;
  }

  #setCallback(name: keyof Callbacks, method: string, callback: Hook, userData: unknown): void {
    this.#assertIdle(method);
    this.#callbacks = { ...this.#callbacks, [name]: withUserData(method, callback, userData) };
  }

  #setNeighbors(method: string, neighbors: Neighbor[]): void {
    this.#assertIdle(method);
    checkHooks({ neighbors });
    this.#neighbors = neighbors;
  }
}

function defaultNeighborNames(): NeighborName[] {
  return defaultNeighbors(defaultsOf(SOLVER_PARAMETERS)).map(({ name }) => name);
}
