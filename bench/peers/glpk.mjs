import loadGlpk from "glpk.js/node";
import { entriesOf, runPeer } from "./peer.mjs";

await runPeer(async (problem) => {
  const glpk = await loadGlpk();
  const bounds = (lb, ub) => {
    if (lb === -Infinity)
      return ub === Infinity ? { type: glpk.GLP_FR, lb: 0, ub: 0 } : { type: glpk.GLP_UP, lb: 0, ub };
    if (ub === Infinity) return { type: glpk.GLP_LO, lb, ub: 0 };
    return { type: lb === ub ? glpk.GLP_FX : glpk.GLP_DB, lb, ub };
  };
  const names = Array.from(problem.cost, (_, j) => `x${j}`);
  const lp = {
    name: "model",
    objective: {
      direction: glpk.GLP_MIN,
      name: "cost",
      vars: names.map((name, j) => ({ name, coef: problem.cost[j] })),
    },
    subjectTo: Array.from(problem.rowLower, (lower, row) => ({
      name: `r${row}`,
      vars: entriesOf(problem.rows, row).map(([j, coef]) => ({ name: names[j], coef })),
      bnds: bounds(lower, problem.rowUpper[row]),
    })),
    bounds: names.map((name, j) => ({ name, ...bounds(problem.lower[j], problem.upper[j]) })),
    generals: names.filter((_, j) => problem.isInteger[j]),
  };
  return ({ seconds }) => {
    const { result } = glpk.solve(lp, { tmlim: seconds, msglev: glpk.GLP_MSG_OFF });
    return [glpk.GLP_OPT, glpk.GLP_FEAS].includes(result.status) ? names.map((name) => result.vars[name]) : undefined;
  };
});
