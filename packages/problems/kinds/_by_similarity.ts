// The objectives that compare rows by a similarity, or add up their features.
import { InputError, type Matrix } from "@submax/core";
import { isBits, unpacked } from "@submax/core/internal";
import * as oracles from "@submax/oracles";
import { NAMING_ROWS, namingRows, readCandidates, readCompared, readFeatures } from "./_compared_rows.ts";
import { kind, type ObjectiveKind } from "./_kind.ts";

const CONDITIONED = ["similarity", "gamma", "existing", "query", "relevance", "diversity"] as const;

export const BY_SIMILARITY: readonly ObjectiveKind[] = [
  kind({
    type: "facility-location",
    description: "How well the chosen rows stand for all rows: Σⱼ max(0, maxᵢ∈S sim(i, j))",
    fields: ({ z, similar, conditions, file, matrix, weights }) => (
      {
        ...similar,
        ...conditions,
        represent: matrix.optional().describe("The served rows, where they are not the features themselves"),
        candidates: matrix.optional().describe("The rows to choose from, where the features are only represented"),
        rectangular: z.boolean().optional().describe("True where the kernel's columns are other things than its rows"),
        rows: file.optional().describe(`With kernel: ${NAMING_ROWS}`),
        weights,
      }
    ),
    select: { takes: [...CONDITIONED, "weights", "candidates"], copiesGainNothing: true },
    async build(spec, inputs) {
      const { rectangular } = spec;
      const { options, represented, own, ...read } = await readCompared(spec, inputs, !rectangular);
      if (spec.candidates) {
        const other = (["represent", "kernel", "metric", "relevance"] as const).find((field) => spec[field]);
        if (other) throw new InputError(`candidates does not go with ${other}`);
        const { served, features, ...sites } = await readCandidates(spec.candidates, own, inputs);
        const weights = await inputs.amounts(spec.weights, served);
        const rows = { features: features as Matrix, represent: options.features };
        const siting = { type: "facility-location", served: { ...served, table: read.table }, candidates: features };
        return { ...read, ...sites, siting, objective: oracles.facilityLocation({ ...options, ...rows, weights }) };
      }
      const others = spec.represent ? await readFeatures(spec.represent, inputs) : undefined;
      const represent = others && inputs.dense(others.features) as Matrix;
      if (others && (others.model?.table.texts || own?.model?.table.texts)) {
        throw new InputError(
          "represent does not go with texts; give those to represent as features, beside candidates",
        );
      }
      const weights = await inputs.amounts(
        spec.weights,
        others ? { ...others.elements, names: undefined } : represented,
      );
      if (spec.rows && !spec.kernel) throw new InputError("rows goes with kernel");
      const named = spec.rows ? await namingRows(spec.rows, read.elements!, "kernel", inputs) : {};
      return {
        ...read,
        ...named,
        objective: oracles.facilityLocation({ ...options, represent, rectangular, weights }),
      };
    },
  }),
  kind({
    type: "log-det",
    description: "How unlike the chosen rows are: log det(I + K[S, S])",
    fields: ({ similar, conditions }) => ({ ...similar, ...conditions }),
    select: { takes: CONDITIONED },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      return { ...read, objective: oracles.logDet(options) };
    },
  }),
  kind({
    type: "saturated-coverage",
    description: "How fully all rows are covered: Σⱼ min(Σᵢ∈S sim(i, j), saturation·Σᵢ sim(i, j))",
    fields: ({ similar, share }) => ({
      ...similar,
      saturation: share.optional().describe(
        "The share of its total similarity that fully covers a row; 0.1 by default",
      ),
    }),
    select: { takes: ["similarity", "gamma"] },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      return { ...read, objective: oracles.saturatedCoverage({ ...options, saturation: spec.saturation }) };
    },
  }),
  kind({
    type: "graph-cut",
    description: "Like the rest and unlike each other: Σᵢ∈S Σⱼ sim(i, j) − penalty·Σᵢ,ⱼ∈S sim(i, j)",
    fields: ({ similar, conditions, file, share }) => (
      {
        ...similar,
        ...conditions,
        graph: file.optional().describe("An undirected graph, in place of features or kernel"),
        penalty: share.optional().describe("1 by default, which gives the cut. Above 0.5, more can be worse"),
      }
    ),
    select: { takes: CONDITIONED },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      const graph = spec.graph ? await inputs.graph(spec.graph, { directed: false, parallel: "merge" }) : undefined;
      const elements = graph ? { labels: graph.ids } : read.elements;
      return { ...read, elements, objective: oracles.graphCut({ ...options, graph, penalty: spec.penalty }) };
    },
  }),
  kind({
    type: "feature-based",
    description: "A spread over all features: Σⱼ φ(Σᵢ∈S Xᵢⱼ)",
    fields: ({ z, matrix }) => ({
      features: matrix.describe("A row of amounts for each element, none negative"),
      concave: z.enum(["sqrt", "log", "saturating"]).optional().describe(
        "φ: sqrt by default; log is log(1 + x), and saturating is min(x, cap)",
      ),
      cap: z.number().positive().optional().describe("Where saturating levels off; 1 by default"),
    }),
    select: { takes: ["concave"] },
    async build(spec, inputs) {
      const { features, ...read } = await readFeatures(spec.features, inputs);
      const amounts = isBits(features) ? unpacked(features) : features as Matrix;
      return { ...read, objective: oracles.featureBased({ ...spec, features: amounts }) };
    },
  }),
];
