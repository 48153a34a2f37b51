import type { Model } from "local-mip";
import bakery from "../../../examples/models/bakery.lp?raw";
import { cratesText } from "./crates.js";
import { deliveriesText } from "./deliveries.js";
import { drawCrates } from "./draw-crates.js";
import { drawRoutes } from "./draw-routes.js";
import { assignmentText, examsText } from "./generated.js";
import type { Painter } from "./painter.js";
import { rosterModel } from "./roster.js";

export interface Example {
  readonly id: string;
  readonly title: string;
  readonly about: string;
  /** A model, or its text in LP format. */
  create(): Model | string;
  draw?(figure: HTMLElement, model: Model): Painter;
}

export const EXAMPLES: readonly Example[] = [
  {
    id: "deliveries",
    title: "Route vans to 120 shops",
    about: "A textbook model, with 14,520 binaries.",
    create: deliveriesText,
    draw: drawRoutes,
  },
  {
    id: "crates",
    title: "Load a deck with crates",
    about: "More crates than fit. Choose which to take, and where and which way each stands, for the greatest value.",
    create: cratesText,
    draw: drawCrates,
  },
  {
    id: "roster",
    title: "A roster with too many wishes",
    about: "Days off are soft rows. Grant the most, then pay the least, then share the weekend.",
    create: rosterModel,
  },
  {
    id: "bakery",
    title: "Plan a bakery's night",
    about: "A small model with set-up costs. Its text is under Type, for you to change.",
    create: () => bakery,
  },
  {
    id: "assignment",
    title: "Assign jobs (100,000 variables)",
    about: "Give each of 2,000 jobs to one of 50 machines at the least cost, within every machine's hours.",
    create: assignmentText,
  },
  {
    id: "exams",
    title: "An impossible exam timetable",
    about: "Too few slots for the exams that share students. Solve, then ask why there is no solution.",
    create: examsText,
  },
];
