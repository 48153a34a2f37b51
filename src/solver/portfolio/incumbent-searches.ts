// The classic search and the rebuilding search as techniques. Both take up the incumbent when they fall behind.
import type { Task } from "../../lp/job.js";
import { ClassicSearch } from "../../search/classic/classic-search.js";
import { RebuildSearch } from "../../search/propagate/rebuild-search.js";
import { offerInterval } from "../lane.js";
import type { Arena } from "./arena.js";

interface Sliced {
  readonly work: number;
  readonly steps: number;
  run(workBudget: number, stepBudget: number): void;
}

/** Runs for at least `work`, pausing on the way. */
function* runFor(arena: Arena, search: Sliced, work: number): Task {
  for (const end = search.work + work; ; ) {
    const [workBefore, stepsBefore] = [search.work, search.steps];
    search.run(arena.slice, arena.meter.stepsLeft);
    arena.count(search.work - workBefore, search.steps - stepsBefore);
    if (search.work >= end || search.work === workBefore || arena.meter.stepsLeft <= 0) return;
    yield;
  }
}

export function* classicTechnique(arena: Arena): Task {
  const { problem, setup } = arena;
  const settings = { ...setup.settings, randomSeed: arena.random.below(2 ** 31 - 1), feasTolerance: arena.tolerance };
  const warmStart = setup.warmStart && arena.fromUser(setup.warmStart);
  const search = new ClassicSearch(problem, settings, { warmStart, hooks: setup.hooks });
  let followed = arena.best;
  let hasProgressed = false;
  if (followed && arena.holds(followed.values)) search.adopt(followed.values, followed.objective, true);
  const submit = (): void => {
    if (search.bestObjective < arena.objective) arena.submit(search.bestValues(), "classic");
  };
  arena.heldBack.set("classic", submit);
  while (!search.proof) {
    const { best } = arena;
    if (best && best !== followed && best.objective < search.bestObjective && !hasProgressed) {
      followed = best;
      if (arena.holds(best.values)) search.adopt(best.values, best.objective, true);
    }
    const before = search.bestObjective;
    yield* runFor(arena, search, best ? offerInterval(problem) : arena.size);
    hasProgressed = search.bestObjective < before;
    if (hasProgressed) submit();
    if (!arena.hasSolution && search.bestObjective === Infinity) {
      const { violatedRows, values } = search.nearMiss();
      arena.noteNearMiss(violatedRows, () => values);
    }
    yield;
  }
  if (search.proof === "optimal") arena.raiseBound(search.bestObjective);
  else arena.prove(search.proof);
}

export function* rebuildTechnique(arena: Arena): Task {
  const domains = arena.newPropagator();
  let search: RebuildSearch | undefined;
  let followed = Infinity;
  for (;;) {
    const { best } = arena;
    if (best && arena.objective < followed) {
      followed = arena.objective;
      if (!search)
        search = arena.holds(best.values) ? new RebuildSearch(domains, arena.random, best.values) : undefined;
      else if (arena.holds(best.values)) search.moveTo(best.values);
    }
    if (search) {
      yield* runFor(arena, search, offerInterval(arena.problem));
      if (search.objective < arena.objective) {
        const isAccepted = arena.submit(search.values, "rebuild");
        followed = isAccepted ? arena.objective : Infinity;
      }
    } else arena.count(arena.slice, 1);
    yield;
  }
}
