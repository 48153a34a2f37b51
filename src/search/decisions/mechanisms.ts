import { ASSIGNING } from "./assigning.js";
import { type Mechanism, SEQUENCING } from "./sequencing.js";

export const MECHANISMS: readonly Mechanism[] = [...SEQUENCING, ...ASSIGNING];
