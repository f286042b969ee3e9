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
    description: "Σⱼ max(0, maxᵢ∈S sim(i, j))",
    fields: ({ z, similar, conditions, file, matrix, weights }) => (
      {
        ...similar,
        ...conditions,
        represent: matrix.optional(),
        candidates: matrix.optional().describe("The rows to choose from, where the features are only represented"),
        rectangular: z.boolean().optional(),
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
    description: "log det(I + K[S, S])",
    fields: ({ similar, conditions }) => ({ ...similar, ...conditions }),
    select: { takes: CONDITIONED },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      return { ...read, objective: oracles.logDet(options) };
    },
  }),
  kind({
    type: "saturated-coverage",
    description: "Σⱼ min(Σᵢ∈S sim(i, j), saturation·Σᵢ sim(i, j))",
    fields: ({ similar, share }) => ({ ...similar, saturation: share.optional() }),
    select: { takes: ["similarity", "gamma"] },
    async build(spec, inputs) {
      const { options, ...read } = await readCompared(spec, inputs);
      return { ...read, objective: oracles.saturatedCoverage({ ...options, saturation: spec.saturation }) };
    },
  }),
  kind({
    type: "graph-cut",
    description: "Σᵢ∈S Σⱼ sim(i, j) − penalty·Σᵢ,ⱼ∈S sim(i, j)",
    fields: ({ similar, conditions, file, share }) => (
      { ...similar, ...conditions, graph: file.optional(), penalty: share.optional() }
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
    description: "Σⱼ φ(Σᵢ∈S Xᵢⱼ)",
    fields: ({ z, matrix }) => ({
      features: matrix,
      concave: z.enum(["sqrt", "log", "saturating"]).optional(),
      cap: z.number().positive().optional(),
    }),
    select: { takes: ["concave"] },
    async build(spec, inputs) {
      const { features, ...read } = await readFeatures(spec.features, inputs);
      const amounts = isBits(features) ? unpacked(features) : features as Matrix;
      return { ...read, objective: oracles.featureBased({ ...spec, features: amounts }) };
    },
  }),
];
