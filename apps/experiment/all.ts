import { activeSet } from "../active-set/experiments.ts";
import { influence } from "../influence/experiments.ts";
import { nqp } from "../nqp/experiments.ts";
import { topicSummarization } from "../topic-summarization/experiments.ts";
import { experimentCommand } from "./command.ts";
import type { Experiment } from "./experiment.ts";

export function allExperiments(): Experiment[] {
  return [...nqp(), ...topicSummarization(), ...activeSet(), ...influence()];
}

export function runAll(args: string[]): Promise<number> {
  return experimentCommand(allExperiments(), args);
}
