/** A model of npm `highs` that holds this problem, and prints nothing. */
export function toHighsModel(highs, problem) {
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
  return model;
}
