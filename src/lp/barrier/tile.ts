import type { Int } from "../../model/int.js";

/** The side of a tile. */
export const TILE = 4;

/**
 * Fills `tile` by rows with the product of four rows of `left`, each `depth` long, and `depth` rows of `right`, each
 * four long. The kernels' prelude has the same sums in vector instructions.
 */
export function multiplyTile(
  left: Float64Array,
  leftAt: Int,
  right: Float64Array,
  rightAt: Int,
  depth: Int,
  tile: Float64Array,
): void {
  for (let row = 0; row < TILE; row++) {
    let [first, second, third, fourth] = [0, 0, 0, 0];
    for (let k = 0, at = rightAt; k < depth; k++, at += TILE) {
      const factor = left[leftAt + row * depth + k];
      first += factor * right[at];
      second += factor * right[at + 1];
      third += factor * right[at + 2];
      fourth += factor * right[at + 3];
    }
    tile[TILE * row] = first;
    tile[TILE * row + 1] = second;
    tile[TILE * row + 2] = third;
    tile[TILE * row + 3] = fourth;
  }
}
