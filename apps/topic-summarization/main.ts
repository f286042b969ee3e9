import { experimentCommand } from "../experiment/command.ts";
import { topicSummarization } from "./experiments.ts";

await experimentCommand(topicSummarization());
