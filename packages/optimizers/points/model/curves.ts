/** Where the logarithm bends, in scaled coordinates: about half of an even share. */
const BEND = 0.12;
/** Powers of the amount, whose slope is unbounded at 0. The shift keeps it finite there, and changes little else. */
const ROOT_SHIFT = 1e-7;
/** The waves that let a curve take any smooth shape, an S among them. */
const WAVES = 8;
/** The longest wave turns this far over a coordinate's range: well under a period, which leaves both ends free. */
const PHASE_RANGE = 0.7 * Math.PI;

/** A coordinate's curve is a sum of these: a line, a logarithm, waves along that logarithm, and two roots. */
export const TERMS = 4 + WAVES;

/** Terms that share a prior variance, by their first and one past their last. */
export const TERM_GROUPS: readonly (readonly [number, number])[] = [[0, 1], [1, 2], [2, 4], [4, 2 + WAVES], [
  2 + WAVES,
  TERMS,
]];

/** Writes each coordinate's terms at z to `values`, and their slopes to `slopes`. */
export function writeTerms(z: Float64Array, upper: Float64Array, values: Float64Array, slopes?: Float64Array): void {
  const unit = Math.log1p(1 / BEND);
  for (let i = 0; i < z.length; i++) {
    const at = i * TERMS;
    const logarithm = Math.log1p(z[i] / BEND);
    const rate = 1 / (BEND + z[i]);
    values[at] = z[i];
    values[at + 1] = logarithm / unit;
    if (slopes) {
      slopes[at] = 1;
      slopes[at + 1] = rate / unit;
    }
    const root = Math.sqrt(z[i] + ROOT_SHIFT);
    const fourthRoot = Math.sqrt(root);
    values[at + TERMS - 2] = root;
    values[at + TERMS - 1] = fourthRoot;
    if (slopes) {
      slopes[at + TERMS - 2] = 1 / (2 * root);
      slopes[at + TERMS - 1] = 1 / (4 * root * fourthRoot);
    }
    const frequency = PHASE_RANGE / Math.log1p(upper[i] / BEND);
    const cosine = Math.cos(frequency * logarithm);
    const sine = Math.sin(frequency * logarithm);
    let c = 1;
    let s = 0;
    for (let k = 1; 2 * k <= WAVES; k++) {
      const next = c * cosine - s * sine;
      s = s * cosine + c * sine;
      c = next;
      const size = k === 1 ? 1 : (2 / k) ** 2;
      values[at + 2 * k] = size * c;
      values[at + 2 * k + 1] = size * s;
      if (!slopes) continue;
      slopes[at + 2 * k] = -size * s * k * frequency * rate;
      slopes[at + 2 * k + 1] = size * c * k * frequency * rate;
    }
  }
}
