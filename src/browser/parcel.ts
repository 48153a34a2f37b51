// postMessage copies a typed array in one go on each side, which freezes a page when a model is large and memory
// cannot be shared. A parcel holds its own copies of the large arrays, filled a slice at a time and then transferred.

const LARGE_BYTES = 1 << 18;
const SLICE_BYTES = 1 << 21;

type ViewConstructor = new (buffer: ArrayBuffer) => ArrayBufferView;

export class Parcel {
  /** Fit to post once `fill` has returned true. */
  readonly message: unknown;
  readonly transfer: ArrayBuffer[] = [];
  private readonly unfilled: { from: Uint8Array; to: Uint8Array }[] = [];

  constructor(message: unknown) {
    this.message = this.withCopies(message);
  }

  /** Copies one slice, and tells whether the parcel is now complete. */
  fill(): boolean {
    const slice = this.unfilled.pop();
    slice?.to.set(slice.from);
    return this.unfilled.length === 0;
  }

  private withCopies(value: unknown): unknown {
    if (ArrayBuffer.isView(value)) {
      return value.buffer instanceof ArrayBuffer && value.buffer.byteLength >= LARGE_BYTES ? this.copyOf(value) : value;
    }
    if (typeof value !== "object" || value === null || Object.getPrototypeOf(value) !== Object.prototype) return value;
    return Object.fromEntries(Object.entries(value).map(([key, field]) => [key, this.withCopies(field)]));
  }

  private copyOf(view: ArrayBufferView): ArrayBufferView {
    const from = new Uint8Array(view.buffer, view.byteOffset, view.byteLength);
    const to = new Uint8Array(view.byteLength);
    for (let at = 0; at < from.length; at += SLICE_BYTES) {
      this.unfilled.push({ from: from.subarray(at, at + SLICE_BYTES), to: to.subarray(at, at + SLICE_BYTES) });
    }
    this.transfer.push(to.buffer);
    return new (view.constructor as ViewConstructor)(to.buffer);
  }
}
