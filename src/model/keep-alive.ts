// When a collection finds no instance of a class alive, V8 forgets the class's shape and drops all code that it
// compiled for it. For objects that are made anew for each neighbourhood, that means compiling over and over.
import { type Problem, sizeOf } from "./problem.js";

/** Past this, the instances would hold hundreds of megabytes, and compiling is a small part of their time. */
const LARGEST_OWNER = 200_000;

const kept = new WeakMap<Problem, Map<unknown, object>>();

/** Holds the latest instance of its class for as long as `owner` lives. */
export function keepAlive<Instance extends object>(owner: Problem, instance: Instance): Instance {
  if (sizeOf(owner) > LARGEST_OWNER) return instance;
  kept.set(owner, (kept.get(owner) ?? new Map<unknown, object>()).set(instance.constructor, instance));
  return instance;
}
