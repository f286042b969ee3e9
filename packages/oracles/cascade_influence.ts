import { type Immediate, InputError, Random, type SetFunction, type SparseMatrix } from "@submax/core";
import { checkChoice, checkMemory, checkNumber, clamp, DEFAULT_MEMORY } from "@submax/core/internal";
import { adjacency } from "./_adjacency.ts";
import { cascadeSample } from "./_cascade_sample.ts";
import { ReverseSampler } from "./_reverse_sampler.ts";
import type { Graph } from "./graph.ts";

/** Options for {@linkcode cascadeInfluence}. */
export interface CascadeInfluenceOptions {
  /** The network. */
  readonly graph: Graph;
  /** How influence spreads. The default is `independent-cascade`. */
  readonly model?: "independent-cascade" | "linear-threshold";
  /**
   * The chance or weight of each edge: one number, `weights` for the graph's own, or `weighted-cascade` (the default)
   * for 1 over the number of edges into its destination.
   */
  readonly probability?: number | "weights" | "weighted-cascade";
  /** The reverse-reachable sets to choose by. The default is what a few seconds allow, up to two million. */
  readonly samples?: number;
  /** Lowers the default `samples` to what about this many seconds allow. The answer then depends on the machine. */
  readonly maxSeconds?: number;
  /** Lowers the default `samples` to a first try at this `gap`. Give `maximize` the same, and it doubles them as needed. */
  readonly gap?: number;
  /** The chance that the result's `upperBound` holds. The default is 0.99. */
  readonly confidence?: number;
  /** Fixes the samples. The default is 0. */
  readonly seed?: number;
  /** The bytes that the samples may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
}

const DEFAULT_WORK = 8e6, PILOT = 1000, LEAST_SAMPLES = 200;
/** The error falls with the root of the samples. This many over gap² do where the seeds reach a tenth of the graph. */
const SAMPLES_AT_FULL_GAP = 1300;
/** The pilot is no larger than this share of the samples that a gap asks for. */
const PILOT_SHARE = 0.05;
/** Doubling ends at about a minute of drawing, so that a gap out of reach does not fill the memory. */
const MOST_DOUBLED = { samples: 2e7, entries: 2e8 };

function edgesInto(graph: Graph, probability: NonNullable<CascadeInfluenceOptions["probability"]>): SparseMatrix {
  const edges = adjacency(graph, "in"), { rows, starts, indices, values } = edges;
  if (typeof probability === "number") values.fill(checkNumber("probability", probability, "probability"));
  else if (checkChoice("probability", probability, ["weights", "weighted-cascade"]) === "weighted-cascade") {
    for (let v = 0; v < rows; v++) {
      const chance = 1 / (starts[v + 1] - starts[v]);
      for (let k = starts[v]; k < starts[v + 1]; k++) values[k] = chance;
    }
  }
  if (probability !== "weights") return edges;
  const bad = values.findIndex((p) => !(p >= 0 && p <= 1));
  if (bad < 0) return edges;
  const edge = `The edge from node ${indices[bad]} to node ${starts.findIndex((start) => start > bad) - 1}`;
  throw new InputError(`${edge} needs a weight from 0 to 1, found ${Number.isNaN(values[bad]) ? "none" : values[bad]}`);
}

/**
 * The expected number of nodes that the seeds activate, themselves included. The search works on a fixed set of
 * reverse-reachable samples. A result's `value` comes from fresh ones, and its `upperBound` holds with `confidence`.
 *
 * Self-loops are ignored, and of repeated edges the first counts. More `samples` help most where cascades reach much of
 * the graph.
 *
 * With a `gap`, the run doubles the samples until the gap lies between `upperBound` and a lower confidence bound on the
 * answer, as OPIM-C does. `confidence` then covers both bounds in all rounds together. The doubling ends at a limit of
 * the run, at 20 million samples or what memory allows, or when it is the search that leaves the gap open.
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
  checkNumber("confidence", confidence, "probability");
  const wanted = Math.ceil(SAMPLES_AT_FULL_GAP / checkNumber("gap", options.gap ?? 0, "probability") ** 2);
  // The usual model needs only the degrees, and a chance for each edge would be most of the graph's memory.
  const byDegree = !threshold && probability === "weighted-cascade";
  const edges = byDegree ? adjacency(options.graph, "in", false) : edgesInto(options.graph, probability);
  const sampler = new ReverseSampler(edges, threshold);
  const n = checkNumber("The number of nodes", sampler.nodes.length, "positive count");

  // A pilot fixes the number of samples beforehand, as the confidence bound requires.
  const pilot = new Random(seed, 101), { maxMemory = DEFAULT_MEMORY } = options;
  const pilotBegan = performance.now();
  let drawn = 0, entries = 0;
  const pilotSize = Math.min(20 * PILOT, PILOT_SHARE * wanted);
  for (; drawn < pilotSize && (drawn < 20 || sampler.work < DEFAULT_WORK / 40); drawn++) {
    entries += sampler.draw(pilot);
  }
  const workPerSecond = 1000 * sampler.work / Math.max(1, performance.now() - pilotBegan);
  const work = Math.min(
    DEFAULT_WORK,
    workPerSecond * checkNumber("maxSeconds", options.maxSeconds ?? Infinity, "limit"),
  );
  const affordable = clamp(Math.floor(work * drawn / sampler.work), LEAST_SAMPLES, clamp(40 * n, 1e5, 2e6));
  const samples = checkNumber("samples", options.samples ?? Math.min(affordable, wanted), "positive count");
  const meanSize = entries / drawn;
  const each = 9 * meanSize + 80;
  const limit = Math.min(maxMemory, 1.2e10);
  checkMemory(
    `Drawing ${samples} samples`,
    samples * each,
    limit,
    `set samples to ${Math.floor(limit / each)} or less`,
  );

  // A doubling holds the old sample, the new one and both joined.
  const mostSamples = Math.min(MOST_DOUBLED.samples, MOST_DOUBLED.entries / meanSize, limit / each / 2);
  return cascadeSample({ sampler, seed, confidence, meanSize, work, mostSamples }, samples);
}
