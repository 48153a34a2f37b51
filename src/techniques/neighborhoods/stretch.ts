// Frees a run of columns or rows. Modellers number them by period, machine or item, so a run is a meaningful part.
import { freeing, integersOf, type Neighborhood } from "./freeing.js";

export const stretch: Neighborhood = {
  name: "stretch",
  isReady: () => true,
  bounds(context, incumbent, share) {
    const { random, problem } = context;
    const integers = integersOf(context.problem);
    const { rows, rowCount } = problem;
    const rank = new Float64Array(incumbent.length).fill(2);
    const first = random.below(rowCount);
    if (random.float() < 0.5) {
      const centre = integers[random.below(integers.length)];
      return freeing(context, incumbent, integers, share, (j) => Math.abs(j - centre));
    }
    for (let step = rowCount - 1; step >= 0; step--) {
      const row = (first + step) % rowCount;
      if (rows.start[row + 1] - rows.start[row] > (share * integers.length) / 2) continue;
      for (let k = rows.start[row]; k < rows.start[row + 1]; k++) rank[rows.index[k]] = step / rowCount;
    }
    return freeing(context, incumbent, integers, share, (j) => rank[j]);
  },
};
