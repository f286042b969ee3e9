import { experimentCommand } from "../experiment/command.ts";
import { scheduling } from "./experiments.ts";

await experimentCommand(scheduling());
