// Fixes only integers that are in use, and leaves it to propagation to fix the unused ones that they exclude.
// In assignment-like models this frees a few items with all their alternatives.
import { distances, freeing, integersOf, type Neighborhood } from "./freeing.js";

export const support: Neighborhood = {
  name: "support",
  isReady: () => true,
  bounds(context, incumbent, share) {
    const { random, problem } = context;
    const integers = integersOf(context.problem);
    const inUse = integers.filter((j) => incumbent[j] !== problem.lower[j]);
    const distance =
      random.float() < 0.7 ? distances(context, incumbent, Math.min(1, 2 * share) * integers.length) : undefined;
    return freeing(context, incumbent, inUse, share, (j) => distance?.[j] ?? 0);
  },
};
