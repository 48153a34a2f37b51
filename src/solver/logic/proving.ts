// Runs the tree over the logic to its end, and again with the tolerance if it finds that no exact solution exists.
import type { Logic } from "../../model/logic.js";
import type { Pausing } from "../../model/pausing.js";
import type { Board } from "../board.js";
import { LogicTree } from "./logic-tree.js";
import { StatedModel } from "./stated-model.js";

/** `count` is told of the work done before each pause. */
export function* branchOnLogic(board: Board, logic: Logic, tolerance: number, count: (work: number) => void): Pausing {
  for (let isDue = true; isDue; ) {
    const stated = new StatedModel(board, logic, tolerance);
    const tree = new LogicTree(stated);
    let counted = 0;
    for (const _ of tree.run()) {
      count(tree.work - counted);
      counted = tree.work;
      yield;
      if (stated.isOutdated) break;
    }
    count(tree.work - counted);
    isDue = stated.isOutdated;
  }
}
