// Solves many small models in a row, and prints what they left behind. It never calls process.exit.
import { getEventListeners } from "node:events";
import { setImmediate as nextTurn } from "node:timers/promises";
import { Model, solve } from "local-mip";

const workers = { started: 0, alive: 0 };
process.on("worker", (worker) => {
  workers.started++;
  workers.alive++;
  worker.on("exit", () => workers.alive--);
});

const { signal } = new AbortController();
const references = [];

async function solveOne(least) {
  const model = new Model();
  model.constrain(model.integers("x", [2], { cost: 1, upper: 1000 }), ">=", least);
  const result = await solve(model, { engine: "classic", threads: 1, stepLimit: 50, signal, onIncumbent() {} });
  references.push(new WeakRef(model), new WeakRef(result), new WeakRef(result.values));
  return result.hasSolution;
}

let solved = 0;
for (let k = 0; k < 1000; k++) if (await solveOne(k)) solved++;
await nextTurn();
globalThis.gc();
// The engine may still hold the very last solve in a register.
const retained = references.slice(0, -3).filter((reference) => reference.deref()).length;
console.log(JSON.stringify({ solved, workers, retained, listeners: getEventListeners(signal, "abort").length }));
