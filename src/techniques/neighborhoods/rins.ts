// Relaxation-induced neighbourhoods: free where the relaxation and the incumbent disagree.
import { drawFractional } from "../shared/points.js";
import { disagreeing, type Neighborhood } from "./freeing.js";

export const rins: Neighborhood = {
  name: "rins",
  isReady: (context) => context.relaxation !== undefined,
  bounds(context, incumbent, share) {
    const values = drawFractional(context) ?? incumbent;
    const reducedCosts = context.relaxation?.reducedCosts;
    return disagreeing(context, incumbent, share, (j) => Math.abs(values[j] - incumbent[j]) > 0.02, reducedCosts);
  },
};
