import { defineConfig } from "vite";

export default defineConfig({
  // Relative paths, so that the build works from any folder of any static host.
  base: "./",
  // Optional: with these headers the threads share one copy of the model.
  server: { headers: { "Cross-Origin-Opener-Policy": "same-origin", "Cross-Origin-Embedder-Policy": "require-corp" } },
});
