// Descent on weighted violation plus weighted cost, one variable at a time.
import { jumpEpisodes } from "./shared/walks.js";
import type { Technique } from "./technique.js";

export const jump: Technique = {
  name: "jump",
  family: "walk",
  problem: "latest",
  seeksBriefly: true,
  passes: 1.5,
  start: (context) => ({ task: jumpEpisodes(context, ["press", "oscillate"], "jump") }),
};
