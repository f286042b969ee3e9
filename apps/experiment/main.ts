import { allExperiments } from "./all.ts";
import { experimentCommand } from "./command.ts";

await experimentCommand(allExperiments());
