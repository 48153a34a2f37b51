// Arrays that workers read without copying. Where SharedArrayBuffer is missing (a page without
// cross-origin isolation) they are plain arrays, which postMessage copies.

function allocate(bytes: number): ArrayBufferLike {
  return typeof SharedArrayBuffer === "undefined" ? new ArrayBuffer(bytes) : new SharedArrayBuffer(bytes);
}

export const sharedFloat64 = (length: number): Float64Array => new Float64Array(allocate(8 * length));
export const sharedInt32 = (length: number): Int32Array => new Int32Array(allocate(4 * length));
export const sharedUint8 = (length: number): Uint8Array => new Uint8Array(allocate(length));
