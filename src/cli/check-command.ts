import { freeze } from "../api/model.js";
import { findViolations, type Violation } from "../model/check.js";
import { type FrozenModel, inUserSense } from "../model/frozen-model.js";
import { objectiveOf } from "../model/problem.js";
import { openSolution } from "../node/read-start.js";
import type { CheckRequest } from "./arguments.js";
import { readAndLogModel } from "./inputs.js";
import type { Terminal } from "./terminal.js";
import { counted, describeExcess, formatNumber, VIOLATIONS_SHOWN } from "./wording.js";

function describe({ kind, index, value }: Violation, model: FrozenModel, listed: Float64Array): string {
  const { lower, upper, rowLower, rowUpper } = model.problem;
  if (kind === "row") {
    return `row ${model.rowNames.nameAt(index)} ${describeExcess(value, rowLower[index], rowUpper[index])}`;
  }
  const variable = `variable ${model.variableNames.nameAt(index)}`;
  if (kind === "integrality") return `${variable} is ${formatNumber(value)}, not an integer`;
  const absence = Number.isNaN(listed[index]) ? " (the file does not list it)" : "";
  return `${variable} ${describeExcess(value, lower[index], upper[index])}${absence}`;
}

export async function checkCommand(request: CheckRequest, terminal: Terminal): Promise<void> {
  const valuesFor = openSolution(request.solutionFile, terminal.warn);
  const model = await readAndLogModel(request.modelFile, terminal);
  const frozen = freeze(model);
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
