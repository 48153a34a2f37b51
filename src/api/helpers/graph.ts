// Reads arcs in whichever shape the user's data has them.
import { ModelError } from "../../model/errors.js";
import { isIterable, isRecord, show } from "../arguments.js";
import type { Network } from "../building/recipes.js";
import type { Source } from "../building/source.js";
import { Expression } from "../expression.js";
import { KeyNumbers, showKey } from "../keyed.js";
import { Variable } from "../variable.js";

type Line = Variable | null | undefined;

type Ends<Node> = readonly Node[] | { readonly from: Node; readonly to: Node };

/** In a grid `arcs[tail][head]`, there is nothing where there is no arc. */
export type Arcs =
  | readonly (readonly Line[])[]
  | Iterable<readonly [tail: unknown, head: unknown, binary: Variable]>
  | ReadonlyMap<Ends<unknown>, Variable>
  | ReadonlyMap<unknown, ReadonlyMap<unknown, Line>>
  | { readonly [tail: string]: { readonly [head: string]: Line } | undefined };

export type NodeOf<Given> = Given extends readonly (readonly Line[])[]
  ? number
  : Given extends ReadonlyMap<infer Key, infer Cell>
    ? Cell extends Variable
      ? Key extends Ends<infer Node>
        ? Node
        : never
      : Key
    : Given extends Iterable<readonly [infer Node, unknown, Variable]>
      ? Node
      : `${Exclude<keyof Given, symbol>}`;

export interface Graph<Node> {
  readonly nodes: readonly Node[];
  /** With loops. */
  readonly network: Network;
}

const SHAPES = "a grid arcs[tail][head], a list of [tail, head, binary], or binaries over [tail, head] or { from, to }";

function entriesOf(collection: unknown): [unknown, unknown][] {
  if (collection instanceof Map) return [...collection];
  if (isIterable(collection)) return [...[...collection].entries()];
  if (isRecord(collection) && !(collection instanceof Expression)) return Object.entries(collection);
  throw new ModelError(`the arcs must be ${SHAPES}`);
}

function endsOf(key: unknown): readonly unknown[] {
  if (Array.isArray(key) && key.length >= 2) return key;
  if (isRecord(key) && key.from !== undefined && key.to !== undefined) return [key.from, key.to];
  throw new ModelError(`the arcs must be ${SHAPES}`);
}

/** The depot, if there is one, becomes node 0. */
export function readGraph<Node>(source: Source, arcs: unknown, depot?: Node): Graph<Node> {
  const numbers = new KeyNumbers<Node>();
  const found: [tail: number, head: number, binary: number][] = [];
  const used = new Set<number>();
  const add = (tail: unknown, head: unknown, binary: unknown): void => {
    const arc = (): string => `the arc from ${showKey(tail)} to ${showKey(head)}`;
    if (tail == null || head == null) throw new ModelError(`${arc()} lacks an end`);
    if (!(binary instanceof Variable)) throw new ModelError(`${arc()} must be a binary, not ${show(binary)}`);
    const key = source.keyOf(binary);
    if (used.has(key))
      throw new ModelError(`${arc()} has ${show(binary.name)}, as another arc does; each needs its own`);
    used.add(key);
    found.push([numbers.add(tail as Node), numbers.add(head as Node), key]);
  };
  for (const [key, entry] of entriesOf(arcs)) {
    const isTriple =
      Array.isArray(entry) && entry.length === 3 && entry[0] != null && !(entry[0] instanceof Expression);
    if (isTriple) add(entry[0], entry[1], entry[2]);
    else if (entry instanceof Expression) add(endsOf(key)[0], endsOf(key)[1], entry);
    else {
      numbers.add(key as Node);
      for (const [head, binary] of entriesOf(entry)) if (binary != null) add(key, head, binary);
    }
  }
  const { keys } = numbers;
  if (keys.length < 2) throw new ModelError("there must be at least two nodes");
  const first = depot === undefined ? 0 : numbers.find(depot);
  if (first < 0) throw new ModelError(`no arc touches the depot ${showKey(depot)}`);
  const renumbered = (node: number): number => (node === first ? 0 : node < first ? node + 1 : node);
  return {
    nodes: [keys[first], ...keys.filter((_, node) => node !== first)],
    network: {
      nodeCount: keys.length,
      tails: found.map(([tail]) => renumbered(tail)),
      heads: found.map(([, head]) => renumbered(head)),
      binaries: found.map(([, , binary]) => binary),
    },
  };
}
