import process from "node:process";
import { allExperiments } from "./all.ts";
import { experimentCommand } from "./command.ts";

const code = await experimentCommand(allExperiments());
// A user's module may have left timers or sockets open.
process.stderr.write("", () => process.exit(code));
