import process from "node:process";
import type { FlagTable } from "../../cli/flags.ts";
import { ROOT, run } from "../workspace.ts";
import { item, type Page, sentence } from "./page.ts";

function help(...command: string[]): string {
  return run(ROOT, process.execPath, "run", "-A", "apps/cli/main.ts", ...command, "--help");
}

/** Every command with its usage and flags. */
export function commandPage(): Page {
  process.env.SUBMAX_HELP = "json";
  const undescribed: string[] = [];
  const sections = [...help().matchAll(/^ {2}(\w+) +(.*)$/gm)].flatMap(([, command, summary]) => {
    const { usage, table }: { usage: string; table: FlagTable } = JSON.parse(help(command));
    const flags = Object.entries(table).map(([name, [value, text, more]]) => {
      if (!text) undescribed.push(`submax ${command} --${name}`);
      return item(`**\`${`--${name} ${value}`.trim()}\`**`, `${sentence(text)} ${sentence(more)}`);
    });
    return [`## submax ${command}`, sentence(summary), `\`\`\`text\nsubmax ${usage}\n\`\`\``, flags.join("\n")];
  });
  const introduction =
    "A flag's default is in parentheses. In a checkout, `deno task solve` stands for `submax solve`.";
  return { title: "Commands and flags", blocks: [introduction, ...sections], undescribed };
}
