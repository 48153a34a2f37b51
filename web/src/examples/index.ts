import type { Model } from "local-mip";
import bakery from "../../../examples/models/bakery.lp?raw";
import { cratesText } from "./crates.js";
import { drawCrates } from "./draw-crates.js";
import { assignmentText, examsText } from "./generated.js";
import type { Painter } from "./painter.js";

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly about: string;
  /** In LP format. */
  text(): string;
  draw?(figure: HTMLElement, model: Model): Painter;
}

export const EXAMPLES: readonly Example[] = [
  {
    id: "crates",
    title: "Load a deck with crates",
    about: "More crates than fit. Choose which to take, and where and which way each stands, for the greatest value.",
    text: cratesText,
    draw: drawCrates,
  },
  {
    id: "bakery",
    title: "Plan a bakery's night",
    about: "A small model with set-up costs. Its text is under Type, for you to change.",
    text: () => bakery,
  },
  {
    id: "assignment",
    title: "Assign jobs (100,000 variables)",
    about: "Give each of 2,000 jobs to one of 50 machines at the least cost, within every machine's hours.",
    text: assignmentText,
  },
  {
    id: "exams",
    title: "An impossible exam timetable",
    about: "Too few slots for the exams that share students. See which rows the nearest miss breaks.",
    text: examsText,
  },
];
