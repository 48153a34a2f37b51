import { defineConfig } from "vitest/config";
import { compiledKernelsInTests } from "./scripts/kernels/compile.mjs";

export default defineConfig({
  plugins: [compiledKernelsInTests],
  test: {
    include: ["test/**/*.test.{js,ts}"],
    testTimeout: 60_000,
    maxWorkers: 2,
    // The built package starts workers by URL, so Node must load it untransformed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
