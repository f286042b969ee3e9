import { maxAbs } from "@submax/core/internal";

/** The rounding in a computed value, as a share of it: a few units in the last place, or a hundred for doubles. */
const SPACING = { single: 2.4e-7, double: 2e-14 };
/** The significant digits that an objective is likely to print. */
const PRINTED_DIGITS = { least: 3, most: 12 };

/** The spacing of the values that an objective can return, as far as these show: single precision, or few decimals. */
export function resolutionOf(values: Float64Array): number {
  const largest = maxAbs(values);
  if (largest === 0) return 0;
  const single = values.every((value) => Math.fround(value) === value);
  let spacing = largest * (single ? SPACING.single : SPACING.double);
  for (let digits = PRINTED_DIGITS.most; digits >= PRINTED_DIGITS.least; digits--) {
    if (!values.every((value) => Number(value.toPrecision(digits)) === value)) break;
    spacing = Math.max(spacing, 10 ** (Math.floor(Math.log10(largest)) + 1 - digits));
  }
  return spacing;
}
