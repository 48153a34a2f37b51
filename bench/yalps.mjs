// Runs the benchmark problems of YALPS through npm yalps and through our drop-in. See docs/benchmarking.md.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { Command } from "commander";
import { build, stop } from "esbuild";
import * as real from "yalps";
import { inProject, positive, runScript, temporaryFolder } from "./command-line.mjs";
import { table } from "./compare/tables.mjs";
import { isClose, timeInTurns } from "./side-by-side.mjs";

/** The Netlib problems that its README reports. */
const REPORTED = ["AGG2", "BEACONFD", "SC205", "SCFXM1", "SCRS8", "SCTAP2", "SHIP08S"];

/** The checkout's own code reads its problems, so that they are exactly what it measures. */
async function readProblems(checkout, all) {
  if (!existsSync(join(checkout, "benchmarks/netlib/read.ts"))) throw new Error(`${checkout} is no checkout of YALPS`);
  const outfile = join(temporaryFolder(), "problems.mjs");
  const contents = ["json", "netlib"].map((set) => `export * as ${set} from "./benchmarks/${set}/read.ts";`).join("");
  const stdin = { contents, resolveDir: checkout };
  const nodePaths = [inProject("node_modules")];
  await build({ stdin, outfile, nodePaths, bundle: true, platform: "node", format: "esm", logLevel: "error" });
  await stop();
  const { json, netlib } = await import(pathToFileURL(outfile));
  process.chdir(checkout);
  return [...json.readBenchmarks(), ...netlib.readBenchmarks(all ? undefined : REPORTED)];
}

async function compare(checkout, flags) {
  const dropIn = await import("../dist/yalps.js");
  const only = new RegExp(flags.only ?? "");
  const problems = (await readProblems(resolve(checkout), flags.all)).filter(({ name }) => only.test(name));
  if (problems.length === 0) throw new Error("there is no problem to compare on");
  const rows = problems.map(({ name, model, options: given }) => {
    const options = { ...given, maxPivots: Infinity };
    const calls = [dropIn, real].map((library) => () => library.solve(model, options));
    const sides = timeInTurns(calls, { seconds: flags.time, rounds: 30 });
    const [ours, theirs] = sides.map(({ answer }) => answer);
    const isSameValue =
      Object.is(ours.result, theirs.result) || isClose(ours.result, theirs.result, Math.max(1e-6, options.tolerance));
    const agrees = ours.status === theirs.status && isSameValue;
    const ratio = sides[0].milliseconds / sides[1].milliseconds;
    const shown = [ours, theirs].map(({ status, result }) => `${status} ${Number(result.toPrecision(9))}`);
    const times = sides.map(({ milliseconds }) => milliseconds.toFixed(2));
    const size = `${model.constraints.size} x ${model.variables.size}`;
    return {
      name,
      agrees,
      ratio,
      cells: [name, size, ...shown, agrees ? "agree" : "DIFFER", ...times, ratio.toFixed(2)],
    };
  });
  const header = ["problem", "size", "ours", "yalps", "answers", "ours ms", "yalps ms", "ratio"];
  console.log(table([header, ...rows.map((row) => row.cells)]));
  const worst = rows.reduce((worst, row) => (row.ratio > worst.ratio ? row : worst));
  const agreed = rows.filter((row) => row.agrees).length;
  console.log(
    `\n${agreed} of ${rows.length} agree; the worst time ratio is ${worst.ratio.toFixed(2)}, on ${worst.name}`,
  );
  if (agreed < rows.length) process.exitCode = 1;
}

await runScript(
  new Command("node bench/yalps.mjs")
    .argument("<checkout>", "a checkout of github.com/IanManske/YALPS, whose code is run")
    .option("--all", "every Netlib problem that YALPS can solve, not only those that it reports")
    .option("--time <seconds>", "time to spend on repeats of each problem", positive, 3)
    .option("--only <regex>", "only the problems whose name matches")
    .action(compare),
);
