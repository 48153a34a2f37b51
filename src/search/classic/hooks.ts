// How a user customises the classic search: callbacks, the neighbour list and user data.
import { LocalMipError, OptionError } from "../../model/errors.js";
import type { Problem } from "../../model/problem.js";
import type { BuiltInNeighbor, Callbacks, CustomNeighbor, Neighbor, NeighborName } from "./contexts.js";
import type { NeighborSizes } from "./settings.js";

export type { Random } from "../random.js";
export type * from "./contexts.js";

export interface ClassicHooks<UserData = unknown> {
  readonly callbacks?: Callbacks<UserData>;
  /** Tried in order. Left out or empty, it is the default list. */
  readonly neighbors?: readonly Neighbor<UserData>[];
  readonly userData?: UserData;
}

/** A callback threw, or handed the search something it cannot use. */
export class CallbackError<Result = unknown> extends LocalMipError {
  override name = "CallbackError";
  /** The solve's result up to the fault, with the best solution found. */
  result: Result | undefined;

  constructor(
    /** The callback's key, or a custom neighbour's name. */
    readonly callback: string,
    reason: string,
    options?: { cause?: unknown },
  ) {
    super(`callback "${callback}" failed: ${reason}`, options);
  }
}

const CALLBACK_NAMES: readonly string[] = ["start", "restart", "weight", "neighborScoring", "liftScoring"];
const NEIGHBOR_NAMES: readonly string[] = ["unsat_mtm_bm", "sat_mtm", "flip", "easy", "unsat_mtm_bm_random"];
const LARGEST_SAMPLE = 1e8;

export function defaultNeighbors(settings: NeighborSizes): Required<BuiltInNeighbor>[] {
  return [
    { name: "unsat_mtm_bm", rows: settings.bmsUnsatCon, moves: settings.bmsUnsatOps },
    { name: "sat_mtm", rows: settings.bmsSatCon, moves: settings.bmsSatOps },
    { name: "flip", rows: 0, moves: settings.bmsFlipOps },
    { name: "easy", rows: 0, moves: settings.bmsEasyOps },
    { name: "unsat_mtm_bm_random", rows: 1, moves: settings.bmsRandomOps },
  ];
}

export function isCustomNeighbor(neighbor: Neighbor): neighbor is CustomNeighbor {
  return typeof neighbor === "object" && neighbor !== null && "generate" in neighbor;
}

/** The list that a search walks, with every size filled in. */
export function resolveNeighbors(
  neighbors: readonly Neighbor[] | undefined,
  settings: NeighborSizes,
): (Required<BuiltInNeighbor> | CustomNeighbor)[] {
  const defaults = defaultNeighbors(settings);
  if (!neighbors?.length) return defaults;
  return neighbors.map((neighbor) => {
    if (isCustomNeighbor(neighbor)) return neighbor;
    const given: BuiltInNeighbor = typeof neighbor === "string" ? { name: neighbor } : neighbor;
    const { name, rows, moves } = defaults[NEIGHBOR_NAMES.indexOf(given.name)];
    return { name, rows: given.rows ?? rows, moves: given.moves ?? moves };
  });
}

/** Whether the hooks hold a function, which ties the search to the calling thread. */
export function hasCallbacks(hooks?: ClassicHooks): boolean {
  const callbacks = hooks?.callbacks;
  return (
    CALLBACK_NAMES.some((name) => callbacks?.[name as keyof Callbacks] !== undefined) ||
    (Array.isArray(hooks?.neighbors) && hooks.neighbors.some(isCustomNeighbor))
  );
}

export function checkHooks({ callbacks, neighbors }: ClassicHooks): void {
  if (callbacks !== undefined) checkCallbacks(callbacks);
  if (neighbors === undefined) return;
  if (!Array.isArray(neighbors)) throw new OptionError("neighbors must be an array");
  for (const [position, neighbor] of neighbors.entries()) checkNeighbor(neighbor, `neighbors[${position}]`);
}

function checkCallbacks(callbacks: Callbacks): void {
  if (typeof callbacks !== "object" || callbacks === null) throw new OptionError("callbacks must be an object");
  for (const [name, callback] of Object.entries(callbacks)) {
    if (!CALLBACK_NAMES.includes(name)) {
      throw new OptionError(
        `unknown callback "${name}": use ${CALLBACK_NAMES.join(", ")}, or put { name, generate } in neighbors`,
      );
    }
    if (callback !== undefined && typeof callback !== "function") {
      throw new OptionError(`callbacks.${name} must be a function`);
    }
  }
}

function checkNeighbor(neighbor: Neighbor, label: string): void {
  if (isCustomNeighbor(neighbor)) {
    if (typeof neighbor.name !== "string") throw new OptionError(`${label}.name must be a string`);
    if (typeof neighbor.generate !== "function") throw new OptionError(`${label}.generate must be a function`);
    return;
  }
  const { name, ...sizes } = typeof neighbor === "object" && neighbor !== null ? neighbor : { name: neighbor };
  if (!NEIGHBOR_NAMES.includes(name satisfies NeighborName)) {
    const given = typeof name === "string" ? `"${name}"` : `of type ${typeof name}`;
    throw new OptionError(
      `${label}: unknown neighbor ${given}: use ${NEIGHBOR_NAMES.join(", ")}, or { name, generate }`,
    );
  }
  for (const [key, size] of Object.entries(sizes)) {
    if (key !== "rows" && key !== "moves") throw new OptionError(`${label}: unknown key "${key}": use rows or moves`);
    if (size !== undefined && !(Number.isInteger(size) && size >= 0 && size <= LARGEST_SAMPLE)) {
      throw new OptionError(`${label}.${key} must be a whole number from 0 to ${LARGEST_SAMPLE}, not ${String(size)}`);
    }
  }
}

/** Callbacks see the rows and variables that are searched, and logic is searched as others than the user's. */
export function checkCallbacksFit(problem: Problem, hooks: ClassicHooks | undefined): void {
  if (!problem.logic || !hasCallbacks(hooks)) return;
  throw new OptionError(
    "callbacks and custom neighbors cannot be used on a model with indicators, ordered sets or semi-continuous " +
      "variables; without them, the engines auto, local and classic all solve it",
  );
}
