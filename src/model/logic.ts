// What a model says beyond rows and bounds: indicators, semi-continuous variables and special ordered sets.

/** Set `s` has the members from `start[s]` up to `start[s + 1]`, in ascending order of their distinct weights. */
export interface OrderedSets {
  readonly name: readonly string[];
  /** 1: at most one member is not zero. 2: at most two are, and they are neighbours. */
  readonly type: Uint8Array;
  readonly start: Int32Array;
  readonly variable: Int32Array;
  readonly weight: Float64Array;
}

/** Plain data, like the problem whose rows and bounds it qualifies. */
export interface Logic {
  /** By row: the binary that switches it, or -1. Such a row must hold only while that binary is at `activeValue`. */
  readonly indicator: Int32Array;
  readonly activeValue: Uint8Array;
  /** By variable: it may be 0 as well as within its bounds. With `isInteger`, it is semi-integer. */
  readonly isSemi: Uint8Array;
  readonly sets: OrderedSets;
}

/** Whether the row has to hold at this point. */
export function isRowActive(logic: Logic | undefined, row: number, values: Float64Array): boolean {
  if (!logic || logic.indicator[row] < 0) return true;
  return Math.round(values[logic.indicator[row]]) === logic.activeValue[row];
}

/** Where the one member or two neighbours that hold the most of the set's magnitude begin, as an index of `variable`. */
export function heaviestWindow({ type, start, variable }: OrderedSets, set: number, values: Float64Array): number {
  let heaviest = start[set];
  let most = 0;
  for (let k = start[set]; k + type[set] <= start[set + 1]; k++) {
    const magnitude = Math.abs(values[variable[k]]) + (type[set] === 2 ? Math.abs(values[variable[k + 1]]) : 0);
    if (magnitude > most) {
      heaviest = k;
      most = magnitude;
    }
  }
  return heaviest;
}

/** The largest magnitude of a member that would have to be zero for the set to hold. */
export function setExcess(sets: OrderedSets, set: number, values: Float64Array): number {
  const first = heaviestWindow(sets, set, values);
  let excess = 0;
  for (let k = sets.start[set]; k < sets.start[set + 1]; k++) {
    if (k < first || k >= first + sets.type[set]) excess = Math.max(excess, Math.abs(values[sets.variable[k]]));
  }
  return excess;
}
