import type { Random, Search } from "@submax/core";
import { Cholesky, clamp, dot, sum } from "@submax/core/internal";
import { PAUSE } from "../../engine/method.ts";
import { TERM_GROUPS, TERMS, writeTerms } from "./curves.ts";
import { squaredDistance, type Surface, surfaceOf, type Wave } from "./surface.ts";

/** The squared widths of the interactions' bell curves, for each coordinate: broad trends, and local ones. */
const WIDTHS = [0.5, 0.05];
/** What the variances of the curves' groups and the interactions are expected to be, relative to one another. */
const EXPECTED = [0.3, 1, 0.02, 0.001, 0.1, 0.3, 0.002];
/**
 * The roots mislead a search where they do not belong, so they are left out unless they make the answers likelier by
 * this many nats. The question is settled within so many answers.
 */
const ROOTS = { group: TERM_GROUPS.length - 1, evidence: 10, settledAt: 150 };
/** That expectation weighs as much as this many answers. */
const PRIOR_WEIGHT = 0.5;
/** This share of a curve's size goes by its slope. The rest is alike for all, since a flat start may hide a rise. */
const BY_SLOPE = 0.7;
/** The noise is first taken to have this variance, in units of the first answers' spread. */
const FIRST_NOISE = 0.1;
/** A part that explains nothing keeps this share of its expected variance, so that it can come back. */
const LEAST_VARIANCE = 1e-8;
/** Exact answers get this share of the prior variance as noise, which keeps the factor stable. */
const JITTER = 1e-11;
/** The variances are fitted again when the answers have grown by this factor, in this many rounds. */
const REFIT = { growth: 1.12, rounds: 3, mostAtOnce: 6 };
/** The waves that make up a draw of one interaction term. */
const DRAWN_WAVES = 24;

/** The mean of `count` answers at z. */
export interface Observation {
  readonly z: Float64Array;
  readonly value: number;
  readonly count: number;
}

interface Datum extends Observation {
  readonly terms: Float64Array;
  /** For each part of the kernel, its value against each earlier datum and this one. */
  kernels: Float64Array[];
}

/**
 * A Gaussian process for a budget's return: a curve for each coordinate, which tends to be concave where it is steep,
 * plus smooth interactions. The answers decide how much of each there is.
 */
export class Surrogate {
  /** The arithmetic steps so far, roughly. */
  work = 0;
  readonly #upper: Float64Array;
  readonly #noisy: boolean;
  readonly #centre: Float64Array;
  readonly #centreTerms: Float64Array;
  readonly #widths: number[];
  /** How much each coordinate matters; its curve is scaled by it. */
  readonly #sizes: Float64Array;
  #data: Datum[] = [];
  #variances = EXPECTED.with(ROOTS.group, 0);
  /** The variances of the model with roots while this one has none, and the other way round. */
  #rival = EXPECTED.slice();
  #noise = 0;
  #scale = NaN;
  #factor = new Cholesky();
  #factored = 0;
  #fittedAt = 0;

  constructor(upper: Float64Array, centre: Float64Array, noisy: boolean) {
    this.#upper = upper;
    this.#noisy = noisy;
    this.#centre = centre;
    this.#centreTerms = new Float64Array(TERMS * upper.length);
    writeTerms(centre, upper, this.#centreTerms);
    this.#widths = WIDTHS.map((width) => width * upper.length);
    this.#sizes = new Float64Array(upper.length).fill(1);
  }

  get observations(): readonly Observation[] {
    return this.#data;
  }

  add(observation: Observation): void {
    const terms = new Float64Array(this.#centreTerms.length);
    writeTerms(observation.z, this.#upper, terms);
    for (let k = 0; k < terms.length; k++) terms[k] -= this.#centreTerms[k];
    this.#data.push({ ...observation, terms, kernels: [] });
  }

  /** Each term summed over the coordinates. These sums let one coordinate's bend speak for the others'. */
  #totals(terms: Float64Array): Float64Array {
    const totals = new Float64Array(TERMS);
    for (let i = 0; i < this.#sizes.length; i++) {
      for (let t = 0; t < TERMS; t++) totals[t] += this.#sizes[i] * terms[i * TERMS + t];
    }
    return totals;
  }

  #computeKernels(from: number): void {
    const data = this.#data;
    const sizes = this.#sizes;
    const totals = data.map(({ terms }) => this.#totals(terms));
    for (let r = from; r < data.length; r++) {
      const own = data[r].terms.map((term, k) => term * sizes[Math.floor(k / TERMS)] ** 2);
      const kernels = EXPECTED.map(() => new Float64Array(r + 1));
      for (let c = 0; c <= r; c++) {
        const other = data[c].terms;
        for (let g = 0; g < TERM_GROUPS.length; g++) {
          let total = 0;
          for (let t = TERM_GROUPS[g][0]; t < TERM_GROUPS[g][1]; t++) {
            for (let k = t; k < own.length; k += TERMS) total += own[k] * other[k];
            total += totals[r][t] * totals[c][t];
          }
          kernels[g][c] = total;
        }
        const square = squaredDistance(data[r].z, data[c].z);
        for (let w = 0; w < WIDTHS.length; w++) {
          kernels[TERM_GROUPS.length + w][c] = sizes.length * Math.exp(-square / 2 / this.#widths[w]);
        }
      }
      data[r].kernels = kernels;
      this.work += (r + 1) * (own.length + 100);
    }
  }

  /** The variance of the level that the curves start from, which is left free. */
  get #levelVariance(): number {
    return sum(this.#variances) * this.#sizes.length;
  }

  #factorFrom(from: number): void {
    if (from === 0) this.#factor = new Cholesky();
    const level = this.#levelVariance;
    for (let r = from; r < this.#data.length; r++) {
      const { kernels, count } = this.#data[r];
      const entries = new Float64Array(r + 1).fill(level);
      for (const [j, kernel] of kernels.entries()) {
        for (let c = 0; c <= r; c++) entries[c] += this.#variances[j] * kernel[c];
      }
      entries[r] += this.#noise / count + JITTER * level;
      this.#factor.append(entries, JITTER * level);
      this.work += r * r / 2;
    }
    this.#factored = this.#data.length;
  }

  #residuals(): Float64Array {
    const level = this.#data[0].value;
    return Float64Array.from(this.#data, ({ value }) => (value - level) / this.scale);
  }

  /** One round of MacKay's update: each part's variance becomes its fitted size over the answers that it explains. */
  #updateVariances(): void {
    const data = this.#data;
    const weights = this.#factor.solve(this.#residuals());
    const inverse = this.#factor.inverse();
    const parts = this.#variances.map((variance, j) => {
      let size = 0;
      let explained = 0;
      for (let r = 0; r < data.length; r++) {
        const kernel = data[r].kernels[j];
        const row = inverse[r];
        for (let c = 0; c <= r; c++) {
          const entry = c < r ? 2 * kernel[c] : kernel[c];
          size += entry * weights[r] * weights[c];
          explained += entry * row[c];
        }
      }
      return { size: Math.max(0, variance ** 2 * size), explained: Math.max(0, variance * explained) };
    });
    const overall = sum(parts.map(({ size }) => size)) / sum(parts.map(({ explained }, j) => explained * EXPECTED[j]));
    if (!(overall > 0 && overall < Infinity)) return;
    this.#variances = parts.map(({ size, explained }, j) => {
      const expected = this.#variances[j] && overall * EXPECTED[j];
      const ratio = explained > 0 ? size / explained / expected : 1;
      return expected * Math.max(LEAST_VARIANCE, ratio ** (explained / (explained + PRIOR_WEIGHT)));
    });
    if (this.#noisy) {
      const size = sum(data.map(({ count }, r) => weights[r] ** 2 / count));
      this.#noise *= size / sum(data.map(({ count }, r) => inverse[r][r] / count)) || 1;
    }
    this.work += data.length ** 3 / 3;
  }

  /** Coordinates that have proved steep get larger curves. */
  #updateSizes(): void {
    const slopes = new Float64Array(this.#sizes.length);
    this.mean()(this.#centre, slopes);
    const typical = sum(slopes.map(Math.abs)) / slopes.length;
    if (typical > 0) this.#sizes.set(slopes.map((slope) => 1 - BY_SLOPE + BY_SLOPE * Math.abs(slope) / typical));
  }

  /** Brings the model up to date with its observations. It pauses between the steps of a refit. */
  *fit(): Search<never> {
    const data = this.#data;
    if (!(this.#scale > 0)) {
      const spread = Math.max(...data.map(({ value }) => Math.abs(value - data[0].value)));
      this.#scale = spread;
      this.#noise = this.#noisy ? FIRST_NOISE : 0;
    }
    this.#computeKernels(this.#factored);
    this.#factorFrom(this.#factored);
    if (data.length < REFIT.growth * this.#fittedAt) return;
    // Answers that came all at once, from earlier runs, get the refits that they would have had one by one.
    const growth = data.length / Math.max(this.#fittedAt, this.#sizes.length + 1);
    const refits = clamp(Math.floor(Math.log(growth) / Math.log(REFIT.growth)), 1, REFIT.mostAtOnce);
    for (let refit = 0; refit < refits; refit++) yield* this.#refit();
    this.#fittedAt = data.length;
  }

  *#refit(): Search<never> {
    this.#updateSizes();
    this.#computeKernels(0);
    const own = yield* this.#fitVariances();
    if (this.#noisy || this.#fittedAt > ROOTS.settledAt) return;
    this.#switchToRival();
    if ((yield* this.#fitVariances()) > own) return;
    this.#switchToRival();
    this.#factorFrom(0);
  }

  #switchToRival(): void {
    [this.#variances, this.#rival] = [this.#rival, this.#variances];
  }

  /** Returns the logarithm of the answers' likelihood, less what roots must earn. */
  *#fitVariances(): Search<never, number> {
    this.#factorFrom(0);
    for (let round = 0; round < REFIT.rounds; round++) {
      yield PAUSE;
      this.#updateVariances();
      this.#factorFrom(0);
    }
    const misfit = dot(this.#residuals(), this.#factor.solve(this.#residuals()));
    return -(misfit + this.#factor.logDeterminant) / 2 - (this.#variances[ROOTS.group] ? ROOTS.evidence : 0);
  }

  /** The value of the function that a surface counts as 1. */
  get scale(): number {
    return this.#scale || 1;
  }

  /** The function that the answers make most likely. */
  mean(): Surface {
    return this.#surface(this.#residuals(), new Float64Array(this.#centreTerms.length), []);
  }

  /** A function that the answers allow, `spread` times as far from the mean as a true draw would be. */
  draw(random: Random, spread: number): Surface {
    const dimension = this.#sizes.length;
    const coefficients = new Float64Array(this.#centreTerms.length);
    for (const [g, [first, end]] of TERM_GROUPS.entries()) {
      const deviation = spread * Math.sqrt(this.#variances[g]);
      for (let t = first; t < end; t++) {
        const shared = random.normal();
        for (let i = 0; i < dimension; i++) {
          coefficients[i * TERMS + t] = deviation * this.#sizes[i] * (shared + random.normal());
        }
      }
    }
    const waves = this.#widths.flatMap((width, w) =>
      Array.from({ length: DRAWN_WAVES }, () => ({
        direction: this.#sizes.map(() => random.normal() / Math.sqrt(width)),
        phase: 2 * Math.PI * random.uniform(),
        size: spread * Math.sqrt(2 * dimension * this.#variances[TERM_GROUPS.length + w] / DRAWN_WAVES),
      }))
    );
    const residuals = this.#residuals();
    for (const [r, { z, terms, count }] of this.#data.entries()) {
      residuals[r] -= dot(coefficients, terms) + spread * Math.sqrt(this.#noise / count) * random.normal();
      for (const { direction, phase, size } of waves) residuals[r] -= size * Math.cos(dot(direction, z) + phase);
    }
    this.work += this.#data.length * waves.length * (dimension + 40);
    return this.#surface(residuals, coefficients, waves);
  }

  /** A drawn function, given by its curves' coefficients and its waves, plus the posterior mean of what it misses. */
  #surface(
    residuals: Float64Array,
    coefficients: Float64Array,
    waves: readonly Wave[],
  ): Surface {
    const data = this.#data;
    const sizes = this.#sizes;
    const dimension = sizes.length;
    const weights = this.#factor.solve(residuals);
    const pull = new Float64Array(coefficients.length);
    for (const [r, { terms }] of data.entries()) for (let k = 0; k < pull.length; k++) pull[k] += weights[r] * terms[k];
    const totals = this.#totals(pull);
    for (const [g, [first, end]] of TERM_GROUPS.entries()) {
      for (let t = first; t < end; t++) {
        for (let i = 0; i < dimension; i++) {
          const k = i * TERMS + t;
          coefficients[k] += this.#variances[g] * sizes[i] * (sizes[i] * pull[k] + totals[t]);
        }
      }
    }
    const bells = this.#widths.map((width, w) => ({
      width,
      size: dimension * this.#variances[TERM_GROUPS.length + w],
    }));
    const surface = surfaceOf({
      upper: this.#upper,
      coefficients,
      centres: data.map(({ z }) => z),
      weights,
      bells,
      waves,
    });
    return (z, gradient) => {
      this.work += (data.length + waves.length) * (2 * dimension + 40) + 150 * dimension;
      return surface(z, gradient);
    };
  }
}
