import { activeSet } from "../active-set/experiments.ts";
import { dOptimalDesign } from "../d-optimal/experiments.ts";
import { influence } from "../influence/experiments.ts";
import { nqp } from "../nqp/experiments.ts";
import { scheduling } from "../scheduling/experiments.ts";
import { topicSummarization } from "../topic-summarization/experiments.ts";
import { experimentCommand } from "./command.ts";
import type { AnyExperiment } from "./experiment.ts";

export function allExperiments(): AnyExperiment[] {
  return [...nqp(), ...topicSummarization(), ...activeSet(), ...influence(), ...dOptimalDesign(), ...scheduling()];
}

export function runAll(args: string[]): Promise<number> {
  return experimentCommand(allExperiments(), args);
}
