// The long differential test: node test/differential/run.mjs --count 20000 --seed 1
// Prints false claims, shrunk, as LP files, and then a table of what was proved. Exits with 1 if a claim was false.
import { createHash } from "node:crypto";
import { resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { Command, InvalidArgumentError, Option } from "commander";
import fc from "fast-check";
import { Cases } from "./cases.js";
import { judgeCase, PROVED } from "./claims.js";
import { KINDS } from "./draw-model.js";
import { describeCase } from "./solve-case.js";

function nonNegative(text) {
  if (text.trim() !== "" && Number(text) >= 0) return Number(text);
  throw new InvalidArgumentError("It must be a number from 0 up.");
}

const options = new Command("node test/differential/run.mjs")
  .option("--count <n>", "models to draw", nonNegative, 1000)
  .option("--seed <n>", "seed of the draws", nonNegative, 1)
  .option("--first <n>", "number of the first case; with --count 1 it repeats one", nonNegative, 0)
  .addOption(new Option("--kind <kinds...>", "only these kinds of model").choices(Object.keys(KINDS)))
  .addOption(new Option("--engine <engine>", "only this engine").choices(["auto", "local", "classic"]))
  .option("--padded <share>", "share of models that get a padding block", nonNegative, 0.04)
  .option("--show <n>", "false claims to shrink and print, for each fault and kind", nonNegative, 1)
  .option("--show-unproved <n>", "unproved models to print, for each kind", nonNegative, 0)
  .option("--dist <folder>", "the build to test", fileURLToPath(new URL("../../dist", import.meta.url)))
  .parse()
  .opts();

const library = await import(pathToFileURL(resolve(options.dist, "index.js")));
const kinds = options.kind ?? Object.keys(KINDS);
const COLUMNS = ["drawn", "false", "provable", "unproved", "padded", "padded unproved", "timed out", "undecided"];
const table = Object.fromEntries(
  [...kinds, "all"].map((kind) => [kind, Object.fromEntries(COLUMNS.map((c) => [c, 0]))]),
);
const faultCounts = new Map();

/** Keeps to the same fault while shrinking. One that does not recur, as two threads allow, is left as it was drawn. */
async function shrink(cases, drawn, verdict) {
  let smallest = { drawn, verdict };
  const property = fc.asyncProperty(cases, async (smaller) => {
    const again = await judgeCase(library, smaller);
    if (again.fault === verdict.fault) smallest = { drawn: smaller, verdict: again };
    return again.fault !== verdict.fault;
  });
  await fc.check(property, { examples: [[drawn]], numRuns: 1 });
  return smallest;
}

/** Returns whether the case stayed unproved although the engine had its chance. */
function tally(drawn, { truth, result, fault }) {
  const { engine, stepLimit, mipGap } = drawn.options;
  const hadChance = engine !== "classic" && stepLimit >= 1000 && mipGap === 0;
  const isUnproved = hadChance && !PROVED.includes(result?.status);
  const counts = {
    drawn: true,
    false: fault !== undefined,
    [drawn.padding ? "padded" : "provable"]: hadChance,
    [drawn.padding ? "padded unproved" : "unproved"]: isUnproved,
    "timed out": result?.stopReason === "timeLimit",
    undecided: truth.status === "undecided",
  };
  for (const [column, holds] of Object.entries(counts))
    for (const row of [drawn.kind, "all"]) table[row][column] += holds;
  return isUnproved && !drawn.padding;
}

for (let number = options.first; number < options.first + options.count; number++) {
  const kind = kinds[number % kinds.length];
  const cases = new Cases(kind, { engine: options.engine, paddedShare: options.padded });
  // Neighbouring seeds would start fast-check's generator off alike.
  const seed = createHash("sha256").update(`${options.seed} ${number}`).digest().readInt32LE();
  const [drawn] = fc.sample(cases, { seed, numRuns: 1 });
  const verdict = await judgeCase(library, drawn);
  if (tally(drawn, verdict) && table[kind].unproved <= options.showUnproved) {
    const { truth, result } = verdict;
    console.log(`\\ Case ${number} (${kind}) is ${truth.status}, and stayed ${result?.status}`);
    console.log(describeCase(library, drawn));
  }
  if (!verdict.fault) continue;
  const label = `${verdict.fault} (${kind})`;
  faultCounts.set(label, (faultCounts.get(label) ?? 0) + 1);
  if (faultCounts.get(label) > options.show) continue;
  const smallest = await shrink(cases, drawn, verdict);
  console.log(`\\ Case ${number}, ${label}: ${smallest.verdict.detail}\n${describeCase(library, smallest.drawn)}`);
}

console.table(table);
console.log("provable, padded: not classic, with the full step limit and no mipGap. undecided: by the oracle.");
for (const [label, count] of [...faultCounts].sort()) console.log(`${count} x ${label}`);
process.exitCode = faultCounts.size > 0 ? 1 : 0;
