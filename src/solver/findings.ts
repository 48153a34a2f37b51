import type { Presolved } from "../presolve/presolve.js";
import type { Claim } from "../proof/claim.js";
import type { NearMiss } from "../search/search.js";
import type { Relaxation } from "../techniques/context.js";

/** The time that a technique has had in some lane, and what it has earned with it. */
export interface TurnRecord {
  readonly technique: string;
  readonly seconds: number;
  readonly reward: number;
}

/**
 * What one lane shares with the others, besides the incumbent. Points are of the presolved problem. `isLoose` says that
 * this was made from the problem with the tolerance written into its rows.
 */
export type Finding = { readonly isLoose: boolean } & (
  | { readonly kind: "presolved"; readonly presolved: Presolved | undefined }
  | { readonly kind: "relaxation"; readonly relaxation: Relaxation }
  | { readonly kind: "rival" | "treePoint"; readonly values: Float64Array }
  | { readonly kind: "nearMiss"; readonly nearMiss: NearMiss }
  | { readonly kind: "noMechanism" }
  | { readonly kind: "turns"; readonly turns: readonly TurnRecord[] }
  | LoweredFinding
);

/** Of a problem with logic: what holds for it as lowered to rows within this radius, and maybe not as stated. */
export interface LoweredFinding {
  readonly kind: "lowered";
  readonly radius: number;
  readonly finding?: Finding;
  readonly claim?: Claim;
}
