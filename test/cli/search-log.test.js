import { expect, test } from "vitest";
import { SearchLog } from "../../src/cli/search-log.ts";

test("the log shows bounds as they move, and always the last improvement", () => {
  const lines = [];
  const log = new SearchLog({ log: (line) => lines.push(line), showLive() {}, clearLive() {} }, true, 10);
  log.improved({ seconds: 0.71, objective: -51, bound: undefined, technique: "jump" });
  log.progressed({ seconds: 0.8, objective: -51, bound: -60 });
  log.progressed({ seconds: 2, objective: -51, bound: -60 });
  log.improved({ seconds: 2.01, objective: -52, bound: -60, technique: "classic" });
  log.improved({ seconds: 2.02, objective: -54, bound: -60, technique: "rins" });
  log.close();
  expect(lines).toEqual([
    "[      0.71] obj*: -51  (jump)",
    "[      0.80] bound -60, gap 15.00%",
    "[      2.02] obj*: -54  (rins, bound -60, gap 10.00%)",
  ]);
});
