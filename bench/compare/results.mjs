// A run is `{ label, timeLimit, results }`, with one result for each model name. It is stored as JSON or TSV.
import { existsSync, mkdirSync, readFileSync, renameSync, writeFileSync } from "node:fs";
import { basename, join } from "node:path";

const FORMAT_VERSION = 1;
const TSV_COLUMNS = ["name", "status", "objective", "seconds", "note"];

export const fileNameOf = (label) => label.replace(/[^\w.]+/g, "-");

export function readTsv(path) {
  const lines = readFileSync(path, "utf8").split(/\r?\n/).filter(Boolean);
  const [header = [], ...rows] = lines.map((line) => line.split("\t").map((cell) => cell.trim()));
  if (!header.includes("name"))
    throw new Error(`${path}: the first line must name tab-separated columns, "name" among them`);
  return rows.map((row) => Object.fromEntries(header.map((key, k) => [key, row[k] ?? ""])));
}

function runFromTsv(path) {
  const results = {};
  for (const { name, status, objective, note } of readTsv(path)) {
    const value = status === "feasible" ? Number(objective || Number.NaN) : undefined;
    if (!["feasible", "none", "invalid"].includes(status) || Number.isNaN(value)) {
      throw new Error(`${path}: ${name} needs the status none, invalid, or feasible with an objective`);
    }
    results[name] = { status, objective: value, note };
  }
  return { label: basename(path).replace(/\.tsv$/i, ""), results };
}

function loadFile(path) {
  if (/\.tsv$/i.test(path)) return { models: [], runs: [runFromTsv(path)] };
  const text = readFileSync(path, "utf8");
  const saved = text.startsWith("{") ? JSON.parse(text) : {};
  if (saved.formatVersion !== FORMAT_VERSION) throw new Error(`${path} is not a file that --save wrote`);
  return saved;
}

/** Reads `[LABEL=]FILE`. A label keeps the runs of two files apart, which would otherwise be joined. */
export function loadResults(spec) {
  const [, label, path] = (!existsSync(spec) && /^([^=]+)=(.+)$/s.exec(spec)) || [spec, undefined, spec];
  const { models, runs } = loadFile(path);
  if (label === undefined) return { models, runs };
  return { models, runs: runs.map((run) => ({ ...run, label: runs.length > 1 ? `${label} ${run.label}` : label })) };
}

export function saveResults(path, models, runs) {
  const described = models.map(({ name, sense, bestKnown, half }) => ({ name, sense, bestKnown, half }));
  writeFileSync(`${path}.tmp`, JSON.stringify({ formatVersion: FORMAT_VERSION, models: described, runs }));
  renameSync(`${path}.tmp`, path);
}

/** Joins the parts of a run made on different models. One label with another limit or seed is another run. */
export function mergeRuns(runs) {
  const merged = new Map();
  for (const run of runs) {
    const namesakes = runs.filter((other) => other.label === run.label);
    const differs = (key) => run[key] !== undefined && namesakes.some((other) => other[key] !== run[key]);
    const label = [run.label, differs("timeLimit") && `${run.timeLimit} s`, differs("seed") && `seed ${run.seed}`]
      .filter(Boolean)
      .join(", ");
    merged.set(label, { ...run, label, results: { ...merged.get(label)?.results, ...run.results } });
  }
  return [...merged.values()];
}

export function exportTsvs(folder, runs) {
  mkdirSync(folder, { recursive: true });
  for (const { label, results } of runs) {
    const rows = Object.keys(results)
      .sort()
      .map((name) => {
        const { status, objective, seconds, note } = results[name];
        return [name, status, objective, seconds?.toFixed(2), note?.replace(/\s/g, " ")];
      });
    const text = [TSV_COLUMNS, ...rows].map((row) => `${row.join("\t")}\n`).join("");
    writeFileSync(join(folder, `${fileNameOf(label)}.tsv`), text);
  }
}
