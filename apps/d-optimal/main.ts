import { experimentCommand } from "../experiment/command.ts";
import { dOptimalDesign } from "./experiments.ts";

await experimentCommand(dOptimalDesign());
