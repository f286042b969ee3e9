import { probabilisticCoverage } from "@submax/oracles";
import probabilities from "../../data/reuters-topics.json" with { type: "json" };
import type { Experiment } from "../experiment/experiment.ts";

export function topicSummarization(): Experiment[] {
  const variant = (name: string, inPaper: boolean, capacities: number[]): Experiment => ({
    name,
    inPaper,
    description: `Coverage of 10 topics by 120 Reuters articles in three groups; budgets ${capacities.join(", ")}.`,
    objective: probabilisticCoverage({ probabilities }).extension,
    sizes: [40, 40, 40],
    capacities,
  });
  return [variant("topic-summarization", true, [25, 30, 35]), variant("topic-summarization-tight", false, [2, 3, 3])];
}
