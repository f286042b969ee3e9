import { experimentCommand } from "../experiment/command.ts";
import { activeSet } from "./experiments.ts";

await experimentCommand(activeSet());
