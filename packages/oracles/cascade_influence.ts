import {
  type Assessment,
  type Coverage,
  type Immediate,
  InputError,
  Random,
  type SetFunction,
  type SparseMatrix,
} from "@submax/core";
import { checkChoice, checkMemory, checkNumber, clamp, DEFAULT_MEMORY } from "@submax/core/internal";
import { adjacency } from "./_adjacency.ts";
import { coverFunction } from "./_cover.ts";
import { ReverseSampler } from "./_reverse_sampler.ts";
import type { Graph } from "./graph.ts";
import { transpose } from "./similarity/_rows.ts";

/** Options for {@linkcode cascadeInfluence}. */
export interface CascadeInfluenceOptions {
  /** The network. */
  readonly graph: Graph;
  /** How influence spreads. The default is `independent-cascade`. */
  readonly model?: "independent-cascade" | "linear-threshold";
  /**
   * The chance or weight of each edge: one number, `weights` for the graph's own, or `weighted-cascade` (the default)
   * for 1 over the number of edges into its target.
   */
  readonly probability?: number | "weights" | "weighted-cascade";
  /** The reverse-reachable sets to choose by. The default is what a few seconds allow, up to two million. */
  readonly samples?: number;
  /** Lowers the default `samples` to what about this many seconds allow. The answer then depends on the machine. */
  readonly maxSeconds?: number;
  /** The chance that the result's `upperBound` holds. The default is 0.99. */
  readonly confidence?: number;
  /** Fixes the samples. The default is 0. */
  readonly seed?: number;
  /** The bytes that the samples may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
}

const DEFAULT_WORK = 8e6, PILOT = 1000, LEAST_SAMPLES = 200;

function edgesInto(graph: Graph, probability: NonNullable<CascadeInfluenceOptions["probability"]>): SparseMatrix {
  const edges = adjacency(graph, "in"), { rows, starts, indices, values } = edges;
  if (typeof probability === "number") values.fill(checkNumber("probability", probability, "probability"));
  else if (checkChoice("probability", probability, ["weights", "weighted-cascade"]) === "weighted-cascade") {
    for (let v = 0; v < rows; v++) values.fill(1 / (starts[v + 1] - starts[v]), starts[v], starts[v + 1]);
  }
  const bad = values.findIndex((p) => !(p >= 0 && p <= 1));
  if (bad < 0) return edges;
  const edge = `The edge from node ${indices[bad]} to node ${starts.findIndex((start) => start > bad) - 1}`;
  throw new InputError(`${edge} needs a weight from 0 to 1, found ${Number.isNaN(values[bad]) ? "none" : values[bad]}`);
}

/** Each node covers the samples that hold it. */
function drawCoverage(sampler: ReverseSampler, samples: number, meanSize: number, random: Random): Coverage {
  const n = sampler.nodes.length, starts = new Int32Array(samples + 1);
  let indices = new Int32Array(Math.ceil(1.2 * samples * meanSize) + n);
  for (let s = 0; s < samples; s++) {
    const size = sampler.draw(random), start = starts[s];
    if ((starts[s + 1] = start + size) > indices.length) {
      const full = indices;
      (indices = new Int32Array(Math.ceil(1.5 * full.length) + n)).set(full);
    }
    for (let k = 0; k < size; k++) indices[start + k] = sampler.nodes[k];
  }
  const drawn = { rows: samples, columns: n, starts, indices: indices.subarray(0, starts[samples]) };
  const byNode = transpose({ ...drawn, values: new Float64Array(0) });
  return {
    starts: byNode.starts,
    items: byNode.indices,
    weights: new Float64Array(samples).fill(n / samples),
    offset: 0,
  };
}

/**
 * The expected number of nodes that the seeds activate, themselves included. The search works on a fixed set of
 * reverse-reachable samples. A result's `value` comes from fresh ones, and its `upperBound` holds with `confidence`.
 *
 * @example
 * ```ts
 * import { cascadeInfluence } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * const graph = { nodeCount: 3, sources: [0, 1], targets: [1, 2], directed: true };
 * assert.ok(Math.abs(cascadeInfluence({ graph, probability: 0.5 }).value([0]) - 1.75) < 0.03);
 * ```
 *
 * @param options The graph, the model and the sampling.
 */
export function cascadeInfluence(options: CascadeInfluenceOptions): Immediate<SetFunction> {
  const { model = "independent-cascade", probability = "weighted-cascade", seed = 0, confidence = 0.99 } = options;
  const threshold = checkChoice("model", model, ["independent-cascade", "linear-threshold"]) === "linear-threshold";
  const risk = -Math.log(1 - checkNumber("confidence", confidence, "probability"));
  const sampler = new ReverseSampler(edgesInto(options.graph, probability), threshold);
  const n = checkNumber("The number of nodes", sampler.nodes.length, "positive count");

  // A pilot fixes the number of samples beforehand, as the confidence bound requires.
  const pilot = new Random(seed, 101), { maxMemory = DEFAULT_MEMORY } = options;
  const pilotBegan = performance.now();
  let drawn = 0, entries = 0;
  for (; drawn < 20 * PILOT && (drawn < 20 || sampler.work < DEFAULT_WORK / 40); drawn++) {
    entries += sampler.draw(pilot);
  }
  const workPerSecond = 1000 * sampler.work / Math.max(1, performance.now() - pilotBegan);
  const work = Math.min(
    DEFAULT_WORK,
    workPerSecond * checkNumber("maxSeconds", options.maxSeconds ?? Infinity, "limit"),
  );
  const affordable = clamp(Math.floor(work * drawn / sampler.work), LEAST_SAMPLES, clamp(40 * n, 1e5, 2e6));
  const samples = checkNumber("samples", options.samples ?? affordable, "positive count");
  const each = 9 * entries / drawn + 80, limit = Math.min(maxMemory, 1.2e10);
  checkMemory(
    `Drawing ${samples} samples`,
    samples * each,
    limit,
    `set samples to ${Math.floor(limit / each)} or less`,
  );

  return {
    ...coverFunction(drawCoverage(sampler, samples, entries / drawn, new Random(seed, 102))),
    assess(set, sampleBound): Assessment {
      const random = new Random(seed, 103), seeds = new Uint8Array(n), end = sampler.work + work;
      for (const node of set) seeds[node] = 1;
      let fresh = 0, hits = 0;
      for (; fresh < PILOT || fresh < Math.max(1e5, samples) && sampler.work < end; fresh++) {
        hits += +(sampler.draw(random, seeds) < 0);
      }
      const share = hits / fresh, value = n * share, standardError = n * Math.sqrt(share * (1 - share) / fresh);
      if (sampleBound === null) return { value, standardError, upperBound: null };
      // The best seeds cover a binomial number of the samples, at most the bound. This inverts Chernoff's lower tail.
      const most = (Math.sqrt(sampleBound * samples / n + risk / 2) + Math.sqrt(risk / 2)) ** 2 * n / samples;
      return { value, standardError, upperBound: clamp(most, value, n), confidence };
    },
  };
}
