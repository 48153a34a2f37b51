import { spawnSync } from "node:child_process";
import { mkdtempSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { Sources } from "../../scripts/kernels/sources.mjs";
import { translate, Words } from "../../scripts/kernels/translate.mjs";
import { kernel, Scope, scoped } from "../../src/kernels/scope.js";
import { Simplex } from "../../src/lp/simplex/simplex.js";
import { finish } from "../../src/model/pausing.js";
import { presolve } from "../../src/presolve/presolve.js";
import { Board } from "../../src/solver/board.js";
import { createLane } from "../../src/solver/create-lane.js";
import { machineOfThread, scopeFor } from "../../src/solver/kernels.js";
import { forAll } from "../classic/arbitraries.js";
import { marketSplit, mixedProblems, requestFor, transport } from "../engines/helpers.js";
import { steinerTree } from "../engines/networks.js";
import { drawProblem, seeds, solveByBarrier } from "../lp/support.js";

const { heap } = machineOfThread();

function inScope(problem, engine, action) {
  const scope = scopeFor(problem, { engine });
  try {
    return scope.run(action);
  } finally {
    scope.end();
  }
}

/** All that a lane without HiGHS announces within a step limit, and the most kernels that it held. */
function laneRun(problem, engine, stepLimit) {
  const news = [];
  let mostKernels = 0;
  const { settings } = requestFor(problem, { engine: "local", stepLimit });
  inScope(problem, engine, () => {
    const lane = createLane(
      { problem, settings, index: 0, count: 1 },
      new Board(problem, 1e-6, (item) => news.push(item)),
    );
    for (const _ of lane.run()) mostKernels = Math.max(mostKernels, heap.kernelCount);
    lane.flush();
  });
  return { news, mostKernels };
}

describe("WebAssembly and JavaScript agree to the last bit", () => {
  test.each([
    ["fixed charges", transport(8, 14)],
    ["a network", steinerTree(false)],
    ["a market split", marketSplit()],
    ["whole numbers", drawProblem(3, 150, 90, 1)],
    ["mixed variables", drawProblem(4, 200, 140, 0.6)],
  ])("on all that a lane finds for %s", (_, problem) => {
    const [compiled, plain] = ["auto", "local"].map((engine) => laneRun(problem, engine, 60_000));
    expect(compiled.mostKernels).toBeGreaterThan(10);
    expect(plain.mostKernels).toBe(0);
    expect(compiled.news.filter(({ kind }) => kind === "solution").length).toBeGreaterThan(1);
    expect(compiled.news).toEqual(plain.news);
  });

  test("on what presolve leaves", () => {
    forAll([mixedProblems], (problem) => {
      const [compiled, plain] = ["auto", "local"].map((engine) =>
        inScope(problem, engine, () => finish(presolve(problem, 1e-7))),
      );
      expect(compiled).toEqual(plain);
    });
  });

  test("on the optimum, the duals and the basis of an LP", () => {
    for (const problem of seeds(30).map((seed) => drawProblem(seed, 80, 60))) {
      const solve = () => {
        const simplex = kernel(Simplex, problem);
        const status = simplex.solve(Infinity);
        const values = simplex.readValues(new Float64Array(problem.variableCount));
        return [status, values, simplex.readDuals(new Float64Array(problem.rowCount), true), simplex.basis()];
      };
      expect(inScope(problem, "auto", solve)).toEqual(inScope(problem, "local", solve));
    }
  });

  test("on the barrier's optimum, though one multiplies by vector instructions", () => {
    const problem = drawProblem(1, 500, 400);
    const [compiled, plain] = ["auto", "local"].map((engine) =>
      inScope(problem, engine, () => solveByBarrier(problem)),
    );
    expect(compiled.status).toBe("solved");
    expect(compiled).toEqual(plain);
  });
});

describe("kernels go with their scope", () => {
  const problem = transport(8, 14);

  test("so a long search holds no more of them than a short one, and none afterwards", () => {
    const [short, long] = [200_000, 800_000].map((steps) => laneRun(marketSplit(), "auto", steps).mostKernels);
    expect(long).toBeLessThan(1.5 * short);
    expect(heap.kernelCount).toBe(0);
  });

  test("and their memory is used again", () => {
    const large = drawProblem(1, 600, 400);
    const makeMany = () => {
      for (let k = 0; k < 300; k++) inScope(large, "auto", () => kernel(Simplex, large));
      return heap.bytes;
    };
    expect(makeMany()).toBe(makeMany());
  });

  test("an abandoned task's with the scope around it", () => {
    inScope(problem, "auto", () => {
      const task = scoped(
        (function* () {
          yield kernel(Simplex, problem);
        })(),
      );
      task.next();
      expect(heap.kernelCount).toBe(1);
    });
    expect(heap.kernelCount).toBe(0);
  });

  test("and refuse to be used afterwards", () => {
    const simplex = inScope(problem, "auto", () => Scope.briefly(() => kernel(Simplex, problem)));
    expect(() => simplex.solve(1)).toThrow(WebAssembly.RuntimeError);
  });
});

test("where there is no WebAssembly, auto runs the kernels as JavaScript", () => {
  const command = ["--no-expose-wasm", "dist/cli.js", "examples/models/bakery.lp", "--json"];
  const { stdout } = spawnSync(process.execPath, command, { encoding: "utf8" });
  expect(JSON.parse(stdout)).toMatchObject({ status: "optimal", objective: 1540 });
});

test("the translation refuses what would mean something else, and names the line", () => {
  const path = join(mkdtempSync(join(tmpdir(), "kernel-")), "count.ts");
  writeFileSync(path, "export function count(sums: Int32Array, k: Int): void {\n  sums[k++] += 1;\n}\n");
  const sources = new Sources(new Set());
  const module = sources.read(path);
  sources.use(module, "count");
  expect(() => translate(module, sources, new Words())).toThrow(/count\.ts: line 2 has a side effect/);
});
