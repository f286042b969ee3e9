/** The slopes at a point, as a run came to know them. NaN stands for one that is in doubt. */
export interface Slopes {
  readonly x: Float64Array;
  readonly slopes: Float64Array;
  /** A length along each coordinate that is too short to tell points apart. */
  readonly grain?: Float64Array;
}

/** Slopes still hold where no coordinate has changed by more than this share of itself. */
const NEAR = 0.01;

/** Whether the slopes were taken at x, or near enough. */
export function holdAt(known: Slopes, x: Float64Array): boolean {
  return x.every((amount, i) => Math.abs(amount - known.x[i]) <= NEAR * amount + (known.grain?.[i] ?? 0));
}
