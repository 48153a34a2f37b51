import { findViolations, type Violation } from "../model/check.js";
import { type FrozenModel, inUserSense } from "../model/frozen-model.js";
import type { OrderedSets } from "../model/logic.js";
import { objectiveOf } from "../model/problem.js";
import { openSolution } from "../node/read-start.js";
import type { CheckRequest } from "./arguments.js";
import { readAndLogModel } from "./inputs.js";
import type { Terminal } from "./terminal.js";
import { counted, describeExcess, formatNumber, VIOLATIONS_SHOWN } from "./wording.js";

function describeSet(sets: OrderedSets, set: number, model: FrozenModel, listed: Float64Array): string {
  const members = sets.variable.subarray(sets.start[set], sets.start[set + 1]);
  const nonzero = Array.from(members).filter((j) => Math.abs(listed[j]) > 0);
  const shown = nonzero.slice(0, 4).map((j) => `${model.variableNames.nameAt(j)} is ${formatNumber(listed[j])}`);
  const allowed = sets.type[set] === 1 ? "one member" : "two neighbours";
  return `set ${sets.name[set]} allows only ${allowed} to be nonzero, but ${shown.join(", ")}${nonzero.length > 4 ? ", ..." : ""}`;
}

function describe({ kind, index, value }: Violation, model: FrozenModel, listed: Float64Array): string {
  const { lower, upper, rowLower, rowUpper, logic } = model.problem;
  if (kind === "set" && logic) return describeSet(logic.sets, index, model, listed);
  if (kind === "row") {
    const row = `row ${model.rowNames.nameAt(index)} ${describeExcess(value, rowLower[index], rowUpper[index])}`;
    if (!logic || logic.indicator[index] < 0) return row;
    return `${row}, while ${model.variableNames.nameAt(logic.indicator[index])} is ${logic.activeValue[index]}`;
  }
  const variable = `variable ${model.variableNames.nameAt(index)}`;
  if (kind === "integrality") return `${variable} is ${formatNumber(value)}, not an integer`;
  if (logic?.isSemi[index]) {
    const range = `[${formatNumber(lower[index])}, ${formatNumber(upper[index])}]`;
    return `${variable} is ${formatNumber(value)}, neither 0 nor in ${range}`;
  }
  const absence = Number.isNaN(listed[index]) ? " (the file does not list it)" : "";
  return `${variable} ${describeExcess(value, lower[index], upper[index])}${absence}`;
}

export async function checkCommand(request: CheckRequest, terminal: Terminal): Promise<void> {
  const valuesFor = openSolution(request.solutionFile, terminal.warn);
  const model = await readAndLogModel(request.modelFile, terminal);
  const frozen = model.frozen();
  const listed = valuesFor(model);
  const values = listed.map((value) => (Number.isNaN(value) ? 0 : value));
  const violations = findViolations(frozen.problem, values, request.tolerance).sort((a, b) => b.amount - a.amount);
  if (violations.length === 0) {
    terminal.print(`o feasible, objective: ${formatNumber(inUserSense(frozen, objectiveOf(frozen.problem, values)))}`);
    return;
  }
  for (const violation of violations.slice(0, VIOLATIONS_SHOWN)) terminal.log(describe(violation, frozen, listed));
  const shown = violations.length > VIOLATIONS_SHOWN ? `, the worst ${VIOLATIONS_SHOWN} shown` : "";
  terminal.print(`o infeasible: ${counted(violations.length, "violation")}${shown}`);
  process.exitCode = 1;
}
