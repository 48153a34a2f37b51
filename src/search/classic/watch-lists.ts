/** For each side, a linked list of the variables that watch it. A variable watches at most one side. */
export class WatchLists {
  /** Lists end in -1. */
  readonly first: Int32Array;
  readonly next: Int32Array;
  /** By variable; -1 for none. */
  readonly watched: Int32Array;
  private readonly previous: Int32Array;

  constructor(variableCount: number, sideCount: number) {
    this.first = new Int32Array(sideCount).fill(-1);
    this.next = new Int32Array(variableCount);
    this.previous = new Int32Array(variableCount);
    this.watched = new Int32Array(variableCount).fill(-1);
  }

  /** Side -1 stops the watch. */
  watch(j: number, side: number): void {
    const { first, next, previous, watched } = this;
    if (watched[j] === side) return;
    if (watched[j] >= 0) {
      if (previous[j] >= 0) next[previous[j]] = next[j];
      else first[watched[j]] = next[j];
      if (next[j] >= 0) previous[next[j]] = previous[j];
    }
    watched[j] = side;
    if (side < 0) return;
    previous[j] = -1;
    next[j] = first[side];
    if (next[j] >= 0) previous[next[j]] = j;
    first[side] = j;
  }
}
