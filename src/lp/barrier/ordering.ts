// An order of elimination that keeps a symmetric factor sparse, by approximate minimum fill on the quotient graph. An
// eliminated node becomes an element, which stands for the clique of its neighbours. Nodes with the same neighbours are
// merged and go together.
import { grown } from "../../model/grow.js";
import type { Int } from "../../model/int.js";
import type { Problem } from "../../model/problem.js";
import { CountLists } from "../simplex/count-lists.js";
import { type Graph, graphOf } from "./graph.js";

/** A node with this many times the root of all nodes for neighbours is left to the end, unseen. */
const DENSE_DEGREE = 10;
/** A leaf has at most this many neighbours, and each of those at least this many times as many as it has. */
const MOST_LEAF_DEGREE = 30;
const LEAF_RATIO = 2;

export class Ordering {
  readonly graph: Graph;
  /** The nodes eliminated so far. */
  readonly order: Int32Array;
  count = 0;
  /** By node: about the entries below the diagonal in its column of the factor. */
  readonly height: Int32Array;
  /** Of the factor so far, and the multiplications that computing it takes. */
  entries = 0.0;
  operations = 0.0;
  work = 0.0;

  /** A node's list has its elements first and then its neighbours. An element's list has its nodes. */
  private lists: Int32Array;
  private used: Int;
  private readonly first: Int32Array;
  private readonly length: Int32Array;
  private readonly elementCount: Int32Array;
  /** How many nodes this one stands for; 0 once it is merged or eliminated. */
  private readonly weight: Int32Array;
  private readonly nextMerged: Int32Array;
  private readonly lastMerged: Int32Array;
  private readonly degree: Int32Array;
  /** By element: the weight of its nodes, or 0 once it is absorbed, and of those outside the newest element. */
  private readonly size: Int32Array;
  private readonly outside: Int32Array;
  private readonly byFill: CountLists;
  private leastFill = 0;
  private readonly firstOfHash: Int32Array;
  private readonly nextOfHash: Int32Array;
  private readonly hash: Int32Array;
  private readonly seen: Int32Array;
  private stamp = 0;
  private denseCount = 0;

  constructor(problem: Problem) {
    const graph = graphOf(problem);
    const { nodeCount } = graph;
    this.graph = graph;
    this.order = new Int32Array(nodeCount);
    this.height = new Int32Array(nodeCount);
    this.lists = graph.neighbors.slice();
    this.used = graph.neighbors.length;
    this.first = graph.start.slice();
    this.length = new Int32Array(nodeCount);
    this.elementCount = new Int32Array(nodeCount);
    this.weight = new Int32Array(nodeCount).fill(1);
    this.nextMerged = new Int32Array(nodeCount).fill(-1);
    this.lastMerged = new Int32Array(nodeCount);
    this.degree = new Int32Array(nodeCount);
    this.size = new Int32Array(nodeCount);
    this.outside = new Int32Array(nodeCount);
    this.byFill = new CountLists(nodeCount);
    this.firstOfHash = new Int32Array(nodeCount).fill(-1);
    this.nextOfHash = new Int32Array(nodeCount);
    this.hash = new Int32Array(nodeCount);
    this.seen = new Int32Array(nodeCount);
    this.byFill.clear();
    this.setDenseNodesAside();
    this.eliminateLeaves();
    for (let node = 0; node < nodeCount; node++) if (this.weight[node] > 0) this.enlist(node);
  }

  get isDone(): boolean {
    return this.count + this.denseCount === this.order.length;
  }

  run(workBudget: number): void {
    const { byFill } = this;
    for (const workLimit = this.work + workBudget; !this.isDone && this.work < workLimit; ) {
      while (byFill.first[this.leastFill] < 0) this.leastFill++;
      this.eliminate(byFill.first[this.leastFill]);
    }
  }

  private setDenseNodesAside(): void {
    const { nodeCount, start } = this.graph;
    for (let node = 0; node < nodeCount; node++) {
      this.lastMerged[node] = node;
      this.length[node] = start[node + 1] - start[node];
      if (this.length[node] <= DENSE_DEGREE * Math.sqrt(nodeCount)) continue;
      this.weight[node] = 0;
      this.height[node] = this.denseCount;
      this.order[nodeCount - ++this.denseCount] = node;
    }
  }

  /** Nodes sparser than all their neighbours go at once. One by one, each would have a long neighbour's list scanned. */
  private eliminateLeaves(): void {
    const { lists, first, length, weight, size } = this;
    for (let node = 0; node < weight.length; node++) {
      let isLeaf = weight[node] > 0 && length[node] <= MOST_LEAF_DEGREE;
      let live = 0;
      for (let k = first[node], end = k + length[node]; k < end && isLeaf; k++) {
        isLeaf = size[lists[k]] === 0 && length[lists[k]] >= LEAF_RATIO * length[node];
        live += weight[lists[k]];
      }
      if (!isLeaf) continue;
      size[node] = live;
      this.emit(node, length[node]);
    }
    this.work += lists.length + 10 * weight.length;
  }

  /** Sorts the leaves to the front of a node's list, as its elements, and counts its neighbours through them. */
  private enlist(node: Int): void {
    const { lists, first, length, size, weight, seen } = this;
    const stamp = ++this.stamp;
    let elementsEnd = first[node];
    let degree = 0;
    seen[node] = stamp;
    for (let k = first[node], end = k + length[node]; k < end; k++) {
      const other = lists[k];
      if (size[other] === 0) {
        if (seen[other] !== stamp) degree += weight[other];
        seen[other] = stamp;
        continue;
      }
      lists[k] = lists[elementsEnd];
      lists[elementsEnd++] = other;
      for (let at = first[other], last = at + length[other]; at < last; at++) {
        if (seen[lists[at]] !== stamp) degree += weight[lists[at]];
        seen[lists[at]] = stamp;
      }
      this.work += length[other];
    }
    this.elementCount[node] = elementsEnd - first[node];
    this.degree[node] = degree;
    this.byFill.add(node, degree);
    this.work += 5 + length[node];
  }

  /** Gives the node and those merged into it their places. `below` nodes are their neighbours still. */
  private emit(node: Int, below: Int): void {
    let height = below + this.weight[node];
    for (let member = node; member >= 0; member = this.nextMerged[member]) {
      this.order[this.count++] = member;
      this.height[member] = --height;
      this.entries += height + 1;
      this.operations += 0.5 * height * (height + 1);
    }
    this.weight[node] = 0;
  }

  private eliminate(pivot: Int): void {
    this.byFill.remove(pivot);
    this.formElement(pivot);
    const { lists, weight, degree } = this;
    const from = this.first[pivot];
    const to = this.used;
    for (let k = from; k < to; k++) this.weighElementsOf(lists[k]);
    for (let k = from; k < to; k++) this.prune(lists[k], pivot);
    for (let k = from; k < to; k++) if (weight[lists[k]] > 0) this.mergeTwins(this.hash[lists[k]]);
    const size = this.size[pivot];
    this.emit(pivot, size + this.denseCount);
    const left = weight.length - this.denseCount - this.count;
    this.used = from;
    for (let k = from; k < to; k++) {
      const node = lists[k];
      if (weight[node] === 0) continue;
      lists[this.used++] = node;
      const joined = size - weight[node];
      degree[node] = Math.min(degree[node] + joined, left - weight[node]);
      // The pairs of its neighbours that the new element has not joined. The root keeps the lists few.
      const fill = Math.sqrt((1.0 * (degree[node] - joined) * (degree[node] + joined)) / weight[node]) | 0;
      this.byFill.add(node, fill);
      if (fill < this.leastFill) this.leastFill = fill;
    }
    this.length[pivot] = this.used - from;
    this.work += 20 + 12 * (to - from);
  }

  /** Lists the pivot's neighbours, direct or through its elements, which it absorbs. They are left marked as seen. */
  private formElement(pivot: Int): void {
    const { first, length, size, weight, seen } = this;
    if (this.used + weight.length > this.lists.length) this.lists = grown(this.lists, this.used + weight.length);
    const { lists } = this;
    const stamp = ++this.stamp;
    const from = this.used;
    const elementsEnd = first[pivot] + this.elementCount[pivot];
    seen[pivot] = stamp;
    for (let k = first[pivot], end = k + length[pivot]; k < end; k++) {
      const other = lists[k];
      const isElement = k < elementsEnd;
      if (isElement && size[other] === 0) continue;
      for (let at = isElement ? first[other] : k, last = at + (isElement ? length[other] : 1); at < last; at++) {
        const node = lists[at];
        if (weight[node] === 0 || seen[node] === stamp) continue;
        seen[node] = stamp;
        lists[this.used++] = node;
        size[pivot] += weight[node];
        this.byFill.remove(node);
      }
      if (isElement) size[other] = 0;
      this.work += isElement ? length[other] : 1;
    }
    first[pivot] = from;
  }

  private weighElementsOf(node: Int): void {
    const { lists, size, outside, seen, stamp } = this;
    const weight = this.weight[node];
    for (let k = this.first[node], end = k + this.elementCount[node]; k < end; k++) {
      const element = lists[k];
      outside[element] = (seen[element] === stamp ? outside[element] : size[element]) - weight;
      seen[element] = stamp;
    }
  }

  /** Drops from a node's list what the new element covers, and bounds its degree outside that element. */
  private prune(node: Int, pivot: Int): void {
    const { lists, size, outside, weight, seen, stamp } = this;
    const from = this.first[node];
    const elementsEnd = from + this.elementCount[node];
    let kept = from;
    let degree = 0;
    let sum = 0;
    for (let k = from; k < elementsEnd; k++) {
      const element = lists[k];
      if (outside[element] <= 0) {
        size[element] = 0;
        continue;
      }
      lists[kept++] = element;
      degree += outside[element];
      sum = (sum + element) & 0x3fffffff;
    }
    const firstNeighbor = kept;
    for (let k = elementsEnd, end = from + this.length[node]; k < end; k++) {
      const other = lists[k];
      if (weight[other] === 0 || seen[other] === stamp) continue;
      lists[kept++] = other;
      degree += weight[other];
      sum = (sum + other) & 0x3fffffff;
    }
    this.work += this.length[node] + this.elementCount[node];
    if (kept === from) {
      size[pivot] -= weight[node];
      this.merge(node, pivot);
      return;
    }
    // There is room, because the pivot or an element that it absorbed has left the list.
    lists[kept] = lists[firstNeighbor];
    lists[firstNeighbor] = pivot;
    this.elementCount[node] = firstNeighbor + 1 - from;
    this.length[node] = kept + 1 - from;
    if (degree < this.degree[node]) this.degree[node] = degree;
    const hash = sum % weight.length;
    this.hash[node] = hash;
    this.nextOfHash[node] = this.firstOfHash[hash];
    this.firstOfHash[hash] = node;
  }

  private mergeTwins(hash: Int): void {
    const { lists, first, length, weight, seen, nextOfHash } = this;
    for (let node = this.firstOfHash[hash]; node >= 0 && nextOfHash[node] >= 0; node = nextOfHash[node]) {
      if (weight[node] === 0) continue;
      const stamp = ++this.stamp;
      for (let k = first[node], end = k + length[node]; k < end; k++) seen[lists[k]] = stamp;
      for (let other = nextOfHash[node]; other >= 0; other = nextOfHash[other]) {
        let isTwin = weight[other] > 0 && length[other] === length[node];
        for (let k = first[other], end = k + length[other]; k < end && isTwin; k++) isTwin = seen[lists[k]] === stamp;
        if (isTwin) this.merge(other, node);
        this.work += 2;
      }
      this.work += length[node];
    }
    this.firstOfHash[hash] = -1;
  }

  private merge(node: Int, into: Int): void {
    this.nextMerged[this.lastMerged[into]] = node;
    this.lastMerged[into] = this.lastMerged[node];
    this.weight[into] += this.weight[node];
    this.weight[node] = 0;
  }
}
