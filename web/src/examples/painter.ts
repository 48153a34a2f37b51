/** Shows a solution, or the empty picture. */
export type Painter = (values: Float64Array | undefined) => void;
