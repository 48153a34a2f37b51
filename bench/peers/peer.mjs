// Gives a solver library the original's flags, log lines and solution file, so that it runs like any executable.
import { writeFileSync, writeSync } from "node:fs";
import { parseArgs } from "node:util";
import { inUserSense, objectiveOf, readModelFile, writeSolution } from "../internals.mjs";

/** `prepare(problem)` returns `search({ seconds, seed, improved })`, which returns values by index or undefined. */
export async function runPeer(prepare) {
  const flag = (short) => ({ type: "string", short });
  const { values: flags } = parseArgs({
    options: { model: flag("i"), time: flag("t"), sol: flag("s"), seed: flag("S") },
  });
  const model = await readModelFile(flags.model);
  const search = await prepare(model.problem);
  // Written straight to the descriptor: the solver blocks the event loop, and may be killed before it returns.
  const log = (line) => writeSync(1, `c ${line}\n`);
  log(`read in ${process.uptime().toFixed(3)} s`);

  const began = performance.now();
  const improved = (values) => {
    const seconds = ((performance.now() - began) / 1000).toFixed(2);
    log(`[${seconds.padStart(10)}] obj*: ${inUserSense(model, objectiveOf(model.problem, values))}`);
  };
  const values = search({ seconds: Number(flags.time), seed: Number(flags.seed ?? 0), improved });
  if (!values) return;
  improved(values);
  writeFileSync(flags.sol, writeSolution(model, Float64Array.from(values)));
}

/** The `[index, value]` pairs of one row or column. */
export function entriesOf({ start, index, value }, line) {
  return Array.from(index.subarray(start[line], start[line + 1]), (other, k) => [other, value[start[line] + k]]);
}
