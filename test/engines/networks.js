// Small problems of flows on a grid.
import { ProblemBuilder } from "../../src/model/problem-builder.js";
import { Random } from "../../src/search/random.js";

function gridEdges(width) {
  const nodes = Array.from({ length: width * width }, (_, node) => node);
  return [
    ...nodes.filter((node) => (node + 1) % width > 0).map((node) => [node, node + 1]),
    ...nodes.slice(width).map((node) => [node - width, node]),
  ];
}

/**
 * Flows on a grid, one for each `{node: supply}` of `commodities`. `limit` gets the builder, an edge's arcs in all of
 * them, and a way to add a row. `flips` negates every other balance.
 */
export function gridFlows({ width, commodities, arc, limit, flips = false }) {
  const builder = new ProblemBuilder();
  const addRow = (lower, entries, upper) => {
    const row = builder.addRow(lower, upper);
    for (const [j, coefficient] of entries) builder.addEntry(row, j, coefficient);
  };
  const edges = gridEdges(width);
  const arcsOf = edges.map(() => []);
  for (const supplies of commodities) {
    const balances = Array.from({ length: width * width }, () => []);
    for (const [edge, ends] of edges.entries()) {
      for (const [from, to] of [ends, ends.toReversed()]) {
        const j = builder.addVariable(0, ...arc(edge));
        arcsOf[edge].push(j);
        balances[from].push([j, 1]);
        balances[to].push([j, -1]);
      }
    }
    for (const [node, entries] of balances.entries()) {
      const sign = flips && node % 2 === 1 ? -1 : 1;
      const supply = sign * (supplies[node] ?? 0);
      addRow(
        supply,
        entries.map(([j, entry]) => [j, sign * entry]),
        supply,
      );
    }
  }
  for (const arcs of arcsOf)
    limit(
      builder,
      arcs.map((j) => [j, 1]),
      addRow,
    );
  return builder.build();
}

export function steinerTree(flips) {
  const random = new Random(4);
  return gridFlows({
    width: 5,
    commodities: [{ 0: 5, 4: -1, 12: -1, 17: -1, 20: -1, 24: -1 }],
    arc: () => [Infinity, 0, false],
    limit: (builder, flow, addRow) =>
      addRow(-Infinity, [...flow, [builder.addVariable(0, 1, 1 + random.below(20), true), -5]], 0),
    flips,
  });
}

/** Each link has at most one of three sizes. */
export function linkSizes(arc = () => [Infinity, 0.1, false]) {
  const random = new Random(5);
  return gridFlows({
    width: 3,
    commodities: [
      { 0: 4, 8: -4 },
      { 2: 5, 6: -5 },
      { 1: 3, 8: -3 },
    ],
    arc,
    limit(builder, flow, addRow) {
      const length = 5 + random.below(10);
      const sizes = [5, 9, 12].map((size) => [builder.addVariable(0, 1, length * Math.sqrt(size), true), -size]);
      addRow(-Infinity, [...flow, ...sizes], 0);
      addRow(
        -Infinity,
        sizes.map(([j]) => [j, 1]),
        1,
      );
    },
  });
}

export const disjointPaths = (least = -Infinity) =>
  gridFlows({
    width: 5,
    commodities: [
      { 5: 1, 9: -1 },
      { 6: 1, 8: -1 },
      { 10: 1, 4: -1 },
      { 0: 1, 14: -1 },
    ],
    arc: () => [1, 1, true],
    limit: (_, flow, addRow) => addRow(least, flow, 1),
  });
