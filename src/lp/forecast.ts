// Whether a branch and bound is on course to finish. Its bound tends to rise by about the same amount each time that the
// effort doubles, and faster towards the end.

/** The doublings that a constant rise would need are scaled by this, for that final sprint. */
const OPTIMISM = 0.5;

export class Forecast {
  private readonly efforts: number[] = [];
  private readonly bounds: number[] = [];

  /** Effort may be in any unit. */
  note(effort: number, bound: number): void {
    if (!Number.isFinite(bound) || effort < 1.1 * (this.efforts.at(-1) ?? 0)) return;
    this.efforts.push(effort);
    this.bounds.push(bound);
  }

  /** The further effort that the bound is likely to need to reach `level`. */
  effortTo(level: number): number {
    const { efforts, bounds } = this;
    const last = efforts.length - 1;
    if (last < 1 || level === Infinity) return Infinity;
    const earlier = Math.max(
      0,
      efforts.findLastIndex((effort) => effort <= efforts[last] / 3),
    );
    const risePerDoubling = (bounds[last] - bounds[earlier]) / Math.log2(efforts[last] / efforts[earlier]);
    if (!(risePerDoubling > 0)) return Infinity;
    return efforts[last] * (2 ** ((OPTIMISM * (level - bounds[last])) / risePerDoubling) - 1);
  }
}
