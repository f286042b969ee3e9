/** The slopes at a point, as a run came to know them. NaN stands for one that is in doubt. */
export interface Slopes {
  readonly x: Float64Array;
  readonly slopes: Float64Array;
  /** Their standard errors, where they come from noisy values. */
  readonly errors?: Float64Array;
  /** A length along each coordinate that is too short to tell points apart. */
  readonly grain?: Float64Array;
}

/** Slopes still hold where no coordinate has changed by more than this share of itself. */
const NEAR = 0.01;

/** A slope may be taken as exact if its error is under this share of it. */
const TRUSTED = 0.03;

/** The slopes that may be taken as exact, and NaN for the rest. */
export function trusted({ slopes, errors }: Pick<Slopes, "slopes" | "errors">): Float64Array {
  return errors ? slopes.map((slope, i) => errors[i] <= TRUSTED * Math.abs(slope) ? slope : NaN) : slopes;
}

/** Whether the slopes were taken at x, or near enough. */
export function holdAt(known: Slopes, x: Float64Array): boolean {
  return x.every((amount, i) => Math.abs(amount - known.x[i]) <= NEAR * amount + (known.grain?.[i] ?? 0));
}
