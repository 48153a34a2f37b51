// Names as UTF-8 in one pool of bytes, found through an open-addressing hash. A reader looks a name up straight
// from its input buffer, so millions of names make no strings and nothing for the garbage collector to trace.
import { decodeBytes, encodeUtf8, isUtf8 } from "./encoding.js";
import { ModelError } from "./errors.js";
import type { Names } from "./frozen-model.js";
import { grown } from "./grow.js";

const MAX_POOL_BYTES = 2 ** 31 - 1;

export class NameTable implements Names {
  count = 0;
  private pool = new Uint8Array(256);
  /** Name `k` is the pool from `offsets[k]` up to `offsets[k + 1]`. */
  private offsets = new Int32Array(32);
  /** Pairs of a hash and an index plus one, so that a probe touches one cache line. At most half are in use. */
  private slots = new Int32Array(64);
  private scratch = new Uint8Array(64);

  nameAt(index: number): string {
    return decodeBytes(this.pool, this.offsets[index], this.offsets[index + 1]);
  }

  indexOf(name: string): number {
    return this.findString(name, false);
  }

  /** The index of the name, which is appended when it is new: `count` then grows. */
  intern(name: string): number {
    return this.findString(name, true);
  }

  /** The bytes are UTF-8 or Latin-1; both spellings of a name are the same name. */
  indexOfBytes(bytes: Uint8Array, start: number, end: number): number {
    return this.find(bytes, start, end, false);
  }

  internBytes(bytes: Uint8Array, start: number, end: number): number {
    return this.find(bytes, start, end, true);
  }

  /** Whether name `index` is exactly these bytes: cheaper than a lookup when the answer is usually yes. */
  matches(index: number, bytes: Uint8Array, start: number, end: number): boolean {
    const { pool, offsets } = this;
    let from = offsets[index];
    if (offsets[index + 1] - from !== end - start) return false;
    for (let at = start; at < end; at++) if (pool[from++] !== bytes[at]) return false;
    return true;
  }

  private findString(name: string, add: boolean): number {
    if (name.length > this.scratch.length) this.scratch = new Uint8Array(2 * name.length);
    const scratch = this.scratch;
    for (let at = 0; at < name.length; at++) {
      const code = name.charCodeAt(at);
      if (code >= 0x80) return this.findEncoded(name, add);
      scratch[at] = code;
    }
    return this.find(scratch, 0, name.length, add);
  }

  private findEncoded(name: string, add: boolean): number {
    const bytes = encodeUtf8(name);
    return this.find(bytes, 0, bytes.length, add);
  }

  private find(bytes: Uint8Array, start: number, end: number, add: boolean): number {
    let hash = 0x1c9dc5;
    let allBits = 0;
    for (let at = start; at < end; at++) {
      const byte = bytes[at];
      allBits |= byte;
      hash = Math.imul(hash ^ byte, 0x01000193);
    }
    if (allBits >= 0x80 && !isUtf8(bytes, start, end)) return this.findEncoded(decodeBytes(bytes, start, end), add);
    // 30 bits fit V8's small integers on every platform.
    hash = (hash ^ (hash >>> 15)) & 0x3fffffff;
    const slots = this.slots;
    const mask = slots.length - 1;
    let slot = (hash << 1) & mask;
    for (let entry = slots[slot + 1]; entry !== 0; entry = slots[slot + 1]) {
      if (slots[slot] === hash && this.matches(entry - 1, bytes, start, end)) return entry - 1;
      slot = (slot + 2) & mask;
    }
    if (!add) return -1;
    this.append(bytes, start, end);
    slots[slot] = hash;
    slots[slot + 1] = this.count;
    if (4 * this.count > slots.length) this.slots = rehashed(slots);
    return this.count - 1;
  }

  private append(bytes: Uint8Array, start: number, end: number): void {
    let to = this.offsets[this.count];
    const needed = to + end - start;
    if (needed > MAX_POOL_BYTES) throw new ModelError("the names take more than the limit of 2 GiB");
    if (needed > this.pool.length) this.pool = grown(this.pool, needed);
    if (this.count + 2 > this.offsets.length) this.offsets = grown(this.offsets, this.count + 2);
    const pool = this.pool;
    for (let at = start; at < end; at++) pool[to++] = bytes[at];
    this.offsets[++this.count] = to;
  }
}

function rehashed(old: Int32Array): Int32Array<ArrayBuffer> {
  const slots = new Int32Array(2 * old.length);
  const mask = slots.length - 1;
  for (let from = 0; from < old.length; from += 2) {
    if (old[from + 1] === 0) continue;
    let slot = (old[from] << 1) & mask;
    while (slots[slot + 1] !== 0) slot = (slot + 2) & mask;
    slots[slot] = old[from];
    slots[slot + 1] = old[from + 1];
  }
  return slots;
}
