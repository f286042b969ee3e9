import { jsonSchema } from "@submax/problems/internal";
import { Flags } from "./flags.ts";
import { write } from "./terminal.ts";

export async function schemaCommand(args: string[]): Promise<number> {
  const flags = new Flags(args, "schema > problem.schema.json", {});
  await write(flags.has("help") ? flags.help : JSON.stringify(await jsonSchema(), null, 2));
  return 0;
}
