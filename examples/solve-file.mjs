// Solves an MPS or LP file and shows each improvement. Ctrl-C stops with the best so far.
//   node examples/solve-file.mjs [model] [seconds]
import { readModel, solve } from "local-mip";

const [file = new URL("models/bakery.lp", import.meta.url), seconds = 2] = process.argv.slice(2);
const model = await readModel(file, { onWarning: console.warn });
const { variables, rows, nonzeros } = model.summary();
console.log(`${variables} variables, ${rows} rows, ${nonzeros} nonzeros`);

const stop = new AbortController();
process.once("SIGINT", () => stop.abort());
const result = await solve(model, {
  timeLimit: Number(seconds),
  signal: stop.signal,
  onIncumbent: (found) => console.log(`${found.seconds.toFixed(2)} s: ${found.objective} by ${found.technique}`),
});

console.log(`Status ${result.status}, stopped by ${result.stopReason}`);
if (result.hasSolution) console.log(result.toSol());
for (const { name, amount } of result.violatedRows.slice(0, 5)) console.log(`${name} is violated by ${amount}`);
