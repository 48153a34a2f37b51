// The arithmetic of fair shares: how many lanes each solve gets, and how much of its worker's time each lane gets.

/** A lane keeps at least this weight, against 1 for the heaviest: its solve may depend on it, as for presolve. */
const LEAST_WEIGHT = 1 / 8;
const FITTING_ROUNDS = 8;

/**
 * Shares `capacity` workers evenly, giving no solve more than it wants or less than one lane. While the solves are no
 * more than the workers each gets two, if need be in turns: the two have different roles, and it can use a worker that
 * falls free at once.
 */
export function laneCounts(wanted: readonly number[], capacity: number): number[] {
  const counts = wanted.map((most) => Math.min(most, wanted.length <= capacity ? 2 : 1));
  let free = capacity - counts.reduce((sum, count) => sum + count, 0);
  for (let level = 2; free > 0 && wanted.some((most) => most >= level); level++) {
    wanted.forEach((most, k) => {
      if (free <= 0 || most < level || counts[k] >= level) return;
      counts[k]++;
      free--;
    });
  }
  return counts;
}

/** For solves given by the workers of their lanes: each one's weight, and the cores that it gets with that weight. */
export function fairWeights<Worker>(solves: readonly (readonly Worker[])[]): { weights: number[]; cores: number[] } {
  let weights = solves.map(() => 1);
  for (let round = 0; ; round++) {
    const totals = new Map<Worker, number>();
    solves.forEach((workers, k) => {
      for (const worker of workers) totals.set(worker, (totals.get(worker) ?? 0) + weights[k]);
    });
    const cores = solves.map((workers, k) =>
      workers.reduce((sum, worker) => sum + weights[k] / (totals.get(worker) as number), 0),
    );
    if (round === FITTING_ROUNDS) return { weights, cores };
    const fitted = weights.map((weight, k) => weight / (cores[k] || 1));
    // Weights only matter within a worker, so each is scaled against the heaviest that it meets.
    const heaviest = new Map<Worker, number>();
    solves.forEach((workers, k) => {
      for (const worker of workers) heaviest.set(worker, Math.max(heaviest.get(worker) ?? 0, fitted[k]));
    });
    weights = solves.map((workers, k) => {
      const scale = Math.max(fitted[k], ...workers.map((worker) => heaviest.get(worker) as number));
      return Math.max(LEAST_WEIGHT, fitted[k] / scale);
    });
  }
}
