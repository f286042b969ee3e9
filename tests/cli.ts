// Runs the command as a user would, on files in a temporary folder.
import { spawn } from "node:child_process";
import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { fileURLToPath } from "node:url";

export const ROOT = fileURLToPath(new URL("..", import.meta.url));

export function start(cwd: string, args: string[], env: Record<string, string> = {}) {
  const child = spawn(Deno.execPath(), ["run", "-A", join(ROOT, "apps/cli/main.ts"), ...args], {
    cwd,
    env: { ...Deno.env.toObject(), INIT_CWD: cwd, NO_COLOR: "1", ...env },
  });
  const seen = { out: "", err: "" };
  child.stdout.on("data", (data) => seen.out += data);
  child.stderr.on("data", (data) => seen.err += data);
  const done = new Promise<number | null>((resolve) => child.on("close", resolve))
    .then((code) => ({ code, ...seen, json: () => JSON.parse(seen.out) }));
  return { child, seen, done };
}

export function folder(files: Record<string, unknown> = {}) {
  const path = mkdtempSync(join(tmpdir(), "submax-"));
  const write = (name: string, content: unknown) =>
    writeFileSync(
      join(path, name),
      typeof content === "string" || content instanceof Uint8Array ? content : JSON.stringify(content),
    );
  for (const name in files) write(name, files[name]);
  return {
    path,
    write,
    read: (name: string) => readFileSync(join(path, name), "utf8"),
    start: (...args: string[]) => start(path, args),
    run: (...args: string[]) => start(path, args).done,
    [Symbol.dispose]: () => rmSync(path, { recursive: true, force: true }),
  };
}

export async function until(condition: () => unknown): Promise<void> {
  for (const deadline = Date.now() + 60_000; !await condition();) {
    if (Date.now() > deadline) throw new Error(`Still waiting for ${condition}`);
    await new Promise((resolve) => setTimeout(resolve, 5));
  }
}
