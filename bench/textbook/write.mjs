// Writes other spellings of the textbook models, and neighbouring problems, as a set: gzipped MPS and an index.tsv.
import { mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { gzipSync } from "node:zlib";
import { Command, Option } from "commander";
import { Model } from "../../dist/index.js";
import { runScript, wholeNumber } from "../command-line.mjs";
import { Random, readModelFile } from "../internals.mjs";
import { LARGE_MODELS, MODELS } from "./catalogue.mjs";
import { disguise } from "./disguise.mjs";
import { Source } from "./recover.mjs";

const DISGUISES = { none: undefined, shuffled: {}, full: { split: 0.5, complemented: 0.3, sideRow: true } };

function readTable(path) {
  const [header, ...lines] = readFileSync(path, "utf8").trimEnd().split("\n");
  const keys = header.split("\t");
  return lines.map((line) => Object.fromEntries(line.split("\t").map((cell, k) => [keys[k], cell])));
}

function bestFound(name, sense, results) {
  const found = results.filter((result) => result.name === name && result.status === "feasible");
  return found.length === 0 ? "" : Math[sense](...found.map(({ objective }) => Number(objective)));
}

async function write(textbook, folder, options) {
  const models = options.large ? LARGE_MODELS : MODELS;
  const chosen = Object.entries(models).filter(([name]) => new RegExp(options.only ?? "").test(name));
  if (chosen.length === 0) throw new Error(`no model matches; they are ${Object.keys(models).join(", ")}`);
  const known = new Map(readTable(join(textbook, "index.tsv")).map((row) => [row.name, row.best_known]));
  const results = (options.results ?? []).flatMap(readTable);
  mkdirSync(folder, { recursive: true });
  const index = [];
  for (const [name, { from, build }] of chosen) {
    const random = new Random(options.seed);
    const plain = build(from ? new Source(await readModelFile(join(textbook, `${from}.mps.gz`))) : random);
    const sketch = DISGUISES[options.disguise] ? disguise(plain, random, DISGUISES[options.disguise]) : plain;
    const model = Model.fromArrays({ name, ...sketch.toArrays() });
    writeFileSync(join(folder, `${name}.mps.gz`), gzipSync(model.toMps(), { level: 1 }));
    const { variables, rows, nonzeros } = model.summary();
    const sense = sketch.maximize ? "max" : "min";
    index.push({
      name,
      group: name.split("-")[0],
      sense,
      best_known: known.get(from) ?? bestFound(name, sense, results),
      rows,
      columns: variables,
      nonzeros,
      continuous: sketch.variables.filter(({ isInteger }) => !isInteger).length,
      source: from ? `the data of ${from}` : `seed ${options.seed}; the best result found`,
    });
    console.log(`${name}: ${variables} variables, ${rows} rows, ${nonzeros} nonzeros`);
  }
  const lines = [Object.keys(index[0]), ...index.map(Object.values)];
  writeFileSync(join(folder, "index.tsv"), lines.map((cells) => `${cells.join("\t")}\n`).join(""));
}

await runScript(
  new Command("node bench/textbook/write.mjs")
    .argument("<textbook>", "the folder of textbook models, whose data is written anew")
    .argument("<folder>", "where to write the set")
    .addOption(
      new Option("--disguise <kind>", "shuffled also negates and scales; full also splits, complements and adds a row")
        .choices(Object.keys(DISGUISES))
        .default("none"),
    )
    .option("--large", "write the 1,000-node tour and the 50 x 20 job shop instead")
    .option("--results <files...>", "tables of name, status and objective: the best fills in a seeded model's value")
    .option("--seed <n>", "random seed", wholeNumber, 1)
    .option("--only <regex>", "only the models whose name matches")
    .action(write),
);
