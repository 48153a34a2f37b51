// Lists what a build offers to its users: the exports of each entry point, and the members of their objects.
import { createRequire } from "node:module";
import { pathToFileURL } from "node:url";

const ENTRIES = ["index", "yalps", "javascript-lp-solver"];

function membersOf(value) {
  const names = new Set();
  const roots = [null, Object.prototype, Function.prototype, Error.prototype, Error];
  for (let level = value; !roots.includes(level); level = Object.getPrototypeOf(level)) {
    for (const name of Object.getOwnPropertyNames(level)) names.add(name);
  }
  return [...names].filter((name) => !["constructor", "prototype", "length"].includes(name)).sort();
}

export async function surfaceOf(dist) {
  const load = (file) => import(pathToFileURL(`${dist}/${file}`).href);
  const surface = { "browser/index.js": Object.keys(await load("browser/index.js")) };
  for (const entry of ENTRIES) {
    surface[`${entry}.js`] = Object.keys(await load(`${entry}.js`));
    surface[`${entry}.cjs`] = Object.keys(createRequire(import.meta.url)(`${dist}/${entry}.cjs`));
  }
  const { Model, LocalMip, solveSync } = await load("index.js");
  const model = new Model();
  const variable = model.binary("x", { cost: -1 });
  const objects = { "Model (static)": Model, Model: model, Variable: variable, LocalMip: new LocalMip() };
  const onIncumbent = (incumbent) => Object.assign(objects, { Incumbent: incumbent });
  objects.Result = solveSync(model, { engine: "classic", stepLimit: 10, onIncumbent });
  objects.summary = model.summary();
  objects["yalps.defaultOptions"] = (await load("yalps.js")).defaultOptions;
  objects["javascript-lp-solver default"] = (await load("javascript-lp-solver.js")).default;
  for (const [name, object] of Object.entries(objects)) surface[name] = membersOf(object);
  return surface;
}

/** Each option of a help text as `-t, --time_limit <x>`. */
export function flagsOf(help) {
  return help.match(/(?<=^ {2})(-\w, )?--\w+( <[^>]+>)?/gm);
}
