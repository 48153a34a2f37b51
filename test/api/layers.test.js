import { mkdirSync } from "node:fs";
import { expect, test } from "vitest";
import { inProject, runNode, scratch } from "../cli/run.js";

test("the layer check names each upward import, of types too, and a folder with no layer", async () => {
  const path = scratch();
  for (const folder of ["lp/simplex", "compat", "api", "misc"]) mkdirSync(path(folder), { recursive: true });
  path("lp/simplex/a.ts", 'import { x } from "../../proof/x.js";\nimport type {\n  Y,\n} from "../../search/y.js";\n');
  path("lp/b.ts", 'export * from "./simplex/a.js";\nawait import("../solver/z.js");\n');
  path("compat/c.ts", 'import "../index.js";\nimport "../api/d.js";\n');
  path("api/d.ts", 'import "../index.js";\n');
  path("misc/e.ts", "");
  const { code, stderr } = await runNode([inProject("scripts/check-layers.mjs"), path("")]);
  expect(stderr.trim().split("\n")).toEqual([
    "api/d.ts:1: api may not import from index (../index.js)",
    "lp/b.ts:2: lp may not import from solver (../solver/z.js)",
    "lp/simplex/a.ts:4: lp may not import from search (../../search/y.js)",
    'misc/e.ts: give "misc" a layer in scripts/check-layers.mjs',
  ]);
  expect(code).toBe(1);
});
