// Writes docs/reference/. With --check it writes nothing, and fails if a page is stale.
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

const stale: string[] = [];
for (const [name, page] of Object.entries(pages)) {
  const path = join(ROOT, "docs/reference", name);
  const text = formatted(markdown(page));
  if (page.undescribed.length) console.error(`Without a description in ${name}: ${page.undescribed.join(", ")}`);
  if (!process.argv.includes("--check")) writeFileSync(path, text);
  else if (!existsSync(path) || readFileSync(path, "utf8") !== text) stale.push(name);
}
failOn(stale.map((name) => `docs/reference/${name} is stale, so run \`deno task reference\``));
