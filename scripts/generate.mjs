// Writes default.set and the docs' tables from the tables of parameters and techniques. `--check` only compares.
import { readFileSync, writeFileSync } from "node:fs";
import { fileURLToPath } from "node:url";
import { build } from "esbuild";

const inProject = (path) => fileURLToPath(new URL(`../${path}`, import.meta.url));

const { outputFiles } = await build({
  stdin: {
    contents:
      'export * from "./parameters.ts"; export * from "./parse-parameter.ts"; export * from "../techniques/table.ts";',
    resolveDir: inProject("src/solver"),
  },
  bundle: true,
  format: "esm",
  write: false,
});
const { FILE_PARAMETERS, SOLVER_PARAMETERS, TECHNIQUES, describeRange } = await import(
  `data:text/javascript,${encodeURIComponent(outputFiles[0].text)}`
);

const hasDefault = (parameter) => parameter.default !== undefined && parameter.default !== "";

function defaultSet() {
  const { paramSetFile: _, ...settable } = { ...FILE_PARAMETERS, ...SOLVER_PARAMETERS };
  const entries = Object.values(settable).map((parameter) => {
    const range = parameter.type === "path" ? "" : ` (${describeRange(parameter)})`;
    const setting = hasDefault(parameter) ? `${parameter.name} = ${parameter.default}` : `# ${parameter.name} =`;
    return `# ${parameter.help}${range}\n${setting}\n`;
  });
  const header = "# Every parameter of local-mip at its default. Copy this file, edit it, and pass it with -c.\n";
  return [header, ...entries].join("\n");
}

function table(parameters, hasOptions) {
  const code = (text) => `\`${text}\``;
  const header = ["Name", "Flag", hasOptions ? "Library option" : undefined, "Values", "Default", "Meaning"];
  const rows = Object.entries(parameters).map(([key, parameter]) => [
    code(parameter.name),
    parameter.flag ? code(`-${parameter.flag}`) : "",
    hasOptions ? code(key) : undefined,
    parameter.choices?.map(code).join(", ") ?? describeRange(parameter).replace(/^an? /, ""),
    hasDefault(parameter) ? code(parameter.default) : "none",
    parameter.help,
  ]);
  const line = (cells) => `| ${cells.filter((cell) => cell !== undefined).join(" | ")} |`;
  return [header, header.map((title) => title && "---"), ...rows].map(line).join("\n");
}

function techniqueTable() {
  const lanes = { walk: "walk", lp: "LP", any: "both" };
  const rows = TECHNIQUES.map(
    ([{ name, family, needsHighs }, summary]) =>
      `| \`${name}\` | ${lanes[family]} | ${summary}${needsHighs ? " Only in `auto`." : ""} |`,
  );
  return ["| Name | Lane | What it does |", "| --- | --- | --- |", ...rows].join("\n");
}

function page(current) {
  const tables = {
    solver: table(SOLVER_PARAMETERS, true),
    files: table(FILE_PARAMETERS, false),
    techniques: techniqueTable(),
  };
  return current.replace(
    /(<!-- generated: (\w+) -->\n).*?(<!-- end -->)/gs,
    (_, opening, name, closing) => `${opening}${tables[name]}\n${closing}`,
  );
}

for (const [path, generate] of Object.entries({
  "default.set": defaultSet,
  "docs/parameters.md": page,
  "docs/engines.md": page,
})) {
  const current = readFileSync(inProject(path), "utf8").replaceAll("\r\n", "\n");
  const wanted = generate(current);
  if (wanted === current) continue;
  if (process.argv.includes("--check")) {
    console.error(`${path} is out of date: run npm run generate`);
    process.exitCode = 1;
  } else writeFileSync(inProject(path), wanted);
}
