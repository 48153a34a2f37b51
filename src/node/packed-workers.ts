// The workers' programs as data, for a bundle that has left the package's files behind. The package's build puts
// dist/packed-workers.cjs in this file's place. Other builds ship the files, and pack nothing.
import type { WorkerKind } from "../solver/platform.js";

interface PackedWorkers {
  /** CommonJS that needs no other file. */
  readonly scripts: Readonly<Record<WorkerKind, string>>;
  /** HiGHS's WebAssembly, gzipped, in base 64. */
  readonly wasm: string;
}

export default undefined as PackedWorkers | undefined;
