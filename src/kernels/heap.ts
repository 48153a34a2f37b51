// The memory of a thread's compiled kernels: what JavaScript sends into it, sees of it, and keeps alive in it.

export interface KernelExports {
  readonly memory: WebAssembly.Memory;
  allocate(bytes: number): number;
  bytesSinceCollection(): number;
  collect(): void;
  pin(address: number): void;
  unpin(address: number): void;
}

type Numbers = Float64Array | Float32Array | Int32Array | Int8Array | Uint8Array;

interface NumbersKind {
  new (buffer: ArrayBufferLike, byteOffset: number, length: number): Numbers;
  readonly BYTES_PER_ELEMENT: number;
}

/** Plain data, such as a problem, that was copied in once for all the kernels that were made from it. */
interface Shared {
  readonly record: object;
  readonly address: number;
  users: number;
}

/** A collection visits every object, such as a tree's nogoods, so it must not come often. */
const BYTES_BETWEEN_COLLECTIONS = 6e6;

/** What JavaScript holds in place of a kernel that lives in the heap. */
export class Twin {
  shared: readonly Shared[] = [];
  /** What making it took. */
  bytes = 0;

  constructor(public address: number) {}
}

export class Heap {
  private buffer: ArrayBufferLike;
  private sizes: Int32Array;
  private readonly viewed = new WeakMap<Numbers, number>();
  private readonly kept = new Map<number, Twin>();
  private readonly shared = new Map<object, Shared>();
  private justShared: Shared[] = [];
  /** Since the last collection, as of the last look. */
  private allocatedBytes = 0;
  private releasedBytes = 0;

  constructor(private readonly exports: KernelExports) {
    this.buffer = exports.memory.buffer;
    this.sizes = new Int32Array(this.buffer);
  }

  /** The most that has been in use at once, roughly. It never shrinks. */
  get bytes(): number {
    return this.exports.memory.buffer.byteLength;
  }

  get kernelCount(): number {
    return this.kept.size;
  }

  /** The array itself, good for as long as its kernel is. */
  view(kind: NumbersKind, address: number): Numbers {
    const array = this.arrayAt(kind, address);
    this.viewed.set(array, address);
    return array;
  }

  /** A kernel's own array goes as it is, and any other as a copy. */
  send(kind: NumbersKind, array: Numbers): number {
    const own = this.viewed.get(array);
    if (own !== undefined) return own;
    const address = this.exports.allocate(array.length * kind.BYTES_PER_ELEMENT);
    this.arrayAt(kind, address).set(array);
    return address;
  }

  receive(kind: NumbersKind, address: number, target?: Numbers): Numbers {
    if (!target) return this.arrayAt(kind, address).slice();
    if (this.viewed.get(target) !== address) target.set(this.arrayAt(kind, address));
    return target;
  }

  /** For the next kernel that is kept. The record must never change. */
  share(record: object, send: (record: object) => number): number {
    let shared = this.shared.get(record);
    if (!shared) {
      shared = { record, address: send(record), users: 0 };
      this.exports.pin(shared.address);
      this.shared.set(record, shared);
    }
    shared.users++;
    this.justShared.push(shared);
    return shared.address;
  }

  /** For a kernel that was just made. It stays until it is released, and then for as long as another uses it. */
  keep(kind: typeof Twin, address: number): Twin {
    const twin = new kind(address);
    twin.shared = this.justShared;
    twin.bytes = this.exports.bytesSinceCollection() - this.allocatedBytes;
    this.justShared = [];
    this.exports.pin(address);
    this.kept.set(address, twin);
    return twin;
  }

  /** For a kernel that is part of another. */
  twinAt(kind: typeof Twin, address: number): Twin {
    return this.kept.get(address) ?? new kind(address);
  }

  release(twin: Twin): void {
    if (!this.kept.delete(twin.address)) return;
    this.exports.unpin(twin.address);
    twin.address = 0;
    this.releasedBytes += twin.bytes;

    for (const shared of twin.shared) {
      if (--shared.users > 0) continue;
      this.exports.unpin(shared.address);
      this.shared.delete(shared.record);
    }
  }

  /** Only between calls: the collector knows nothing of arguments on their way. */
  collectIfDue(): void {
    this.allocatedBytes = this.exports.bytesSinceCollection();
    if (Math.max(this.allocatedBytes, this.releasedBytes) < BYTES_BETWEEN_COLLECTIONS) return;
    this.exports.collect();
    this.allocatedBytes = this.releasedBytes = 0;
  }

  private arrayAt(kind: NumbersKind, address: number): Numbers {
    const last = address >> 2;
    if (last > this.sizes.length || address + this.sizes[last - 1] > 4 * this.sizes.length) {
      this.buffer = this.exports.memory.buffer;
      this.sizes = new Int32Array(this.buffer);
    }
    return new kind(this.buffer, address, this.sizes[last - 1] / kind.BYTES_PER_ELEMENT);
  }
}
