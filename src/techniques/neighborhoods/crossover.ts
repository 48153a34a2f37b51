// Recombines the pool: frees where two other good solutions differ from the incumbent.
import { disagreeing, type Neighborhood } from "./freeing.js";

export const crossover: Neighborhood = {
  name: "crossover",
  isReady: (context) => context.pool.length >= 3,
  bounds(context, incumbent, share) {
    const { pool, random } = context;
    const [first, second] = [0, 1].map(() => pool[1 + random.below(pool.length - 1)].values);
    return disagreeing(context, incumbent, share, (j) => first[j] !== incumbent[j] || second[j] !== incumbent[j]);
  },
};
