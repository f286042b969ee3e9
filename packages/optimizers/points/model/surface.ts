import { dot } from "@submax/core/internal";
import { TERMS, writeTerms } from "./curves.ts";

/** A smooth function: it returns its value at z, and writes its gradient. */
export type Surface = (z: Float64Array, gradient: Float64Array) => number;

/** One cosine of a drawn interaction. */
export interface Wave {
  readonly direction: Float64Array;
  readonly phase: number;
  readonly size: number;
}

/** A curve for each coordinate, plus a broad and a local bell at each centre, plus waves. */
export interface Parts {
  readonly upper: Float64Array;
  /** The multiple of each term of each coordinate's curve. */
  readonly coefficients: Float64Array;
  readonly centres: readonly Float64Array[];
  /** The multiple of the bells at each centre. */
  readonly weights: Float64Array;
  /** The squared width and the height of the two bells. */
  readonly bells: readonly { readonly width: number; readonly size: number }[];
  readonly waves: readonly Wave[];
}

export function squaredDistance(a: Float64Array, b: Float64Array): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += (a[i] - b[i]) ** 2;
  return total;
}

export function surfaceOf({ upper, coefficients, centres, weights, bells: [broad, local], waves }: Parts): Surface {
  const dimension = upper.length;
  const terms = new Float64Array(coefficients.length);
  const slopes = terms.slice();
  return (z, gradient) => {
    writeTerms(z, upper, terms, slopes);
    let value = dot(coefficients, terms);
    for (let i = 0; i < dimension; i++) {
      let slope = 0;
      for (let k = i * TERMS; k < (i + 1) * TERMS; k++) slope += coefficients[k] * slopes[k];
      gradient[i] = slope;
    }
    for (let r = 0; r < centres.length; r++) {
      const centre = centres[r];
      const square = squaredDistance(z, centre);
      const a = weights[r] * broad.size * Math.exp(-square / 2 / broad.width);
      const b = weights[r] * local.size * Math.exp(-square / 2 / local.width);
      const rate = a / broad.width + b / local.width;
      value += a + b;
      for (let i = 0; i < dimension; i++) gradient[i] += rate * (centre[i] - z[i]);
    }
    for (const { direction, phase, size } of waves) {
      const angle = dot(direction, z) + phase;
      const rate = size * Math.sin(angle);
      value += size * Math.cos(angle);
      for (let i = 0; i < dimension; i++) gradient[i] -= rate * direction[i];
    }
    return value;
  };
}
