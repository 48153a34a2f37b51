// Compression and hashing. Their modules load on first use, so that a program which uses no queue does not wait for them.

/** Higher levels take several times as long on a model's arrays, and save little. */
const FASTEST = 1;

export async function compress(bytes: Buffer): Promise<Buffer> {
  const { deflate } = await import("node:zlib");
  return new Promise((resolve, reject) =>
    deflate(bytes, { level: FASTEST }, (error, packed) => (error ? reject(error) : resolve(packed))),
  );
}

/** Rejects with the code ERR_BUFFER_TOO_LARGE as soon as the result passes `mostBytes`. */
export async function expand(packed: Buffer, mostBytes: number): Promise<Buffer> {
  const { inflate } = await import("node:zlib");
  const options = { maxOutputLength: Math.max(1, Math.floor(mostBytes)) };
  return new Promise((resolve, reject) =>
    inflate(packed, options, (error, bytes) => (error ? reject(error) : resolve(bytes))),
  );
}

export async function hashOf(bytes: Buffer): Promise<string> {
  return Buffer.from(await crypto.subtle.digest("SHA-256", bytes as BufferSource)).toString("hex");
}
