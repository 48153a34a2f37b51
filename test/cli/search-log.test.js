import { expect, onTestFinished, test, vi } from "vitest";
import { SearchLog } from "../../src/cli/search-log.ts";
import { explainTechnique } from "../../src/report/techniques.ts";

function startLog() {
  const lines = [];
  const log = new SearchLog({ log: (line) => lines.push(line), showLive() {}, clearLive() {} }, true, 10);
  return { lines, log };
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
