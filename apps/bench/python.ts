import { spawnSync } from "node:child_process";
import { existsSync } from "node:fs";
import process from "node:process";
import { fileURLToPath } from "node:url";

/** The system's Python sees the distribution's packages, which a version manager's does not. */
export const PYTHON: string = process.env.PYTHON ?? (existsSync("/usr/bin/python3") ? "/usr/bin/python3" : "python3");

/** With `--no-peers`, only submax is measured. */
export const WITH_PEERS: boolean = !process.argv.includes("--no-peers");

export function beside(name: string): string {
  return fileURLToPath(new URL(name, import.meta.url));
}

/** What a script beside this file prints as JSON, or nothing if it cannot run here. */
export function python<T>(script: string, input: unknown): T | undefined {
  if (!WITH_PEERS) return undefined;
  const { status, stdout, stderr } = spawnSync(PYTHON, [beside(script)], {
    input: JSON.stringify(input),
    encoding: "utf8",
  });
  if (status === 0) return JSON.parse(stdout);
  console.log(`Skipped ${script}: ${stderr?.trim().split("\n").at(-1) ?? `${PYTHON} is missing`}`);
}
