/** A whole number of 32 bits. It matters in [kernels](../../docs/kernels.md), where any other `number` is a double. */
export type Int = number;
