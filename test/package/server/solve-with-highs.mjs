import { configureWorkers, Model, solve, sum } from "local-mip";

/** Splits 50 items evenly on six scales. The fixed cost makes the gap look nearly closed, so HiGHS is called early. */
function marketSplit() {
  let state = 1;
  const draw = () => {
    state = (state * 48271) % 2147483647;
    return state % 1000;
  };
  const model = new Model();
  const isLeft = model.binaries("left", [50]);
  model.reals("fixed", [1], { lower: 1, upper: 1, cost: 1e6 });
  for (const [over, under] of model.reals("miss", [6, 2], { cost: 1 })) {
    const weights = isLeft.map(draw);
    const load = sum(isLeft, (item, k) => item.times(weights[k]));
    model.constrain(load.minus(over).plus(under), "=", Math.floor(weights.reduce((a, b) => a + b) / 2));
  }
  return model;
}

const controller = new AbortController();
let hasHighsAnswered = false;
process.on("worker", (worker) =>
  worker.on("message", ({ kind, answer }) => {
    if (kind !== "lpAnswer" || answer.status === "failed") return;
    hasHighsAnswered = true;
    controller.abort();
  }),
);

/** Goes on until a worker has run HiGHS, or until there is both a warning and a solution. */
export async function solveWithHighs() {
  configureWorkers({ budget: 2 });
  let hasWarned = false;
  const { hasSolution, warnings, statistics } = await solve(marketSplit(), {
    timeLimit: 60,
    signal: controller.signal,
    onWarning: () => {
      hasWarned = true;
    },
    onProgress: ({ objective }) => hasWarned && objective !== undefined && controller.abort(),
  });
  return { hasSolution, hasHighsAnswered, warnings, engine: statistics.engine, threads: statistics.threads };
}
