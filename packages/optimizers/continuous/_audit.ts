import { describe, maxAbs } from "@submax/core/internal";
import type { Certificate } from "../_certificate.ts";

/** Backward differences at z, each right to within its `error`. */
export interface Tangent {
  readonly z: Float64Array;
  readonly value: number;
  readonly slopes: Float64Array;
  readonly error: Float64Array;
  readonly resolution: number;
}

/** Checks what the queries show against monotonicity and diminishing returns. */
export class Audit {
  readonly #certificate: Certificate;
  /** The first tangent, which lies near the origin, and the latest. */
  #tangents: Tangent[] = [];

  constructor(certificate: Certificate) {
    this.#certificate = certificate;
  }

  tangent(tangent: Tangent): void {
    const { z, slopes, error } = tangent, [first = tangent] = this.#tangents;
    const slack = 1e-3 * maxAbs(first.slopes), above = z.every((value, i) => value >= first.z[i]);
    slopes.forEach((slope, i) => {
      const here = (): string => `its slope along coordinate ${i} is ${slope} at ${describe(z)}`;
      if (slope < -(4 * error[i] + 1e-6 * slack)) this.#falling(tangent, i, here);
      if (above && slope > first.slopes[i] + 4 * (error[i] + first.error[i]) + slack) {
        this.#certificate.refute(`the function is not DR-submodular: ${here()}, but only ${first.slopes[i]} near 0`);
      }
    });
    this.value(z, tangent.value);
    this.#tangents = first === tangent ? [tangent] : [first, tangent];
  }

  #falling({ slopes }: Tangent, i: number, here: () => string): void {
    if (slopes[i] < -1e-6 * maxAbs(slopes)) this.#certificate.refute(`the function is not monotone: ${here()}`);
  }

  value(y: Float64Array, value: number): void {
    for (const { z, value: base, slopes, error, resolution } of this.#tangents) {
      let cap = base;
      for (let i = 0; i < y.length; i++) if (y[i] > z[i]) cap += Math.max(0, slopes[i] + error[i]) * (y[i] - z[i]);
      if (value <= cap + 4 * resolution + 1e-6 * Math.abs(value)) continue;
      this.#certificate.refute(
        `the function is not monotone and DR-submodular: it is ${value} at ${describe(y)}, ` +
          `but its slopes at ${describe(z)} would cap that at ${cap}`,
      );
    }
  }
}
