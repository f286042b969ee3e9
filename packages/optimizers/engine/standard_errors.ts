// A search is resumed with plain values. The standard errors that came with some of them travel beside that array.

/** By place in the batch. Most functions give none. */
export type StandardErrors = (number | undefined)[];

const beside = new WeakMap<Float64Array, StandardErrors>();

export function errorsBeside(values: Float64Array): StandardErrors | undefined {
  return beside.get(values);
}

export function noteError(values: Float64Array, place: number, error: number): void {
  if (!beside.has(values)) beside.set(values, []);
  beside.get(values)![place] = error;
}

/** To be called before an array is used for another batch. */
export function forgetErrors(values: Float64Array): void {
  beside.delete(values);
}
