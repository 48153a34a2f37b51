/** Enough of a file's start to tell its encoding and its packing. */
export const HEAD_BYTES = 8;

const UNREADABLE: readonly (readonly [signature: string, advice: string])[] = [
  ["BZh", "a bzip2 (.bz2) file; unpack it first with bunzip2"],
  ["\xfd7zXZ", "an xz (.xz) file; unpack it first with unxz"],
  ["PK\x03\x04", "a zip (.zip) archive; unpack it first with unzip"],
  ["PK\x05\x06", "an empty zip (.zip) archive"],
  ["\x28\xb5\x2f\xfd", "a Zstandard (.zst) file; unpack it first with unzstd"],
  ["7z\xbc\xaf", "a 7-Zip (.7z) archive; unpack it first"],
  ["\xff\xfe\0\0", "UTF-32 text; save it as UTF-8"],
  ["\0\0\xfe\xff", "UTF-32 text; save it as UTF-8"],
];

export function isGzip(head: Uint8Array): boolean {
  return head[0] === 0x1f && head[1] === 0x8b;
}

/** Why a file that starts with these bytes cannot be read as text, if its signature tells. */
export function unreadableReason(head: Uint8Array): string | undefined {
  const start = String.fromCharCode(...head.subarray(0, HEAD_BYTES));
  const match = UNREADABLE.find(([signature]) => start.startsWith(signature));
  return match && `this is ${match[1]}`;
}
