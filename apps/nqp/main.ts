import { experimentCommand } from "../experiment/command.ts";
import { nqp } from "./experiments.ts";

await experimentCommand(nqp());
