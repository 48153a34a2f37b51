// Narrows an infeasible model to a few parts that conflict. A part is dropped only when a run has proved that the rest
// is still infeasible, so whenever time ends, what is left is a true conflict.
import { ConfirmedLp } from "../../lp/confirmed-lp.js";
import { findViolations } from "../../model/check.js";
import { isDomain, type Part, Parts } from "./parts.js";
import type { Plan, Session } from "./session.js";
import type { Conflict } from "./types.js";

/** Of what is left of the limits: for the LP, and for one test in each pass. A pass takes up what the last left open. */
const LP_SHARE = 0.3;
const TEST_SHARES = [1 / 12, 1 / 3, 1];
/** A multiplier this small beside the largest is round-off. */
const NEGLIGIBLE = 1e-11;

type Verdict = "infeasible" | "feasible" | "unknown";

export class ConflictSearch {
  private readonly parts: Parts;
  private kept: Part[];
  /** Parts without which the rest was shown to have a solution. */
  private readonly needed = new Set<Part>();

  /** `nearest` is the least violated point known. */
  constructor(
    private readonly session: Session,
    private readonly nearest: Float64Array,
  ) {
    this.parts = new Parts(session.model);
    this.kept = this.parts.withoutIdleBounds(this.parts.all);
  }

  /** For a model that has not been proved infeasible yet. */
  *isInfeasible(): Plan<boolean> {
    return (yield* this.test(this.kept, 0.5)) === "infeasible";
  }

  /** The model must have been proved infeasible. */
  *run(): Plan<Conflict> {
    const { session } = this;
    const suspects = session.stopReason() ? undefined : yield* this.refutedByLp();
    const isNarrowed = suspects !== undefined && (yield* this.test(suspects, TEST_SHARES[1])) === "infeasible";
    if (isNarrowed) this.kept = suspects;
    for (const [pass, share] of TEST_SHARES.entries()) {
      if (session.stopReason()) break;
      // A certificate from a basis has little to spare, so its parts are tried one by one.
      yield* this.dropWhatCanGo(share, isNarrowed || pass > 0 ? 1 : Infinity);
    }
    const isIrreducible = this.kept.every((part) => this.needed.has(part));
    return this.parts.describe(this.kept, isIrreducible);
  }

  /** Tries whole stretches of the parts at once: twice as many after a success, and half as many after a failure. */
  private *dropWhatCanGo(share: number, firstCount: number): Plan<void> {
    let open = this.leastSuspectFirst().filter((part) => !this.needed.has(part));
    let count = Math.min(firstCount, Math.ceil(open.length / 2));
    while (open.length > 0 && !this.session.stopReason()) {
      const dropped = new Set(open.slice(0, count));
      const rest = this.parts.withoutIdleBounds(this.kept.filter((part) => !dropped.has(part)));
      const verdict = yield* this.test(rest, share);
      if (verdict === "infeasible") {
        const remaining = new Set(rest);
        this.kept = rest;
        open = open.filter((part) => remaining.has(part));
        count = Math.min(2 * count, Math.ceil(open.length / 2));
      } else if (count > 1) count = Math.floor(count / 2);
      else {
        if (verdict === "feasible") this.needed.add(open[0]);
        open.shift();
      }
    }
  }

  private *test(parts: readonly Part[], share: number): Plan<Verdict> {
    const { session, nearest } = this;
    const { problem, columnOf } = this.parts.subproblem(parts);
    const warmStart = Float64Array.from(columnOf.keys(), (j) => nearest[j]);
    const deadline = session.portion(share);
    const { status, objective } = yield* session.run({ problem, deadline, warmStart, target: 0, isInquiry: true });
    return status === "infeasible" ? status : objective === undefined ? "unknown" : "feasible";
  }

  /** The parts that a Farkas certificate of the linear relaxation uses, if that has no solution. Only a suggestion. */
  private *refutedByLp(): Plan<Part[] | undefined> {
    const { session } = this;
    const linear = this.kept.filter(({ rule }) => !rule || rule.kind === "helper");
    const { problem, columnOf, rowOf } = this.parts.subproblem(linear);
    const crosses = (lower: Float64Array, upper: Float64Array): boolean => lower.some((side, k) => side > upper[k]);
    if (problem.logic || crosses(problem.lower, problem.upper) || crosses(problem.rowLower, problem.rowUpper)) return;
    const deadline = session.portion(LP_SHARE);
    const lp = new ConfirmedLp(problem);
    const solving = lp.solve(problem, Infinity);
    let slice = solving.next();
    for (; !slice.done && !session.stopReason(deadline); slice = solving.next()) yield* session.pause();
    if (slice.value !== "infeasible") return;
    const { duals, certificate } = lp;
    const least = NEGLIGIBLE * duals.reduce((most, dual) => Math.max(most, Math.abs(dual)), 0);
    const isUsed = ({ side, rows, domains }: Part): boolean =>
      [
        ...rows.map((row) => duals[rowOf.get(row) as number]),
        ...domains.map((j) => certificate.reducedCosts[columnOf.get(j) as number]),
      ].some((factor) => (side !== "upper" && factor > least) || (side !== "lower" && factor < -least));
    return linear.filter(isUsed);
  }

  /**
   * Every conflict has a row that the least violated point breaks, and a small one lies near that row. Bounds come
   * last: they cost the reader little, and integers without them are hard to refute.
   */
  private leastSuspectFirst(): Part[] {
    const { kept, parts, session } = this;
    const violations = findViolations(session.model.problem, this.nearest, session.tolerance);
    const broken = new Set(violations.flatMap(({ kind, index }) => (kind === "row" ? [index] : [])));
    const partsAt = new Map<number, Part[]>();
    for (const part of kept) {
      for (const j of parts.variablesOf(part)) partsAt.get(j)?.push(part) ?? partsAt.set(j, [part]);
    }
    // A breadth-first search: a Set's iterator reaches what is added to it on the way.
    const byDistance = new Set(kept.filter(({ rows }) => rows.some((row) => broken.has(row))).slice(0, 1));
    for (const part of byDistance) {
      for (const j of parts.variablesOf(part)) {
        for (const neighbour of partsAt.get(j) ?? []) byDistance.add(neighbour);
        partsAt.delete(j);
      }
    }
    const unreached = kept.filter((part) => !isDomain(part) && !byDistance.has(part));
    return [...unreached, ...[...byDistance].reverse(), ...kept.filter(isDomain)];
  }
}
