// Every solver is a command that takes the original's flags: -i MODEL -t SECONDS -s SOLUTION, and -S SEED.
import { existsSync } from "node:fs";
import { basename, resolve } from "node:path";
import { inProject } from "../command-line.mjs";
import { buildCommit } from "./commits.mjs";

const ENGINES = ["auto", "local", "classic"];
const PEERS = new Map([
  ["highs", "highs.mjs"],
  ["glpk.js", "glpk.mjs"],
  ["yalps", "yalps.mjs"],
]);

function commandOf(name) {
  const [, engine, revision] = /^([^@]*)(?:@(.+))?$/s.exec(name) ?? [];
  if (ENGINES.includes(engine)) {
    const script = revision ? buildCommit(revision) : inProject("dist/cli.js");
    return [process.execPath, script, "--engine", engine, "--threads", "1"];
  }
  if (PEERS.has(name)) return [process.execPath, inProject(`bench/peers/${PEERS.get(name)}`)];
  if (!existsSync(name)) {
    throw new Error(`solver "${name}" is neither a path nor one of ${[...ENGINES, ...PEERS.keys()].join(", ")}`);
  }
  return /\.[cm]?js$/.test(name) ? [process.execPath, resolve(name)] : [resolve(name)];
}

/** Reads `[LABEL=]NAME [FLAGS]`. Double quotes keep a word with spaces together. */
export function parseSolver(spec) {
  const [, label, rest] = /^(?:((?:(?!\s-)[^="])+)=)?(.*)$/s.exec(spec.trim());
  const [name = "", ...flags] = (rest.match(/"[^"]*"|\S+/g) ?? []).map((word) => word.replace(/^"|"$/g, ""));
  return {
    label: label ?? [existsSync(name) ? basename(name) : name, ...flags].join(" "),
    command: [...commandOf(name), ...flags],
  };
}

/** The same solver with some techniques left out: their names, separated by commas. */
export function without(solver, techniques) {
  return { ...solver, label: `${solver.label} without ${techniques}`, environment: { LOCAL_MIP_WITHOUT: techniques } };
}
