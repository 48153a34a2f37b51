// Strategic oscillation on the jump scores: moves that lower the objective alternate with moves that repair a row.
import { jumpEpisodes } from "./shared/walks.js";
import type { Technique } from "./technique.js";

export const seesaw: Technique = {
  name: "seesaw",
  family: "walk",
  problem: "presolved",
  passes: 2,
  start: (context) => ({ task: jumpEpisodes(context, ["seesaw"], "seesaw"), isReady: () => context.hasSolution }),
};
