// node inspect.mjs MODEL [SOLUTION]: prints the model's sense and the solution's objective or fault, as JSON.
import { readFileSync } from "node:fs";
import { findViolations, inUserSense, objectiveOf, parseSolution, readModelFile } from "../internals.mjs";

const TOLERANCE = 1e-6;
const ROUNDING = 1e-9;

/** Solvers differ on whether the tolerance grows with the bound; the lenient reading is fair to all of them. */
function isSerious({ kind, value, amount }) {
  const scale = kind === "integrality" ? 1 : Math.max(1, Math.abs(value) - amount);
  return !(amount <= TOLERANCE * scale + ROUNDING);
}

function judge(model, path) {
  let values;
  try {
    values = parseSolution(readFileSync(path), model, { fileName: "solution" });
  } catch (error) {
    return { error: error.message };
  }
  values = values.map((value) => (Number.isNaN(value) ? 0 : value));
  const fault = findViolations(model.problem, values, TOLERANCE).find(isSerious);
  if (!fault) return { objective: inUserSense(model, objectiveOf(model.problem, values)) };
  const name = (fault.kind === "row" ? model.rowNames : model.variableNames).nameAt(fault.index);
  return { error: `${fault.kind} ${name} is violated by ${fault.amount}` };
}

const [modelPath, solutionPath] = process.argv.slice(2);
try {
  const model = await readModelFile(modelPath);
  console.log(
    JSON.stringify({ sense: model.maximize ? "max" : "min", ...(solutionPath && judge(model, solutionPath)) }),
  );
} catch (error) {
  console.error(error.message);
  process.exitCode = 1;
}
