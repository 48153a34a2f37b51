// What solving through Redis costs and earns. It starts its own redis-server and workers. Run with --help.
import { Command } from "commander";
import { positive, runScript, wholeNumber } from "./command-line.mjs";
import { measureFaults } from "./queue/faults.mjs";
import { measureOverhead } from "./queue/overhead.mjs";
import { estimateWorkers, measureRace } from "./queue/races.mjs";

const count = (text) => positive(wholeNumber(text));
const program = new Command("node bench/queue.mjs");

function onModels(name, description, { models, time }) {
  return program
    .command(name)
    .description(description)
    .argument("<folder>", "models, with an index.tsv for their best known values")
    .option("--group <name>", "only the models of this group in index.tsv")
    .option("--models <n>", "how many: those with the smallest files", count, models)
    .option("--time <seconds>", "the time limit", positive, time);
}

program
  .command("overhead")
  .description("a small model's job against its solve in this process")
  .option("--jobs <n>", "jobs to time", count, 200)
  .action(measureOverhead);
onModels("race", "two one-thread workers against one", { models: 20, time: 3 }).action(measureRace);
onModels("estimate", "up to 32 workers, from the best of independent seeds", { models: 6, time: 1.5 })
  .option("--seeds <n>", "solves of each model", count, 32)
  .action(estimateWorkers);
program.command("faults").description("how soon each fault ends, with the default settings").action(measureFaults);
await runScript(program);
