import { defineConfig } from "vitest/config";

export default defineConfig({
  test: {
    include: ["test/**/*.test.{js,ts}"],
    testTimeout: 60_000,
    maxWorkers: 2,
    // The built package starts workers by URL, so Node must load it untransformed.
    server: { deps: { external: [/\/dist\//] } },
  },
});
