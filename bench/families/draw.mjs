/** `count` different whole numbers below `limit`, in random order. */
export function drawDistinct(random, count, limit) {
  const drawn = new Set();
  while (drawn.size < count) drawn.add(random.below(limit));
  return [...drawn];
}
