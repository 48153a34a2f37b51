// Search speed in Chromium beside Node's, and the longest stall of the page's main thread, on the given model files.
import { basename, join, resolve } from "node:path";
import { Command, Option } from "commander";
import * as localMip from "../dist/index.js";
import { launchChromium, ROOT, serve, visit } from "../test/browser/harness.mjs";

/** Runs in Node and in the page alike, so it may use nothing from this file. */
async function measure([source, options]) {
  const { readModel, solve } = globalThis.localMip;
  const watched = async (work) => {
    let last = performance.now();
    let stall = 0;
    const beat = () => {
      stall = Math.max(stall, performance.now() - last);
      last = performance.now();
    };
    const timer = setInterval(beat, 4);
    const value = await work().finally(() => clearInterval(timer));
    beat();
    return [value, stall];
  };
  const [model, readStall] = await watched(() => readModel(source));
  const [{ statistics }, solveStall] = await watched(() => solve(model, options));
  return { speed: statistics.steps / statistics.seconds, readStall, solveStall };
}

async function measureInChromium(browser, path, options, isolated) {
  const name = encodeURIComponent(basename(path));
  const files = { [name]: resolve(path), "index.html": join(ROOT, "bench/browser.html") };
  const site = await serve(join(ROOT, "dist/browser"), { isolated, files });
  return visit(browser, site, (page) => page.evaluate(measure, [name, options]));
}

const command = new Command("node bench/browser.mjs")
  .argument("<models...>", "MPS or LP files, plain or gzipped")
  .option("--time <seconds>", "time limit of each solve", Number, 5)
  .option("--threads <count>", "threads of each solve", Number, 1)
  .addOption(new Option("--engine <name>").choices(localMip.parameters.engine.choices).default("local"))
  .parse();
const { time: timeLimit, threads, engine } = command.opts();
const options = { timeLimit, threads, engine };

globalThis.localMip = localMip;
const browser = await launchChromium();
try {
  console.log(`# Node ${process.versions.node}, Chromium ${browser.version()}, ${JSON.stringify(options)}`);
  console.log("model\tisolated\tnode steps/s\tchromium steps/s\tratio\tread stall ms\tsolve stall ms");
  for (const path of command.args) {
    const inNode = await measure([resolve(path), options]);
    for (const isolated of [true, false]) {
      const { speed, readStall, solveStall } = await measureInChromium(browser, path, options, isolated);
      const speeds = [Math.round(inNode.speed), Math.round(speed), (speed / inNode.speed).toFixed(2)];
      const stalls = [readStall, solveStall].map(Math.round);
      console.log([basename(path), isolated ? "yes" : "no", ...speeds, ...stalls].join("\t"));
    }
  }
} finally {
  await browser.close();
}
