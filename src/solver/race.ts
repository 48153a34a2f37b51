// A race is several solves of one model, usually on different machines, that tell each other of their solutions.

/** Takes a value for each of the model's variables. Returns whether the gate found them feasible, better or not. */
export type Offer = (values: Float64Array, technique: string) => boolean;

/** A solve's part in a race. It is given as the `race` of the platform that the solve runs on. */
export interface Race {
  /** The place of the solve's first lane among the lanes of all racers. Seeds and roles follow from it. */
  readonly laneOffset: number;
  /** The lanes of all racers together. */
  readonly laneCount: number;
  /** Called as the solve begins, with the way to hand it a solution. Once the solve has stopped, it takes none. */
  onStart(offer: Offer): void;
}
