import {
  type Assessment,
  type Certificate,
  type Coverage,
  type Immediate,
  type IndexSet,
  Random,
  type SetFunction,
} from "@submax/core";
import { clamp } from "@submax/core/internal";
import { coverFunction } from "./_cover.ts";
import type { ReverseSampler } from "./_reverse_sampler.ts";
import { transpose } from "./similarity/_rows.ts";

/** What all samples of one cascade share. */
export interface Cascade {
  readonly sampler: ReverseSampler;
  readonly seed: number;
  readonly confidence: number;
  /** About how many nodes a reverse-reachable set has. */
  readonly meanSize: number;
  /** The sampler's work that `assess` may take. */
  readonly work: number;
  /** Doubling never goes past this many sets. */
  readonly mostSamples: number;
}

/** Each use has its own random numbers. A doubled sample's streams lie `perDoubling` further on. */
const STREAM = { search: 102, assess: 103, certify: 105, perDoubling: 1000 };
/** `assess` draws at least `least` fresh sets, and `wanted` or as many as the search had if the work allows. */
const FRESH = { least: 1000, wanted: 1e5 };
/** Drawing pauses after this much of the sampler's work, which is some milliseconds. */
const WORK_PER_PAUSE = 1e5;

/** Each node covers the sets that hold it. */
function* drawCoverage({ sampler, meanSize }: Cascade, samples: number, random: Random): Generator<void, Coverage> {
  const { nodes } = sampler;
  const n = nodes.length;
  const starts = new Int32Array(samples + 1);
  let indices = new Int32Array(Math.ceil(1.2 * samples * meanSize) + n);
  const drawSome = (first: number): number => {
    const pauseAt = sampler.work + WORK_PER_PAUSE;
    let s = first;
    for (; s < samples && sampler.work < pauseAt; s++) {
      const size = sampler.draw(random);
      const start = starts[s];
      starts[s + 1] = start + size;
      if (start + size > indices.length) {
        const full = indices;
        indices = new Int32Array(Math.ceil(1.5 * full.length) + n);
        indices.set(full);
      }
      for (let k = 0; k < size; k++) indices[start + k] = nodes[k];
    }
    return s;
  };
  for (let drawn = 0; drawn < samples; drawn = drawSome(drawn)) yield;
  const bySample = { rows: samples, columns: n, starts, indices: indices.subarray(0, starts[samples]) };
  const byNode = transpose({ ...bySample, values: new Float64Array(0) });
  const weights = new Float64Array(samples).fill(n / samples);
  return { starts: byNode.starts, items: byNode.indices, weights, offset: 0 };
}

/** Two covers of equally many sets as one. */
function* joined(first: Coverage, second: Coverage): Generator<void, Coverage> {
  const half = first.weights.length;
  const starts = first.starts.map((start, node) => start + second.starts[node]);
  const items = new Int32Array(first.items.length + second.items.length);
  yield;
  for (let node = 0, at = 0; node + 1 < starts.length; node++) {
    for (let k = first.starts[node]; k < first.starts[node + 1]; k++) items[at++] = first.items[k];
    for (let k = second.starts[node]; k < second.starts[node + 1]; k++) items[at++] = half + second.items[k];
  }
  return { starts, items, weights: new Float64Array(2 * half).fill(first.weights[0] / 2), offset: 0 };
}

/** The mean of a binomial count is above this with a chance of at most exp(−risk), by Chernoff's lower tail. */
function highestMean(count: number, risk: number): number {
  return (Math.sqrt(count + risk / 2) + Math.sqrt(risk / 2)) ** 2;
}

/** And below this with the same chance, by the upper tail. */
function lowestMean(count: number, risk: number): number {
  return Math.max(0, (Math.sqrt(count + 2 * risk / 9) - Math.sqrt(risk / 2)) ** 2 - risk / 18);
}

function sampleFunction(cascade: Cascade, coverage: Coverage, doublings: number): Immediate<SetFunction> {
  const { sampler, seed, confidence } = cascade;
  const n = sampler.nodes.length;
  const samples = coverage.weights.length;
  const marked = (set: IndexSet): Uint8Array => {
    const seeds = new Uint8Array(n);
    for (const node of set) seeds[node] = 1;
    return seeds;
  };
  const assessment = (hits: number, fresh: number, sampleBound: number | null, risk: number): Assessment => {
    const share = hits / fresh;
    const value = n * share;
    const standardError = n * Math.sqrt(share * (1 - share) / fresh);
    if (sampleBound === null) return { value, standardError, upperBound: null };
    // The best seeds cover a binomial number of the samples, which is at most the bound.
    const most = highestMean(sampleBound * samples / n, risk) * n / samples;
    return { value, standardError, upperBound: clamp(most, value, n), confidence };
  };
  return {
    ...coverFunction(coverage),
    assess(set, sampleBound): Assessment {
      const random = new Random(seed, STREAM.assess);
      const seeds = marked(set);
      const end = sampler.work + cascade.work;
      let fresh = 0;
      let hits = 0;
      for (; fresh < FRESH.least || fresh < Math.max(FRESH.wanted, samples) && sampler.work < end; fresh++) {
        if (sampler.draw(random, seeds) < 0) hits++;
      }
      return assessment(hits, fresh, sampleBound, -Math.log(1 - confidence));
    },
    sampling: {
      *certify(set, sampleBound, riskShare): Generator<void, Certificate> {
        const random = new Random(seed, STREAM.certify + STREAM.perDoubling * doublings);
        const seeds = marked(set);
        // The count is fixed beforehand, as the lower bound requires.
        let fresh = 0;
        let hits = 0;
        const drawSome = (): void => {
          for (const pauseAt = sampler.work + WORK_PER_PAUSE; fresh < samples && sampler.work < pauseAt; fresh++) {
            if (sampler.draw(random, seeds) < 0) hits++;
          }
        };
        for (; fresh < samples; drawSome()) yield;
        const riskOfEachBound = -Math.log((1 - confidence) * riskShare / 2);
        const lowerBound = lowestMean(hits, riskOfEachBound) * n / samples || 0;
        return { ...assessment(hits, samples, sampleBound, riskOfEachBound), lowerBound };
      },
      *doubled(): Generator<void, SetFunction | undefined> {
        if (2 * samples > cascade.mostSamples) return undefined;
        const random = new Random(seed, STREAM.search + STREAM.perDoubling * (doublings + 1));
        const more = yield* drawCoverage(cascade, samples, random);
        return sampleFunction(cascade, yield* joined(coverage, more), doublings + 1);
      },
    },
  };
}

/** The spread of a cascade, as so many reverse-reachable sets estimate it. */
export function cascadeSample(cascade: Cascade, samples: number): Immediate<SetFunction> {
  const drawing = drawCoverage(cascade, samples, new Random(cascade.seed, STREAM.search));
  for (;;) {
    const step = drawing.next();
    if (step.done) return sampleFunction(cascade, step.value, 0);
  }
}
