// The pattern of a symmetric factor, as supernodes: runs of columns that share their rows, and so are dense panels.
import { grown } from "../../model/grow.js";
import { sortFirst } from "../../model/indices.js";
import type { Int } from "../../model/int.js";
import type { Graph } from "./graph.js";
import type { Ordering } from "./ordering.js";

export const MOST_WIDTH = 32;
/** A panel may hold this share of zeros, as a wider one is faster. */
const MOST_PADDING = 0.15;

export class Supernodes {
  /** The node of each column of the factor, and the column of each node. */
  readonly nodeAt: Int32Array;
  readonly columnOf: Int32Array;
  readonly supernodeOf: Int32Array;
  count = 0;
  /** By supernode, with one more to end the last. */
  readonly firstColumn: Int32Array;
  readonly firstRow: Int32Array;
  readonly firstValue: Int32Array;
  /** Those of each supernode in order, its own columns first. */
  rows: Int32Array;

  constructor(ordering: Ordering) {
    const { graph, order, height } = ordering;
    const { nodeCount } = graph;
    const parent = eliminationTree(graph, order);
    this.nodeAt = postorder(order, parent);
    this.columnOf = new Int32Array(nodeCount);
    this.supernodeOf = new Int32Array(nodeCount);
    this.firstColumn = new Int32Array(nodeCount + 1);
    this.firstRow = new Int32Array(nodeCount + 1);
    this.firstValue = new Int32Array(nodeCount + 1);
    this.rows = new Int32Array(2 * nodeCount);
    this.partition(parent, height);
    this.findRows(graph);
  }

  private partition(parent: Int32Array, height: Int32Array): void {
    const { nodeAt } = this;
    let width = 0;
    let entries = 0.0;
    for (let column = 0; column < nodeAt.length; column++) {
      const node = nodeAt[column];
      const padded = (width + 1) * (height[node] + 1 + 0.5 * width);
      entries += height[node] + 1;
      const isChain = column > 0 && parent[nodeAt[column - 1]] === node;
      if (!isChain || width === MOST_WIDTH || entries < (1 - MOST_PADDING) * padded) {
        this.firstColumn[this.count++] = column;
        width = 0;
        entries = height[node] + 1;
      }
      width++;
      this.columnOf[node] = column;
      this.supernodeOf[column] = this.count - 1;
    }
    this.firstColumn[this.count] = nodeAt.length;
  }

  /** A supernode has the rows of its own entries and of its children. */
  private findRows({ nodeCount, start, neighbors }: Graph): void {
    const { firstColumn, firstRow, firstValue, nodeAt, columnOf } = this;
    const firstChild = new Int32Array(this.count).fill(-1);
    const nextChild = new Int32Array(this.count);
    const seenBy = new Int32Array(nodeCount).fill(-1);
    const found = new Int32Array(nodeCount);
    for (let supernode = 0; supernode < this.count; supernode++) {
      const end = firstColumn[supernode + 1];
      let count = 0;
      for (let column = firstColumn[supernode]; column < end; column++) {
        for (let k = start[nodeAt[column]]; k < start[nodeAt[column] + 1]; k++) {
          const row = columnOf[neighbors[k]];
          if (row >= end && seenBy[row] !== supernode) found[count++] = row;
          seenBy[row] = supernode;
        }
      }
      for (let child = firstChild[supernode]; child >= 0; child = nextChild[child]) {
        for (let k = firstRow[child]; k < firstRow[child + 1]; k++) {
          const row = this.rows[k];
          if (row >= end && seenBy[row] !== supernode) found[count++] = row;
          seenBy[row] = supernode;
        }
      }
      sortFirst(found, count);
      const width = end - firstColumn[supernode];
      let at = firstRow[supernode];
      if (at + width + count > this.rows.length) this.rows = grown(this.rows, at + width + count);
      for (let column = firstColumn[supernode]; column < end; column++) this.rows[at++] = column;
      for (let k = 0; k < count; k++) this.rows[at++] = found[k];
      firstRow[supernode + 1] = at;
      firstValue[supernode + 1] = firstValue[supernode] + width * (width + count);
      if (count === 0) continue;
      nextChild[supernode] = firstChild[this.supernodeOf[found[0]]];
      firstChild[this.supernodeOf[found[0]]] = supernode;
    }
  }
}

/** By node: the first later one that its column of the factor has, or -1. */
function eliminationTree({ nodeCount, start, neighbors }: Graph, order: Int32Array): Int32Array {
  const parent = new Int32Array(nodeCount).fill(-1);
  const ancestor = new Int32Array(nodeCount).fill(-1);
  for (let place = 0; place < nodeCount; place++) {
    const node = order[place];
    ancestor[node] = node;
    for (let k = start[node]; k < start[node + 1]; k++) {
      for (let climber: Int = neighbors[k]; ancestor[climber] >= 0 && climber !== node; ) {
        const above = ancestor[climber];
        if (above === climber) parent[climber] = node;
        ancestor[climber] = node;
        climber = above === climber ? node : above;
      }
    }
  }
  return parent;
}

/** An order with the same factor, in which each subtree is a run. A node's last child stays the last. */
function postorder(order: Int32Array, parent: Int32Array): Int32Array {
  const subtreeSize = new Int32Array(order.length).fill(1);
  for (let place = 0; place < order.length; place++) {
    if (parent[order[place]] >= 0) subtreeSize[parent[order[place]]] += subtreeSize[order[place]];
  }
  const nodeAt = new Int32Array(order.length);
  const childrenEnd = new Int32Array(order.length);
  for (let place = order.length - 1, rootsEnd = order.length; place >= 0; place--) {
    const node = order[place];
    const end = parent[node] < 0 ? rootsEnd : childrenEnd[parent[node]];
    nodeAt[end - 1] = node;
    childrenEnd[node] = end - 1;
    if (parent[node] < 0) rootsEnd -= subtreeSize[node];
    else childrenEnd[parent[node]] -= subtreeSize[node];
  }
  return nodeAt;
}
