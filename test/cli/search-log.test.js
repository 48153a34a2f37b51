import { expect, onTestFinished, test, vi } from "vitest";
import { Model, solveSync } from "../../dist/index.js";
import { logResult, SearchLog } from "../../src/cli/search-log.ts";
import { explainTechnique } from "../../src/report/techniques.ts";

function startLog() {
  const lines = [];
  const log = new SearchLog({ log: (line) => lines.push(line), showLive() {}, clearLive() {} }, true, 10);
  return { lines, log };
}

function resultLines(result) {
  const lines = [];
  logResult({ log: (line) => lines.push(`c ${line}`), print: (line) => lines.push(line) }, result);
  return lines;
}

test("the log shows bounds as they move, always the last improvement, and what the techniques in it do", () => {
  const { lines, log } = startLog();
  log.improved({ seconds: 0.71, objective: -51, bound: undefined, technique: "jump" });
  log.progressed({ seconds: 0.8, objective: -51, bound: -60 });
  log.progressed({ seconds: 2, objective: -51, bound: -59.9999 });
  log.improved({ seconds: 2.01, objective: -52, bound: -60, technique: "classic" });
  log.improved({ seconds: 2.02, objective: -54, bound: -60, technique: "rins" });
  log.close();
  expect(lines).toEqual([
    "[      0.71] obj*: -51  (jump)",
    "[      0.80] bound -60, gap 15.00%",
    "[      2.02] obj*: -54  (rins, bound -60, gap 10.00%)",
    `  (jump) ${explainTechnique("jump")}`,
    `  (rins) ${explainTechnique("rins")}`,
  ]);
});

test("improvements too small to matter are left out until they add up, but for the last", () => {
  vi.useFakeTimers();
  onTestFinished(() => vi.useRealTimers());
  const { lines, log } = startLog();
  for (const objective of [2000, 1000, 999.96, 999.92, 999.88, 999.87, 999.86]) {
    log.improved({ seconds: 1, objective, technique: "jump" });
    vi.runAllTimers();
  }
  log.close();
  expect(lines.join("\n").match(/(?<=obj\*: )\S+/g)).toEqual(["2000", "1000", "999.88", "999.86"]);
});

test("a result leads with the answer, and ends with the lines that scripts read", () => {
  const model = new Model();
  const x = model.integer("x", { upper: 9 });
  model.constrain(x, "<=", 4, { name: "wish", penalty: 1 });
  model.addObjective("maximize", x.times(3), { name: "profit" });
  model.addObjective("minimize", x, { name: "waste", priority: -1 });
  const lines = resultLines(solveSync(model));
  expect(lines[1]).toMatch(/^c Optimal solution, with objective 22\. .*breaks 1 soft row\. /);
  expect(lines).toContain("c   profit is 27 (maximize, priority 0, weight 1)");
  expect(lines).toContain("c   waste is 9 (minimize, priority -1, weight 1)");
  expect(lines).toContain("c   row wish is 9, above its upper bound 4 by 5 (penalty 1, priority 0)");
  expect(lines.slice(-3).join("\n")).toMatch(
    /^c \[.{10}\] stopped: .*\nc status optimal, bound 22, gap 0\.00%\no best objective: 22$/,
  );
});

test("an explained result names the conflict and the least change", () => {
  const model = Model.parse("Minimize\n x\nSubject To\n need: 2 x >= 10\n idle: y <= 1\nBounds\n x <= 3\nEnd\n");
  const log = resultLines(solveSync(model, { explain: true })).join("\n");
  expect(log).toMatch(/is irreducible.*\nc {3}row need must be at least 10\nc {3}variable x must be at most 3\n/);
  expect(log).toMatch(/The least change.*by 4 in all.*\nc {3}row need: move its lower bound from 10 to 6\n/);
  expect(log).not.toContain("idle");
  expect(log).toMatch(/\nc status infeasible\no problem is infeasible\.$/);
});

test("several solutions are listed with how each differs from the first", () => {
  const model = Model.parse("Maximize\n 3 a + 2 b\nSubject To\n one: a + b = 1\nBinary\n a b\nEnd\n");
  expect(resultLines(solveSync(model, { solutionCount: 3 })).join("\n")).toContain(
    "c 2 solutions. It is proved that there are no more.\nc   objective 3\nc   objective 2; unlike the first, a = 0, b = 1\n",
  );
});
