/** The optimum by HiGHS without its presolve, whose objective is Infinity if infeasible; undefined if it finds neither. */
export function optimumByHighs(highs, problem) {
  if (problem.variableCount === 0) return { objective: problem.offset, values: new Float64Array(0) };
  const shape = { numCols: problem.variableCount, numRows: problem.rowCount };
  const { cost, lower, upper, rowLower, rowUpper, columns } = problem;
  const matrix = { ...shape, format: "csc", starts: columns.start, indices: columns.index, values: columns.value };
  const integrality = Int32Array.from(problem.isInteger);
  const data = { ...shape, colCost: cost, colLower: lower, colUpper: upper, rowLower, rowUpper, integrality, matrix };
  return highs.withModel(data, (model) => {
    const limits = { mip_rel_gap: 0, mip_max_nodes: 2000, mip_heuristic_run_feasibility_jump: false };
    model.options.set({ output_flag: false, presolve: "off", ...limits });
    const { modelStatus } = model.run();
    if (modelStatus === highs.constants.modelStatus.infeasible) return { objective: Infinity };
    if (modelStatus !== highs.constants.modelStatus.optimal) return undefined;
    return { objective: model.getObjectiveValue() + problem.offset, values: model.getSolution().colValue };
  });
}
