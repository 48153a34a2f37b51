// Compiled, never run. Each expected error shows that a type is real and has not decayed to `any`.
import { LocalMip, Model, type Result, SolveError, solve, sum, type Variable } from "local-mip";
import { Solve } from "local-mip/javascript-lp-solver";
import { lessEq, type Solution, solve as solveYalps } from "local-mip/yalps";

export async function roster(nurses: string[]): Promise<number | undefined> {
  const model = new Model();
  const works = model.binaries("works", [nurses, 7, ["early", "late"]], {
    cost: (nurse, day, shift) => nurse.length + day + shift.length,
  });
  const one: Variable = works.Ada[0].early;
  model.constrain(sum(nurses, (nurse) => works[nurse][0].late.times(2)).plus(1), "<=", one);
  model.range(1, sum(works.Ada), 5);
  // @ts-expect-error: no such label
  works.Ada[0].night;
  // @ts-expect-error: no such relation
  model.constrain(one, "<", 1);
  // @ts-expect-error: no such engine
  await solve(model, { engine: "fast" });
  try {
    const result: Result = await solve(model, {
      userData: { calls: 0 },
      warmStart: new Map([[one, 1]]),
      callbacks: { weight: ({ userData }) => void userData.calls++ },
      onIncumbent: (found) => found.value(one).toFixed(),
    });
    return result.objective;
  } catch (error) {
    return error instanceof SolveError ? error.result.objective : undefined;
  }
}

export async function deliveries(roads: { from: string; to: string; km: number }[]): Promise<string[][]> {
  const model = new Model();
  const drive = model.binaries("drive", [roads], { cost: (road) => road.km });
  const routes = model.routes(drive, { depot: "mill", demand: (town) => town.length, capacity: 20 });
  const grid = model.circuit(model.binaries("grid", [3, 3]));
  const named = model.circuit(
    model.binaries("named", [
      ["a", "b"],
      ["a", "b"],
    ]),
  );
  const paired = model.circuit(
    model.binaries("paired", [
      [
        [0, 1],
        [1, 0],
      ],
    ]),
  );
  const start = model.integers("start", [["cut", "weld"]], { upper: 9 });
  model.noOverlap([{ start: start.cut, duration: 2, present: drive.at(roads[0]) }]);
  model.row(model.constrain(model.max(start), "<=", 5, { penalty: 2 })).upper = 4;
  model.ifThen(
    model.not(drive.at(roads[1])),
    sum(start, (time, job) => time.times(job.length)),
    ">=",
    1,
  );
  // @ts-expect-error: a name cannot be assigned
  start.cut.name = "saw";
  const result = await solve(model, { solutionCount: 2, explain: true });
  const times: Record<"cut" | "weld", number> = result.value(start);
  const stops: [number, "a" | "b", number] = [result.value(grid)[0], result.value(named)[0], result.value(paired)[0]];
  // @ts-expect-error: no such job
  times.paint + stops[0];
  return result.value(routes);
}

export async function ported(solver: LocalMip = new LocalMip()): Promise<number> {
  solver.setTimeLimit(1);
  solver.setStartMethod("random");
  solver.setStartCbk((context) => context.setValue(0, context.userData.value), { value: 1 });
  // @ts-expect-error: not a number
  solver.setBmsFlipOp("3");
  await solver.run();
  return solver.getObjValue();
}

const columns = { variables: { x: { room: 1, worth: 2 } }, constraints: { room: lessEq(3) } };
export const fromYalps: Solution<string> = solveYalps({ ...columns, objective: "worth" });
export const fromLpSolver: number = Solve({ ...columns, optimize: "worth", opType: "max" }).result;
export const direct: Promise<Result> = solve({ ...columns, objective: "worth", integers: ["x"] });
