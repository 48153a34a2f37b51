// Checks the arguments of helpers, and adds their statements.
import { ModelError } from "../../model/errors.js";
import { orderedSetFault } from "../../model/logic-builder.js";
import { checkKeys, finite, isArrayLike, isIterable, isRecord, positive, show, within } from "../arguments.js";
import { boundsFault } from "../draft.js";
import { Expression, type Expressions, type Linear, toExpression } from "../expression.js";
import { ifThen } from "../helpers/conditions.js";
import { absolute, extreme } from "../helpers/extremes.js";
import { readGraph } from "../helpers/graph.js";
import { noOverlap } from "../helpers/no-overlap.js";
import { objective } from "../helpers/objective.js";
import { orderedSet } from "../helpers/ordered-set.js";
import { circuit, type RoutesOptions, routes } from "../helpers/routes.js";
import { Rule } from "../rule.js";
import { Circuit, Routes } from "../tour.js";
import { HelperValue, Variable } from "../variable.js";
import { comparisonOf, isRelation, middleOf, type Relation } from "./add-rows.js";
import { boundFault, domainsOf } from "./domains.js";
import { type Form, merged } from "./form.js";
import type { Source } from "./source.js";
import type { Statement } from "./statement.js";

/** A list, a record or a Map, such as a slice of a grid. Unlike in a sum, collections within it are opened. */
export type Items<Item = Linear> = Iterable<Item> | Exclude<Expressions, Expression>;

export interface SetOptions {
  readonly name?: string;
  /** They put the members in order; 1, 2, 3 and so on unless given. */
  readonly weights?: ArrayLike<number>;
}

export interface ObjectiveOptions {
  readonly name?: string;
  /** Higher priorities are settled first; 0, that of `minimize` and `maximize`, unless given. */
  readonly priority?: number;
  /** Its factor among the objectives and penalties of its priority; 1 unless given. */
  readonly weight?: number;
}

/** It may have other fields, which are the user's own. */
export interface Interval {
  readonly start: Linear;
  readonly duration: Linear;
  /** A condition. While it is 0, the interval takes no room. */
  readonly present?: Expression;
}

const placeOf = (kind: string, name: unknown): string => (name === undefined ? kind : `${kind} ${show(name)}`);

/** `make` may throw, and its message then gets the name of the helper. */
function addStatement(source: Source, kind: string, name: unknown, make: () => Statement): number {
  const model = source.read();
  if (name !== undefined && (typeof name !== "string" || name === "")) {
    throw new ModelError(`${kind}: the name must be a non-empty string, not ${show(name)}`);
  }
  if (name !== undefined && model.hasRule(name)) throw new ModelError(`there is already a rule ${show(name)}`);
  const statement = within(
    () => placeOf(kind, name),
    () => {
      const made = make();
      const fault = made.fault?.(domainsOf(model));
      if (fault) throw new ModelError(fault);
      return made;
    },
  );
  return source.edit().addStatement(name, statement);
}

export function addRule(source: Source, kind: string, name: unknown, make: () => Statement): Rule {
  return new Rule(source, addStatement(source, kind, name, make));
}

export function addValue(source: Source, kind: string, make: () => Statement): Expression {
  return new HelperValue(source, addStatement(source, kind, undefined, make));
}

export const inputOf = (source: Source, linear: Linear): Form => merged(source.formOf(linear));

function membersOf(items: unknown): unknown[] {
  if (items instanceof Map) return [...items.values()];
  if (isIterable(items)) return [...items];
  if (isRecord(items) && !(items instanceof Expression)) return Object.values(items);
  throw new ModelError(
    `expected a list such as [x, y], not ${items instanceof Expression ? items.place : show(items)}`,
  );
}

function itemsOf(items: unknown): unknown[] {
  const isCollection = (item: unknown): boolean =>
    !(item instanceof Expression) && (isIterable(item) || isRecord(item));
  return membersOf(items).flatMap((item) => (isCollection(item) ? itemsOf(item) : [item]));
}

export function inputsOf(source: Source, items: unknown): Form[] {
  return itemsOf(items).map((item) => inputOf(source, item as Linear));
}

export function addOrderedSet(source: Source, type: 1 | 2, members: unknown, options: SetOptions): Rule {
  checkKeys(options, ["name", "weights"], `the options of sos${type}`);
  return addRule(source, `sos${type}`, options.name, () => {
    const variables = itemsOf(members).map((member) => {
      if (member instanceof Variable) return source.keyOf(member);
      throw new ModelError(
        `a member must be a variable, not ${member instanceof Expression ? member.place : show(member)}`,
      );
    });
    if (variables.length === 0) throw new ModelError("there must be at least one member");
    const { weights: given = variables.map((_, k) => k + 1) } = options;
    if (!isArrayLike(given)) throw new ModelError(`the weights must be an array, not ${show(given)}`);
    const weights = Array.from(given);
    const fault = orderedSetFault({ variables, weights }, (j) => show(source.variableNames.nameAt(j)));
    if (fault) throw new ModelError(fault);
    return orderedSet({ type, variables, weights });
  });
}

export function addNoOverlap(source: Source, intervals: unknown, name: string | undefined): Rule {
  const spanOf = (interval: unknown) => {
    if (!isRecord(interval) || interval.start === undefined || interval.duration === undefined) {
      throw new ModelError("it must be an object with a start and a duration");
    }
    const { start, duration, present = 1 } = interval;
    if (typeof duration === "number" && duration < 0) throw new ModelError(`a duration cannot be ${duration}`);
    const formOf = (part: unknown): Form => inputOf(source, part as Linear);
    return { start: formOf(start), duration: formOf(duration), present: formOf(present) };
  };
  return addRule(source, "noOverlap", name, () =>
    noOverlap(membersOf(intervals).map((interval, k) => within(`interval ${k}`, () => spanOf(interval)))),
  );
}

export function addExtreme(source: Source, kind: "min" | "max", items: unknown): Expression {
  return addValue(source, kind, () => {
    const inputs = inputsOf(source, items);
    if (inputs.length === 0) throw new ModelError("there must be at least one item");
    return extreme(kind, inputs);
  });
}

export function addAbsolute(source: Source, of: Linear): Expression {
  return addValue(source, "abs", () => {
    const input = inputOf(source, of);
    const fault = boundFault(source.read(), input);
    if (fault) throw new ModelError(fault);
    return absolute(input);
  });
}

export function negated(source: Source, condition: Expression): Expression {
  const fault = within("not", () => domainsOf(source.read()).conditionFault(inputOf(source, condition)));
  if (fault) throw new ModelError(`not: ${fault}`);
  return toExpression(1).minus(condition);
}

/** `rest` is a name at most after a condition, and a relation, a right side and a name after a left side. */
export function addIfThen(source: Source, condition: Linear, left: Linear, rest: readonly unknown[]): Rule {
  const isCondition = rest.length < 2;
  return addRule(source, "ifThen", rest[isCondition ? 0 : 2], () => {
    if (isCondition && isRelation(rest[0])) throw new ModelError(`nothing follows ${show(rest[0])}`);
    const comparison = isCondition
      ? comparisonOf(left, ">=", 1)
      : comparisonOf(left, rest[0] as Relation, rest[1] as Linear);
    const { lower, upper } = comparison;
    const fault = boundsFault(lower, upper);
    if (fault) throw new ModelError(fault);
    return ifThen(inputOf(source, condition), lower, inputOf(source, middleOf(comparison)), upper, isCondition);
  });
}

export function addObjective(source: Source, sense: unknown, linear: Linear, options: ObjectiveOptions): Rule {
  checkKeys(options, ["name", "priority", "weight"], "the options of addObjective");
  const { name, priority = 0, weight = 1 } = options;
  return addRule(source, "objective", name, () => {
    if (sense !== "minimize" && sense !== "maximize") {
      throw new ModelError(`the sense must be "minimize" or "maximize", not ${show(sense)}`);
    }
    return objective(inputOf(source, linear), {
      maximize: sense === "maximize",
      priority: finite("the priority", priority) + 0,
      weight: positive("the weight", weight),
    });
  });
}

export function addCircuit<Node>(source: Source, arcs: unknown, name: string | undefined): Circuit<Node> {
  const graph = within(placeOf("circuit", name), () => readGraph<Node>(source, arcs));
  return new Circuit(
    source,
    addStatement(source, "circuit", name, () => circuit(graph)),
    graph,
  );
}

export function addRoutes<Node>(source: Source, arcs: unknown, options: RoutesOptions<Node>): Routes<Node> {
  checkKeys(options, ["name", "depot", "vehicles", "demand", "capacity"], "the options of routes");
  const { name, depot } = options;
  const graph = within(placeOf("routes", name), () => {
    if (depot === undefined) throw new ModelError("the options must name the depot");
    return readGraph(source, arcs, depot);
  });
  return new Routes(
    source,
    addStatement(source, "routes", name, () => routes(graph, options)),
    graph,
  );
}
