#!/usr/bin/env node
import { InputError, SubmaxError } from "@submax/core";
import { didYouMean } from "@submax/problems/internal";
import process from "node:process";
import { say, write } from "./terminal.ts";

type Command = (args: string[]) => Promise<number>;

// Each command loads on demand, so that none pays for the others at start-up.
const COMMANDS: Record<string, [summary: string, load: () => Promise<Command>]> = {
  solve: ["solve a problem file", async () => (await import("./solve.ts")).solveCommand],
  ask: ["propose the next runs, from the past ones", async () => (await import("./ask.ts")).askCommand],
  select: ["choose representative rows of a table", async () => (await import("./select.ts")).selectCommand],
  worker: ["answer a problem's queries from a queue", async () => (await import("./worker.ts")).workerCommand],
  experiment: [
    "compare algorithms on a problem file, or on the paper's",
    async () => (await import("../experiment/all.ts")).runAll,
  ],
  schema: ["print the JSON Schema of problem files", async () => (await import("./schema.ts")).schemaCommand],
};

async function main([name, ...args]: string[]): Promise<number> {
  if (Object.hasOwn(COMMANDS, name)) return await (await COMMANDS[name][1]())(args);
  const list = Object.entries(COMMANDS).map(([command, [summary]]) => `  ${command.padEnd(12)}${summary}`);
  const usage = `Usage: submax COMMAND [--help]\n\n${list.join("\n")}`;
  if (!["--help", "-h", "help"].includes(name)) {
    throw new InputError(
      name ? `There is no command ${name}.${didYouMean(name, Object.keys(COMMANDS))}\n${usage}` : usage,
    );
  }
  await write(usage);
  return 0;
}

const code = await main(process.argv.slice(2)).catch((error) => {
  say(error instanceof SubmaxError ? `error: ${error.message}` : `${error?.stack ?? error}`);
  return error instanceof InputError ? 2 : 1;
});
// A user's module may have left timers or sockets open.
process.stderr.write("", () => process.exit(code));
