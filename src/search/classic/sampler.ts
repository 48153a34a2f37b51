import type { Random } from "../random.js";

/** Swaps a uniform pick from `pool[slot..]` into `pool[slot]`. Called with slots 0, 1, 2 it never repeats a pick. */
export function drawInto(pool: Int32Array, slot: number, random: Random): number {
  const from = slot + random.below(pool.length - slot);
  const drawn = pool[from];
  pool[from] = pool[slot];
  pool[slot] = drawn;
  return drawn;
}

/** Draws positions without repeats and hands them back in order, so that a sample reads memory front to back. */
export class Sampler {
  /** After `draw`, its first entries are the sample. */
  readonly drawn: Int32Array;
  private readonly marks: Int32Array;

  constructor(
    private readonly random: Random,
    largestTotal: number,
  ) {
    this.drawn = new Int32Array(largestTotal);
    this.marks = new Int32Array((largestTotal + 31) >> 5);
  }

  /** Draws a uniform sample of `count` positions below `total`. */
  readonly draw = (count: number, total: number): void => {
    const wordCount = (total + 31) >> 5;
    const { marks, drawn } = this;
    // A xorshift generator held in a register, seeded anew for each sample, is several times faster than `random`.
    let bits = (this.random.float() * 2 ** 32) | 0 || 1;
    const scale = total / 2 ** 32;
    for (let marked = 0; marked < count; ) {
      bits ^= bits << 13;
      bits ^= bits >>> 17;
      bits ^= bits << 5;
      const position = ((bits >>> 0) * scale) | 0;
      const word = marks[position >> 5];
      marked += ~(word >> position) & 1;
      marks[position >> 5] = word | (1 << position);
    }
    let next = 0;
    for (let w = 0; w < wordCount; w++) {
      for (let word = marks[w]; word !== 0; word &= (word - 1) | 0) {
        drawn[next++] = 32 * w + 31 - Math.clz32(word & ~(word - 1));
      }
      marks[w] = 0;
    }
  };
}
