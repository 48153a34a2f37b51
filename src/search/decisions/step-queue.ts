/** The steps that wait to be derived, as a binary heap: the earliest comes out first, and none is in twice. */
export class StepQueue {
  size = 0;
  private readonly heap: Int32Array;
  private readonly isWaiting: Uint8Array;

  constructor(stepCount: number) {
    this.heap = new Int32Array(stepCount);
    this.isWaiting = new Uint8Array(stepCount);
  }

  add(step: number): void {
    if (this.isWaiting[step]) return;
    this.isWaiting[step] = 1;
    const { heap } = this;
    let hole = this.size++;
    for (; hole > 0 && heap[(hole - 1) >> 1] > step; hole = (hole - 1) >> 1) heap[hole] = heap[(hole - 1) >> 1];
    heap[hole] = step;
  }

  takeFirst(): number {
    const { heap } = this;
    const first = heap[0];
    const last = heap[--this.size];
    let hole = 0;
    for (let child = 1; child < this.size; child = 2 * hole + 1) {
      if (child + 1 < this.size && heap[child + 1] < heap[child]) child++;
      if (heap[child] >= last) break;
      heap[hole] = heap[child];
      hole = child;
    }
    heap[hole] = last;
    this.isWaiting[first] = 0;
    return first;
  }
}
