import type { Objective } from "@submax/core";
import { continuousFunction, oneHopInfluence, quadratic, setFunction } from "@submax/oracles";
import type { Inputs } from "./inputs.ts";
import type { ObjectiveSpec } from "./schema.ts";

export interface BuiltObjective {
  readonly objective: Objective;
  /** The elements' names, where they have any. */
  readonly labels?: readonly string[];
}

export async function buildObjective(spec: ObjectiveSpec, inputs: Inputs): Promise<BuiltObjective> {
  const given = "upper" in spec ? spec.upper : undefined;
  const upper = given === undefined || typeof given === "number" ? given : await inputs.vector(given);
  switch (spec.type) {
    case "module": {
      const value = await inputs.defaultExport<(query: unknown) => number>(spec.path), { noisy, concurrency } = spec;
      const adapter = spec.domain === "set" ? setFunction : continuousFunction;
      return { objective: adapter(spec.dimension, value, { noisy, concurrency, upper }) };
    }
    case "influence": {
      const graph = await inputs.graph(spec.graph);
      return { objective: oneHopInfluence({ graph: { ...graph, directed: spec.directed } }), labels: graph.ids };
    }
    case "quadratic":
      return {
        objective: quadratic({
          H: await inputs.matrix(spec.H),
          b: spec.b ? await inputs.vector(spec.b) : undefined,
          upper,
        }),
      };
  }
}
