// The table of kernels, from which the build compiles them, and the scope in which a search runs them.

import compiled from "../kernels/compiled.js";
import { Heap, type KernelExports, Twin } from "../kernels/heap.js";
import { type Machine, Scope } from "../kernels/scope.js";
import { Barrier } from "../lp/barrier/barrier.js";
import { Ordering } from "../lp/barrier/ordering.js";
import { CutBuilder } from "../lp/cuts/cut-builder.js";
import { CutList } from "../lp/cuts/cut-list.js";
import { LpPoint } from "../lp/cuts/lp-point.js";
import { Separation } from "../lp/cuts/separation.js";
import { FirstOrderLp } from "../lp/first-order/first-order-lp.js";
import { Factor } from "../lp/simplex/factor.js";
import { Simplex } from "../lp/simplex/simplex.js";
import { Snapshot } from "../lp/simplex/snapshot.js";
import { SparseVector } from "../lp/simplex/sparse-vector.js";
import { Tableau } from "../lp/simplex/tableau.js";
import { LearningDomains } from "../lp/tree/conflicts/learning-domains.js";
import { Pseudocosts } from "../lp/tree/pseudocosts.js";
import { PricedBound } from "../lp/tree/reduced-cost-fixing.js";
import { type Problem, sizeOf } from "../model/problem.js";
import { Propagator } from "../presolve/propagator.js";
import { Reducer } from "../presolve/reducer.js";
import { DualCertificate } from "../proof/certificates.js";
import { ChainSearch } from "../search/chain/chain-search.js";
import { Tactics } from "../search/chain/tactics.js";
import { ConcaveSearch } from "../search/concave-search.js";
import { JumpSearch } from "../search/jump/jump-search.js";
import { LatticeBasis } from "../search/lattice/basis.js";
import { Enumeration } from "../search/lattice/enumeration.js";
import { Branching } from "../search/learning/branching.js";
import { LearningSearch } from "../search/learning/learning-search.js";
import { Point } from "../search/point.js";
import { FixAndPropagate } from "../search/propagate/fix-and-propagate.js";
import { Random } from "../search/random.js";
import { RerouteSearch } from "../search/reroute/reroute-search.js";
import { SavedPoint } from "../search/saved-point.js";
import type { Settings } from "./parameters.js";

/** The classes that JavaScript makes or looks into, parents first. What they use is compiled with them. */
// biome-ignore format: one job a line
const KERNELS = [
  Simplex, Tableau, Factor, SparseVector, Snapshot, DualCertificate,
  Reducer, Propagator, LearningDomains, Pseudocosts, PricedBound,
  Separation, CutList, CutBuilder, LpPoint,
  FirstOrderLp, ConcaveSearch, Ordering, Barrier,
  Random, Point, SavedPoint, JumpSearch, ChainSearch, Tactics, RerouteSearch, FixAndPropagate,
  LearningSearch, Branching,
  LatticeBasis, Enumeration,
];

/** The memory ends at 2 GiB. A lane takes a few hundred bytes for each unit of its problem's size. */
const LARGEST_SIZE = 3e6;
const MOST_BYTES_TO_JOIN = 1e9;

/** Null once it has failed: a page's policy may forbid WebAssembly, and a small device may refuse the memory. */
let machine: Machine | null | undefined;

function load(): Machine | null {
  const exports = compiled && instantiate(compiled.binary);
  if (!compiled || !exports) return null;
  const heap = new Heap(exports);
  return { heap, twins: new Map(compiled.bind(exports, heap, Twin).map((twin, k) => [KERNELS[k], twin])) };
}

function instantiate(text: string): KernelExports | undefined {
  const binary = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) binary[k] = text.charCodeAt(k);
  const { atan, exp, log, log2, log10, pow } = Math;
  try {
    const imports = { Math: { atan, exp, log, log2, log10, pow } };
    return new WebAssembly.Instance(new WebAssembly.Module(binary), imports).exports as unknown as KernelExports;
  } catch {
    return undefined;
  }
}

export function machineOfThread(): Machine | undefined {
  if (machine === undefined) machine = load();
  return machine ?? undefined;
}

/** Only `auto` uses WebAssembly. */
export function scopeFor(problem: Problem, { engine }: Pick<Settings, "engine">): Scope {
  return new Scope(engine === "auto" && sizeOf(problem) <= LARGEST_SIZE ? machineWithRoom : undefined);
}

function machineWithRoom(): Machine | undefined {
  const loaded = machineOfThread();
  return loaded && loaded.heap.bytes < MOST_BYTES_TO_JOIN ? loaded : undefined;
}
