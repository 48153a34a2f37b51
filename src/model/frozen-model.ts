import type { Problem } from "./problem.js";

export interface Names {
  nameAt(index: number): string;
  /** -1 when there is no such name. */
  indexOf(name: string): number;
}

/** The user's model, ready to solve or write. Variables and rows keep the user's order. */
export interface FrozenModel {
  readonly name: string;
  /** When true, `problem` holds the user's costs and constant negated. */
  readonly maximize: boolean;
  readonly problem: Problem;
  readonly variableNames: Names;
  readonly rowNames: Names;
}

/** Converts an objective between the minimised `problem` and the user's sense, either way. Never gives -0. */
export function inUserSense(model: Pick<FrozenModel, "maximize">, objective: number): number {
  return model.maximize ? 0 - objective : objective + 0;
}
