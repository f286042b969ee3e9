import { oneHopInfluence } from "@submax/oracles";
import { UndirectedGraph } from "graphology";
import { karateClub } from "graphology-generators/social/index.js";
import type { Experiment } from "../experiment/experiment.ts";

export function influence(): Experiment[] {
  return [{
    name: "influence",
    inPaper: true,
    description: "One-hop influence in Zachary's karate club; two seeds from each of three groups.",
    objective: oneHopInfluence({ graph: karateClub(UndirectedGraph) }),
    sizes: [10, 14, 10],
    capacities: [2, 2, 2],
  }];
}
