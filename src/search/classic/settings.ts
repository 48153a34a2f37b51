/** The parameters that the classic search reads. The solver's parameter table describes each. */
export interface ClassicSettings extends NeighborSizes {
  readonly randomSeed: number;
  readonly feasTolerance: number;
  readonly optTolerance: number;
  readonly zeroTolerance: number;
  readonly boundStrengthen: number;
  readonly restartStep: number;
  readonly smoothProb: number;
  readonly activityPeriod: number;
  readonly breakEqFeas: boolean;
  readonly splitEq: boolean;
  readonly tabuBase: number;
  readonly tabuVar: number;
  readonly start: "zero" | "random" | "objective" | "locks";
  readonly restart: "random" | "best" | "hybrid";
  readonly weight: "smooth" | "monotone";
  readonly liftScoring: "lift_age" | "lift_random";
  readonly neighborScoring: "progress_bonus" | "progress_age";
}

export interface NeighborSizes {
  readonly bmsUnsatCon: number;
  readonly bmsUnsatOps: number;
  readonly bmsSatCon: number;
  readonly bmsSatOps: number;
  readonly bmsFlipOps: number;
  readonly bmsEasyOps: number;
  readonly bmsRandomOps: number;
}
