// node bench/read-once.mjs local-mip|highs FILE: prints the time of one reading. Loading the reader does not count.
import { readFileSync } from "node:fs";

const [reader, path] = process.argv.slice(2);

if (reader === "highs") {
  const highs = await (await import("highs")).default();
  const began = performance.now();
  highs.createModel({ format: /\.lp$/i.test(path) ? "lp" : "mps", data: readFileSync(path) });
  console.log(JSON.stringify({ milliseconds: performance.now() - began }));
} else {
  const { readModel } = await import("../dist/index.js");
  const began = performance.now();
  const model = await readModel(path);
  const milliseconds = performance.now() - began;
  console.log(JSON.stringify({ milliseconds, nonzeros: model.summary().nonzeros }));
}
