// A JSON model in the text of javascript-lp-solver's ReformatLP.
import { show } from "../../api/arguments.js";
import type { LpSolverModel } from "../../api/json-types.js";
import { Model, ModelError } from "../../index.js";

const RELATIONS = new Map([
  ["min", ">="],
  ["max", "<="],
  ["equal", "="],
]);
const LISTS = [
  ["ints", "int"],
  ["binaries", "bin"],
  ["unrestricted", "unrestricted"],
] as const;

function plainNames(names: readonly string[]): Map<string, string> {
  const owners = new Map<string, string>();
  for (const name of names) {
    const plain = name.replace(/[^\w[{}/.&#$%~'@^]/g, "_").replace(/^(?![a-z_])/i, "_");
    const other = owners.get(plain);
    if (other !== undefined) {
      throw new ModelError(`variables ${show(other)} and ${show(name)} would both be written as ${plain}: rename one`);
    }
    owners.set(plain, name);
  }
  return new Map([...owners].map(([plain, name]) => [name, plain]));
}

export function writeText(json: LpSolverModel): string {
  const model = Model.fromJsonOf("javascript-lp-solver", json);
  const soft = model.hints?.softRows[0];
  if (soft) throw new ModelError(`constraint ${show(model.rowName(soft.row))} is soft, which this text cannot say`);
  const names = plainNames(Object.keys(json.variables));
  const objective = typeof json.optimize === "object" ? Object.keys(json.optimize)[0] : json.optimize;
  const sums = new Map<string, string>();
  for (const [name, attributes] of Object.entries(json.variables)) {
    // As in the original, a constraint or an objective that is named after a variable is about that variable.
    for (const [attribute, value] of Object.entries({ ...attributes, [name]: Number(attributes[name]) || 1 })) {
      const isLeftOut = value === null || (attribute === objective && Number(value) === 0);
      if (!isLeftOut) sums.set(attribute, `${sums.get(attribute) ?? ""} ${Number(value)} ${names.get(name)}`);
    }
  }
  let text = `${model.frozen().maximize ? "max" : "min"}:${sums.get(objective) ?? ""};\n\n`;
  for (const [name, sides] of Object.entries(json.constraints)) {
    for (const [side, value] of Object.entries(sides.equal == null ? sides : { equal: sides.equal })) {
      if (!RELATIONS.has(side) || value === null || !Number.isFinite(Number(value))) continue;
      text += `${sums.get(name) ?? ""} ${RELATIONS.get(side)} ${Number(value)};\n`;
    }
  }
  for (const [key, word] of LISTS) {
    const flags = json[key];
    if (!flags) continue;
    const listed = Object.keys(flags).filter((name) => flags[name] && names.has(name));
    text += `\n\n${listed.map((name) => `${word} ${names.get(name)};\n`).join("")}`;
  }
  return text;
}
