// The one declaration of every parameter. Flags, .set files, option types, --help, default.set, the docs'
// table, the playground's form and the Python bindings all derive from it.

interface Described {
  /** The name on the command line and in .set files; the library's option is its key in the table. */
  readonly name: string;
  readonly flag: string | undefined;
  readonly help: string;
}

export interface NumberParameter<Default = number | undefined> extends Described {
  readonly type: "integer" | "number";
  readonly min: number;
  readonly max: number;
  readonly default: Default;
}

export interface BooleanParameter extends Described {
  readonly type: "boolean";
  readonly default: boolean;
}

export interface ChoiceParameter<Choice extends string = string> extends Described {
  readonly type: "choice";
  readonly choices: readonly Choice[];
  readonly default: Choice;
}

export interface PathParameter extends Described {
  readonly type: "path";
  readonly default: string;
}

export type Parameter = NumberParameter | BooleanParameter | ChoiceParameter | PathParameter;

type Flag = string | undefined;

const numeric =
  (type: "integer" | "number") =>
  <Default extends number | undefined>(
    name: string,
    flag: Flag,
    min: number,
    max: number,
    initial: Default,
    help: string,
  ) =>
    ({ type, name, flag, min, max, default: initial, help }) as NumberParameter<
      Default extends number ? number : number | undefined
    >;
const integer = numeric("integer");
const number = numeric("number");

function boolean(name: string, flag: Flag, initial: boolean, help: string): BooleanParameter {
  return { type: "boolean", name, flag, default: initial, help };
}

function choice<const Choice extends string>(
  name: string,
  flag: Flag,
  choices: readonly Choice[],
  initial: NoInfer<Choice>,
  help: string,
): ChoiceParameter<Choice> {
  return { type: "choice", name, flag, choices, default: initial, help };
}

function path(name: string, flag: Flag, help: string): PathParameter {
  return { type: "path", name, flag, default: "", help };
}

/** What steers a solve: the library's options. */
// biome-ignore format: one parameter a line
export const SOLVER_PARAMETERS = {
  timeLimit: number("time_limit", "t", 0, 1e8, 10, "Seconds to search, counted from when the model has been read"),
  engine: choice("engine", undefined, ["auto", "local", "classic"], "auto", "auto also uses HiGHS; local uses no WebAssembly; classic is the Local-MIP algorithm"),
  threads: integer("threads", undefined, 0, 64, 0, "Threads searching at once; 0 is one per core, at most 8"),
  randomSeed: integer("random_seed", "S", 0, 2147483647, 0, "Seed of the random generator"),
  stepLimit: integer("step_limit", undefined, 0, Number.MAX_SAFE_INTEGER, 0, "Steps that each thread may take; 0 is no limit"),
  target: number("target", undefined, -Infinity, Infinity, undefined, "Stop at an objective this good or better"),
  mipGap: number("mip_gap", undefined, 0, 1, 0, "Stop once the relative gap to the proved bound is this small"),
  solutionCount: integer("solution_count", undefined, 1, 10000, 1, "How many of the best solutions to look for"),
  minDifference: integer("min_difference", undefined, 1, 1e8, 1, "In how many integer variables any two of those solutions must differ"),
  explain: boolean("explain", undefined, false, "With no solution, find rows and bounds that conflict, and the least change to the rows"),
  feasTolerance: number("feas_tolerance", "F", 0, 1e-2, 1e-6, "How far a solution may violate a row or bound"),
  optTolerance: number("opt_tolerance", "O", 0, 1, 1e-4, "The least improvement that the search asks for"),
  zeroTolerance: number("zero_tolerance", "Z", 0, 1e-3, 1e-9, "Moves this small count as zero"),
  boundStrengthen: integer("bound_strengthen", "b", 0, 2, 1, "Turn singleton rows into bounds: 0 never, 1 when no variable is continuous, 2 always"),
  restartStep: integer("restart_step", "r", 0, 1e8, 1e6, "Steps with no new best before a restart; 0 never restarts"),
  smoothProb: integer("smooth_prob", "0", 0, 10000, 1, "Chance in 10000 that a smooth weight update lowers weights"),
  activityPeriod: integer("activity_period", "H", 1, 1e8, 1e5, "Moves between recomputations of the row activities"),
  breakEqFeas: boolean("break_eq_feas", "z", false, "When no lift exists, make one that ignores equalities"),
  splitEq: boolean("split_eq", "j", true, "Treat an equality as two inequalities"),
  bmsUnsatCon: integer("bms_unsat_con", "u", 0, 1e8, 12, "Violated rows sampled for tight moves"),
  bmsUnsatOps: integer("bms_unsat_ops", "p", 0, 1e8, 2250, "Moves sampled from violated rows and the objective"),
  bmsSatCon: integer("bms_sat_con", "v", 0, 1e8, 1, "Satisfied rows sampled for tight moves"),
  bmsSatOps: integer("bms_sat_ops", "o", 0, 1e8, 80, "Moves sampled from satisfied rows"),
  bmsFlipOps: integer("bms_flip_ops", "x", 0, 1e8, 0, "Binaries sampled for a flip"),
  bmsEasyOps: integer("bms_easy_ops", "q", 0, 1e8, 5, "Variables sampled for a move to zero, a bound or the midpoint"),
  bmsRandomOps: integer("bms_random_ops", "g", 0, 1e8, 250, "Moves sampled from one random violated row and the objective"),
  tabuBase: integer("tabu_base", "a", 0, 1e8, 4, "Least number of steps for which undoing a move is tabu"),
  tabuVar: integer("tabu_var", "e", 1, 1e8, 7, "The tabu tenure grows by a random number below this"),
  start: choice("start", "m", ["zero", "random", "objective", "locks"], "zero", "How the first point is chosen"),
  restart: choice("restart", "y", ["random", "best", "hybrid"], "best", "Where a restart goes"),
  weight: choice("weight", "w", ["smooth", "monotone"], "monotone", "How row weights are updated"),
  liftScoring: choice("lift_scoring", "f", ["lift_age", "lift_random"], "lift_age", "How ties between lift moves are broken"),
  neighborScoring: choice("neighbor_scoring", "n", ["progress_bonus", "progress_age"], "progress_bonus", "How ties between neighbour moves are broken"),
};

/** What only a program that reads and writes files needs: the command and the `LocalMip` class. */
// biome-ignore format: one parameter a line
export const FILE_PARAMETERS = {
  modelFile: path("model_file", "i", "The model: MPS or LP, plain or gzipped; - reads standard input"),
  solPath: path("sol_path", "s", "Where to write the best solution"),
  startSolPath: path("start_sol_path", "k", "A solution file to start from"),
  paramSetFile: path("param_set_file", "c", "A .set file of parameters"),
  logObj: boolean("log_obj", "l", true, "Log each improvement"),
};

type ValuesOf<Table extends Record<string, Parameter>> = { readonly [Key in keyof Table]: Table[Key]["default"] };

export type Settings = ValuesOf<typeof SOLVER_PARAMETERS>;
export type FileSettings = ValuesOf<typeof FILE_PARAMETERS>;

export function defaultsOf<Table extends Record<string, Parameter>>(table: Table): ValuesOf<Table> {
  return Object.fromEntries(Object.entries(table).map(([key, entry]) => [key, entry.default])) as ValuesOf<Table>;
}
