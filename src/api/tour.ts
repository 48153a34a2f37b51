// Rules over arcs, whose values are the nodes in the order that a solution visits them.
import { ModelError } from "../model/errors.js";
import { show } from "./arguments.js";
import { refuseReadOnlyAssignments } from "./building/assignments.js";
import { followArcs } from "./building/recipes.js";
import type { Source } from "./building/source.js";
import type { Graph } from "./helpers/graph.js";
import { Rule } from "./rule.js";

export abstract class Tour<Node> extends Rule {
  static {
    refuseReadOnlyAssignments(Tour.prototype);
  }

  readonly #graph: Graph<Node>;

  /** @internal */
  constructor(source: Source, index: number, graph: Graph<Node>) {
    super(source, index);
    this.#graph = graph;
  }

  /** The depot, or the node where a circuit is read from, comes first. */
  get nodes(): Node[] {
    return [...this.#graph.nodes];
  }

  /** @internal The stops between leaving the first node and coming back to it. */
  routesAt(values: Float64Array, mostRoutes = Infinity): Node[][] {
    const { nodes, network } = this.#graph;
    if (network.binaries.some((binary) => binary >= values.length)) {
      throw new ModelError(`the arcs of ${show(this.name)} were added after this solve`);
    }
    const routes = followArcs(network, values);
    const isTaken = (arc: number): boolean => values[network.binaries[arc]] > 0.5;
    const returns = network.heads.filter((head, arc) => head === 0 && isTaken(arc)).length;
    const taken = network.heads.filter((_, arc) => isTaken(arc)).length;
    const isWhole = routes.flat().length === nodes.length - 1 && taken === nodes.length - 1 + returns;
    if (!isWhole || returns !== routes.length || routes.length > mostRoutes) {
      throw new ModelError(`${show(this.name)} has no value, as its arcs do not visit each node once at this point`);
    }
    return routes.map((stops) => stops.map((node) => nodes[node]));
  }
}

/** Its value is all the nodes in order. */
export class Circuit<Node = unknown> extends Tour<Node> {
  get kind(): "circuit" {
    return "circuit";
  }
}

/** Its value is the stops of each route, without the depot. */
export class Routes<Node = unknown> extends Tour<Node> {
  get kind(): "routes" {
    return "routes";
  }
}
