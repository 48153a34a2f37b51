import type { Relaxation } from "../lp/context.js";
import type { Presolved } from "../presolve/presolve.js";

/** Work that one thread does for all of them. A relaxation is always of the presolved problem. */
export type Finding =
  | { readonly kind: "presolved"; readonly presolved: Presolved | undefined }
  | { readonly kind: "relaxation"; readonly relaxation: Relaxation };
