/** The numbers below `limit` that pass the test, in order. */
export function indicesWhere(limit: number, test: (index: number) => boolean): Int32Array {
  const indices = new Int32Array(limit);
  let count = 0;
  for (let index = 0; index < limit; index++) if (test(index)) indices[count++] = index;
  return indices.slice(0, count);
}
