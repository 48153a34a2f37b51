// Frees a region of the constraint graph.
import { distances, freeing, integersOf, type Neighborhood } from "./freeing.js";

export const region: Neighborhood = {
  name: "region",
  isReady: () => true,
  bounds(context, incumbent, share) {
    const integers = integersOf(context.problem);
    const distance = distances(context, incumbent, share * integers.length);
    return freeing(context, incumbent, integers, share, (j) => distance[j]);
  },
};
