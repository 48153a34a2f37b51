// Writes seeded models of five classic families as MPS. See docs/benchmarking.md.
import { mkdirSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { Command } from "commander";
import { Model } from "../dist/index.js";
import { runScript, wholeNumber } from "./command-line.mjs";
import { binPacking } from "./families/bin-packing.mjs";
import { roster } from "./families/roster.mjs";
import { setCovering } from "./families/set-covering.mjs";
import { jobShop, openShop } from "./families/shop.mjs";
import { Random } from "./internals.mjs";

const MODELS = {
  "bin-packing-60": [binPacking, { items: 60 }],
  "bin-packing-120": [binPacking, { items: 120 }],
  "bin-packing-250": [binPacking, { items: 250 }],
  "job-shop-10x10": [jobShop, { jobs: 10, machines: 10 }],
  "job-shop-15x15": [jobShop, { jobs: 15, machines: 15 }],
  "job-shop-30x15": [jobShop, { jobs: 30, machines: 15 }],
  "open-shop-7x7": [openShop, { jobs: 7, machines: 7 }],
  "open-shop-10x10": [openShop, { jobs: 10, machines: 10 }],
  "open-shop-15x15": [openShop, { jobs: 15, machines: 15 }],
  "roster-20x28": [roster, { people: 20, weeks: 4 }],
  "roster-40x42": [roster, { people: 40, weeks: 6 }],
  "roster-80x56": [roster, { people: 80, weeks: 8 }],
  "set-covering-500x5000": [setCovering, { elements: 500, sets: 5000, setsPerElement: 250, maxCost: 100 }],
  "set-covering-1000x10000": [setCovering, { elements: 1000, sets: 10000, setsPerElement: 200, maxCost: 100 }],
  "set-covering-unicost-400x2000": [setCovering, { elements: 400, sets: 2000, setsPerElement: 40, maxCost: 1 }],
};

function generate(folder, { seed, only }) {
  const chosen = Object.entries(MODELS).filter(([name]) => new RegExp(only ?? "").test(name));
  if (chosen.length === 0) throw new Error(`no model matches; they are ${Object.keys(MODELS).join(", ")}`);
  mkdirSync(folder, { recursive: true });
  for (const [name, [build, size]] of chosen) {
    const model = new Model(name);
    build(model, new Random(seed), size);
    const path = join(folder, `${name}-seed${seed}.mps`);
    writeFileSync(path, model.toMps());
    const { variables, rows, nonzeros } = model.summary();
    console.log(`${path}: ${variables} variables, ${rows} rows, ${nonzeros} nonzeros`);
  }
}

await runScript(
  new Command("node bench/generate.mjs")
    .argument("<folder>", "where to write the models")
    .option("--seed <n>", "random seed", wholeNumber, 1)
    .option("--only <regex>", "only the models whose name matches")
    .action(generate),
);
