import type { Int } from "../model/int.js";

/** A seeded generator: xoshiro128** (Blackman and Vigna), with its state drawn from the seed by SplitMix32. */
export class Random {
  // A typed array, because V8 boxes 32-bit integers kept in fields where small integers have 31 bits.
  /** @internal */
  readonly state = new Int32Array(4);

  constructor(seed: number) {
    let counter = seed | 0;
    for (let k = 0; k < 4; k++) {
      counter = (counter + 0x9e3779b9) | 0;
      let mixed = Math.imul(counter ^ (counter >>> 16), 0x21f0aaad);
      mixed = Math.imul(mixed ^ (mixed >>> 15), 0x735a2d97);
      this.state[k] = mixed ^ (mixed >>> 15);
    }
  }

  /** Uniform in [0, 1). */
  float(): number {
    const state = this.state;
    const second = state[1];
    const scaled = Math.imul(second, 5);
    const result = Math.imul((scaled << 7) | (scaled >>> 25), 9);
    const third = state[2] ^ state[0];
    const fourth = state[3] ^ second;
    state[0] ^= fourth;
    state[1] = second ^ third;
    state[2] = third ^ (second << 9);
    state[3] = (fourth << 11) | (fourth >>> 21);
    return (result >>> 0) / 4294967296;
  }

  /** A uniform whole number from 0 up to, and not including, `limit` (at most 2^31). */
  below(limit: number): Int {
    return (this.float() * limit) | 0;
  }
}
