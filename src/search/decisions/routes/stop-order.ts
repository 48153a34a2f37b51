// Rules that one stop comes before another where both are on one route, as in sequential ordering.
import { bucket, bucketsOf } from "../../../structure/partition.js";

export class StopOrder {
  /** By `node * nodeCount + other`: 1 if the node is due before the other, directly or not, and -1 if after. */
  readonly relations: Int8Array;
  /** The rules that no chain of others implies, two nodes each. */
  private readonly rules: Int32Array;

  constructor(
    pairs: readonly (readonly [before: number, after: number])[],
    private readonly nodeCount: number,
  ) {
    const byFirst = bucketsOf(
      pairs.map(([before]) => before),
      nodeCount,
    );
    const followers = Array.from({ length: nodeCount }, (_, node) =>
      bucket(byFirst, node).map((pair) => pairs[pair][1]),
    );
    this.relations = new Int8Array(nodeCount * nodeCount);
    const rules: number[] = [];
    for (let node = 1; node < nodeCount; node++) {
      const later = [...new Set(followers[node])];
      const isImplied = new Uint8Array(nodeCount);
      for (const other of later) this.relations[node * nodeCount + other] = 1;
      for (const other of later) {
        this.relations[other * nodeCount + node] = -1;
        for (const next of followers[other]) {
          if (!isImplied[next] && this.relations[node * nodeCount + next] !== 1) later.push(next);
          isImplied[next] = 1;
        }
        this.relations[node * nodeCount + other] = 1;
      }
      for (const other of followers[node]) if (!isImplied[other]) rules.push(node, other);
    }
    this.rules = Int32Array.from(rules);
  }

  get ruleCount(): number {
    return this.rules.length / 2;
  }

  broken(routeOf: Int32Array, positionOf: Int32Array): number {
    const { rules } = this;
    let count = 0;
    for (let k = 0; k < rules.length; k += 2) {
      const route = routeOf[rules[k]];
      if (route >= 0 && route === routeOf[rules[k + 1]] && positionOf[rules[k]] > positionOf[rules[k + 1]]) count++;
    }
    return count;
  }

  /** How many of some stops are due before a node. */
  dueBefore(node: number, stops: Int32Array, first: number, last: number): number {
    let count = 0;
    for (let k = first; k <= last; k++) if (this.relations[node * this.nodeCount + stops[k]] < 0) count++;
    return count;
  }
}
