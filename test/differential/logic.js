// Logic by its definition: a model that has some is the union of plain models, one for each way to decide it.
//
// A variable may have `isSemi`, a row an `indicator: { variable, value }`, and the model `sets: [{ type, members }]`.

export const hasLogic = ({ variables, rows, sets = [] }) =>
  sets.length > 0 || variables.some(({ isSemi }) => isSemi) || rows.some(({ indicator }) => indicator);

function held(model, j, value) {
  const { lower, upper } = model.variables[j];
  const variable = { ...model.variables[j], lower: Math.max(lower, value), upper: Math.min(upper, value) };
  return { ...model, variables: model.variables.with(j, variable) };
}

function decideSemi(model, j) {
  const inRange = { ...model.variables[j], isSemi: false };
  // Whole numbers from 1 up adjoin 0, so a ray may lead from one to the others.
  const adjoinsZero = inRange.isInteger && (inRange.lower === 1 || inRange.upper === -1);
  const nearZero = adjoinsZero
    ? { lower: Math.min(inRange.lower, 0), upper: Math.max(inRange.upper, 0) }
    : { lower: 0, upper: 0 };
  return [inRange, { ...inRange, ...nearZero }].map((one) => ({
    ...model,
    variables: model.variables.with(j, one),
  }));
}

/** A row that is switched off stays, free, so that rows keep their numbers. */
function decideIndicator(model, j) {
  return [0, 1].map((value) => {
    const rows = model.rows.map((row) => {
      if (row.indicator?.variable !== j) return row;
      return {
        ...row,
        indicator: undefined,
        ...(row.indicator.value !== value && { lower: -Infinity, upper: Infinity }),
      };
    });
    return held({ ...model, rows }, j, value);
  });
}

function decideSet({ sets: [{ type, members }, ...sets], ...model }) {
  return Array.from({ length: Math.max(1, members.length - type + 1) }, (_, first) =>
    members.toSpliced(first, type).reduce((piece, j) => held(piece, j, 0), { ...model, sets }),
  );
}

/** The plain models whose solutions together are this one's. */
export function piecesOf(model) {
  if (!hasLogic(model)) return [model];
  const semi = model.variables.findIndex(({ isSemi }) => isSemi);
  const indicator = model.rows.find((row) => row.indicator)?.indicator;
  const choices =
    semi >= 0 ? decideSemi(model, semi) : indicator ? decideIndicator(model, indicator.variable) : decideSet(model);
  return choices.flatMap(piecesOf).filter(({ variables }) => variables.every(({ lower, upper }) => lower <= upper));
}

/** Those whose bounds hold these values exactly. A plain model is its own, whatever the values. */
export function piecesAt(model, values) {
  if (!hasLogic(model)) return [model];
  const holds = ({ lower, upper }, j) => lower <= values[j] && values[j] <= upper;
  return piecesOf(model).filter(({ variables }) => variables.every(holds));
}
