// Reads a model once, solves it with four seeds at the same time, and goes on from the best of the four.
import { readModel, solve } from "local-mip";

const model = await readModel(new URL("models/bakery.lp", import.meta.url));
const sign = model.summary().sense === "maximize" ? -1 : 1;

// On one thread with a step limit, a seed always gives the same result.
const options = { engine: "classic", threads: 1, stepLimit: 500 };
const seeds = [1, 2, 3, 4];
const results = await Promise.all(seeds.map((randomSeed) => solve(model, { ...options, randomSeed })));
for (const [k, result] of results.entries()) console.log(`Seed ${seeds[k]}: ${result.objective ?? "no solution"}`);

const [best] = results.filter((result) => result.hasSolution).sort((a, b) => sign * (a.objective - b.objective));
const polished = await solve(model, { ...options, stepLimit: 4000, warmStart: best });
console.log(`From the best of them: ${polished.objective}`);
