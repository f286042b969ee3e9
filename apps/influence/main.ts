import { experimentCommand } from "../experiment/command.ts";
import { influence } from "./experiments.ts";

await experimentCommand(influence());
