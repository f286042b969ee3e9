// Writes docs/reference/. It fails if a flag or a field has no description, and with --check if a page is stale.
import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { failOn, ROOT } from "../workspace.ts";
import { commandPage } from "./command.ts";
import { exportSections } from "./exports.ts";
import { markdown, type Page } from "./page.ts";
import { problemFilesPage } from "./problem_files.ts";
import { pythonSection } from "./python.ts";

/** `deno fmt` may change a code block again on a second pass. */
function formatted(input: string): string {
  const output = execFileSync(process.execPath, ["fmt", "--ext", "md", "-"], { cwd: ROOT, input, encoding: "utf8" });
  return output === input ? output : formatted(output);
}

const pages: Record<string, Page> = {
  "command.md": commandPage(),
  "problem-files.md": problemFilesPage(),
  "api.md": { title: "API", blocks: [...pythonSection(), ...exportSections()], undescribed: [] },
};

const faults: string[] = [];
for (const [name, page] of Object.entries(pages)) {
  const path = join(ROOT, "docs/reference", name);
  const text = formatted(markdown(page));
  faults.push(...page.undescribed.map((what) => `${what} needs a description`));
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== text) {
    faults.push(`docs/reference/${name} is stale, so run \`deno task reference\``);
  }
}
failOn(faults);
