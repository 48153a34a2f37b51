import loadHighs from "highs";
import { runPeer } from "./peer.mjs";

await runPeer(async (problem) => {
  const highs = await loadHighs();
  const shape = { numCols: problem.variableCount, numRows: problem.rowCount };
  const { start: starts, index: indices, value: values } = problem.columns;
  const model = highs.createModel();
  model.options.set({ output_flag: false });
  model.passModel({
    ...shape,
    matrix: { ...shape, format: "csc", starts, indices, values },
    integrality: Int32Array.from(problem.isInteger),
    rowLower: problem.rowLower,
    rowUpper: problem.rowUpper,
    colLower: problem.lower,
    colUpper: problem.upper,
    colCost: problem.cost,
    offset: problem.offset,
  });
  return ({ seconds, seed, improved }) => {
    const { callbackType, solutionStatus } = highs.constants;
    model.options.set({ time_limit: seconds, random_seed: seed });
    model.run({ [callbackType.mipImprovingSolution]: ({ data }) => improved(data.mip_solution) });
    const isFeasible = model.info.get("primal_solution_status") === solutionStatus.feasible;
    return isFeasible ? model.getSolution().colValue : undefined;
  };
});
