import type { Problem } from "./problem.js";

/** Remembers what `compute` gives for each problem, which is safe because a problem never changes. */
export function perProblem<Fact>(compute: (problem: Problem) => Fact): (problem: Problem) => Fact {
  const known = new WeakMap<Problem, Fact>();
  return (problem) => {
    const fact = known.get(problem) ?? compute(problem);
    known.set(problem, fact);
    return fact;
  };
}
