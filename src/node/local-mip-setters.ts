// LocalMip's setters, derived from the parameter table so that a new parameter needs no code here.
import {
  FILE_PARAMETERS,
  type FileSettings,
  type Parameter,
  type Settings,
  SOLVER_PARAMETERS,
} from "../solver/parameters.js";
import { checkParameter } from "../solver/parse-parameter.js";
import { readSetFile } from "./set-file.js";

export type Configuration = Settings & FileSettings;

/** Where the original's method is not named after its parameter. */
const ALIASES = {
  setStartMethod: "start",
  setRestartMethod: "restart",
  setWeightMethod: "weight",
  setLiftScoringMethod: "liftScoring",
  setNeighborScoringMethod: "neighborScoring",
  setWeightSmoothProbability: "smoothProb",
  setBmsMtmUnsatOp: "bmsUnsatOps",
  setBmsMtmSatOp: "bmsSatOps",
  setBmsFlipOp: "bmsFlipOps",
  setBmsEasyOp: "bmsEasyOps",
  setBmsRandomOp: "bmsRandomOps",
  setTabuVariation: "tabuVar",
} as const;

type Setters = {
  [Key in keyof Configuration as `set${Capitalize<Key>}`]: (value: Configuration[Key]) => void;
} & {
  [Alias in keyof typeof ALIASES]: (value: Configuration[(typeof ALIASES)[Alias]]) => void;
};

interface Configurable {
  configure(changes: Partial<Configuration>, method: string): void;
}

function changesIn(path: string): Partial<Configuration> {
  const { paramSetFile: _empty, ...changes } = readSetFile(path);
  // default.set spells out the default engine, which must not rule callbacks out as choosing it would.
  return changes.engine === "auto" ? { ...changes, engine: undefined } : changes;
}

function classWithSetters(): new () => Setters {
  class WithSetters {}
  const table: Record<string, Parameter> = { ...SOLVER_PARAMETERS, ...FILE_PARAMETERS };
  const derived = Object.keys(table).map((key) => [`set${key[0].toUpperCase()}${key.slice(1)}`, key]);
  for (const [method, key] of [...derived, ...Object.entries(ALIASES)]) {
    function setter(this: Configurable, given: unknown): void {
      const value = checkParameter(table[key], given, `the argument of ${method}`);
      this.configure(key === "paramSetFile" ? changesIn(value as string) : { [key]: value }, method);
    }
    Object.defineProperty(WithSetters.prototype, method, { value: setter, writable: true, configurable: true });
  }
  return WithSetters as new () => Setters;
}

/** A subclass provides `configure`, which receives the checked values. */
export const ParameterSetters: new () => Setters = classWithSetters();
