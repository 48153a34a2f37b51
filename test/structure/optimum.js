import loadHighs from "highs";

const highs = await loadHighs();

/** By HiGHS, which shares nothing with the searches under test. */
export function optimumOf({
  variableCount,
  rowCount,
  columns,
  cost,
  offset,
  lower,
  upper,
  isInteger,
  rowLower,
  rowUpper,
}) {
  const shape = { numCols: variableCount, numRows: rowCount };
  const matrix = { ...shape, format: "csc", starts: columns.start, indices: columns.index, values: columns.value };
  const bounds = { colLower: lower, colUpper: upper, rowLower, rowUpper };
  return highs.withModel(
    { ...shape, ...bounds, matrix, colCost: cost, integrality: Int32Array.from(isInteger) },
    (model) => {
      model.options.set({ output_flag: false, mip_rel_gap: 0, mip_feasibility_tolerance: 1e-9 });
      if (model.run().modelStatus !== highs.constants.modelStatus.optimal) throw new Error("HiGHS found no optimum");
      return model.getObjectiveValue() + offset;
    },
  );
}
