// A fresh clone of the working tree, in which shell samples run as a reader would run them.
import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, existsSync, readFileSync } from "node:fs";
import { delimiter, dirname, join } from "node:path";
import { folder, ROOT } from "./cli.ts";

// What a task runner passes down would point the samples at the real checkout.
const FORGET = "unset INIT_CWD npm_command npm_config_call npm_config_package npm_config_yes npm_config_local_prefix";

export function samples(page: string, language: string): string[] {
  const blocks = readFileSync(join(ROOT, page), "utf8").matchAll(/^```(\w*)\n([^]*?)^```$/gm);
  return [...blocks].filter(([, tag]) => tag === language).map(([, , code]) => code);
}

/** Checks that `out` has each `text` block of a page, in order and as whole lines. A `…` is any text in a line. */
export function assertShown(page: string, out: string): void {
  const blocks = samples(page, "text");
  assert.ok(blocks.length, `${page} shows no output`);
  let rest = out;
  for (const block of blocks) {
    const pattern = block.trimEnd().replace(/[.*+?^${}()|[\]\\]/g, "\\$&").replaceAll("…", ".*");
    const found = new RegExp(`^${pattern}$`, "m").exec(rest);
    assert.ok(found, `${page} shows\n${block}but its samples print\n${out}`);
    rest = rest.slice(found.index + found[0].length);
  }
}

export function clone() {
  const dir = folder(), root = join(dir.path, "submax");
  const env = {
    ...Deno.env.toObject(),
    NO_COLOR: "1",
    DENO_INSTALL_ROOT: join(dir.path, "deno"),
    npm_config_prefix: join(dir.path, "global"),
    PATH: [
      join(dir.path, "deno", "bin"),
      join(dir.path, "global", "bin"),
      dirname(Deno.execPath()),
      Deno.env.get("PATH"),
    ].join(delimiter),
  };
  const sh = (script: string, cwd = root): string => {
    const { status, stdout, stderr } = spawnSync("bash", ["-euo", "pipefail", "-c", `${FORGET}\n${script}`], {
      cwd,
      env,
      encoding: "utf8",
      timeout: 600_000,
    });
    assert.equal(status, 0, `${script}\n${stdout}\n${stderr}`);
    return stdout;
  };
  for (const file of sh("git ls-files -z --cached --others --exclude-standard", ROOT).split("\0")) {
    if (file && existsSync(join(ROOT, file))) cpSync(join(ROOT, file), join(root, file));
  }
  sh(
    "git init -q && git add -A && git -c user.name=test -c user.email=test@localhost -c commit.gpgsign=false commit -qm clone",
  );
  return { ...dir, root, sh };
}
