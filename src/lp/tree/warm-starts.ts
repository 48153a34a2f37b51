// Where the LP of a waiting node starts from: its parent's cuts and basis, and for the latest few nodes a whole
// snapshot of the simplex, so that a backtrack within a plunge factors nothing.
import { kernel } from "../../kernels/scope.js";
import { sizeOf } from "../../model/problem.js";
import type { Box } from "../../proof/certificates.js";
import type { CutLp, LpWithCuts } from "../cuts/cut-lp.js";
import { Snapshot } from "../simplex/snapshot.js";
import type { Node } from "./nodes.js";

const MOST_SNAPSHOTS = 12;
/** Of the problem's size, summed over the snapshots. */
const MOST_SNAPSHOT_SIZE = 400_000;
/** Past this, nodes wait with no basis and keep no deductions, so that memory stays bounded. */
const MOST_BYTES = 48e6;

interface Saved {
  readonly node: Node;
  readonly owner: LpWithCuts;
  readonly snapshot: Snapshot;
}

export class WarmStarts {
  /** Oldest first. */
  private readonly saved: Saved[] = [];
  private readonly spare: Snapshot[] = [];
  private readonly mostSnapshots: number;
  private bytes = 0;

  constructor(
    private readonly relaxation: CutLp,
    private readonly root: LpWithCuts,
  ) {
    this.mostSnapshots = Math.min(MOST_SNAPSHOTS, Math.ceil(MOST_SNAPSHOT_SIZE / sizeOf(relaxation.problem)));
  }

  get hasRoom(): boolean {
    return this.bytes < MOST_BYTES;
  }

  /** The node is to start from the LP as it is now. */
  keep(node: Node): void {
    const { saved } = this;
    const owner = this.relaxation.hold();
    if (this.hasRoom) {
      const basis = owner.lp.simplex.basis();
      const cutEntries = owner === this.root ? 0 : owner.lp.problem.rows.index.length >> 3;
      const weights = owner.lp.simplex.edgeWeights();
      const bytes = 300 + basis.length + weights.byteLength + 16 * cutEntries;
      node.start = { basis, weights, cuts: owner.cuts, bytes };
      this.bytes += node.start.bytes;
    }
    if (saved.length === this.mostSnapshots) this.forget(0);
    const snapshot = this.spare.pop() ?? kernel(Snapshot);
    owner.lp.save(snapshot);
    saved.push({ node, owner, snapshot });
  }

  /** Gives the LP the node's start, and never a cut that was derived for another part of the tree. */
  load(node: Node, box: Box): void {
    const { relaxation } = this;
    const saved = this.saved.findLast((entry) => entry.node === node);
    if (saved) {
      relaxation.resume(saved.owner);
      relaxation.lp.restore(saved.snapshot);
    } else if (node.start) {
      const { cuts, basis, weights } = node.start;
      if (cuts === this.root.cuts) relaxation.resume(this.root);
      relaxation.load(cuts, basis, box);
      relaxation.lp.simplex.loadEdgeWeights(weights);
    } else relaxation.resume(this.root);
    this.release(node);
  }

  release(node: Node): void {
    const at = this.saved.findLastIndex((entry) => entry.node === node);
    if (at >= 0) this.forget(at);
    this.bytes -= node.start?.bytes ?? 0;
    node.start = undefined;
  }

  private forget(at: number): void {
    const [{ owner, snapshot }] = this.saved.splice(at, 1);
    this.spare.push(snapshot);
    this.relaxation.letGo(owner);
  }
}
