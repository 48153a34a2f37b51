// The kernels as WebAssembly. The package's build puts them in this file's place; without it, they run as JavaScript.
import type { Heap, KernelExports, Twin } from "./heap.js";

export interface TwinMaker {
  create(...parameters: unknown[]): Twin;
}

interface CompiledKernels {
  /** A character for each byte, which gzips smaller than base 64. */
  readonly binary: string;
  /** The classes that stand in for the kernels, in the order of their table. */
  bind(exports: KernelExports, heap: Heap, base: typeof Twin): TwinMaker[];
}

export default undefined as CompiledKernels | undefined;
