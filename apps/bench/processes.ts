import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { beside } from "./python.ts";

export interface Measured<T> {
  readonly seconds: number;
  /** Peak resident memory, or NaN without GNU time. */
  readonly megabytes: number;
  readonly output: T;
}

const GNU_TIME = "/usr/bin/time";

/** Times a whole process that prints JSON on its last line, and keeps the fastest of some runs. */
export function measureProcess<T>(argv: string[], repeats: number = 1): Measured<T> | undefined {
  const [command, ...args] = process.platform === "linux" && existsSync(GNU_TIME)
    ? [GNU_TIME, "-f", "peak %M", ...argv]
    : argv;
  let best: Measured<T> | undefined;
  while (repeats--) {
    const start = performance.now(), { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8" });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) {
      return void console.log(`Skipped ${argv.slice(1).join(" ")}: ${stderr?.trim().split("\n").slice(-3).join(" ")}`);
    }
    const megabytes = Number(/peak (\d+)\s*$/.exec(stderr)?.[1]) / 1000;
    if (seconds < (best?.seconds ?? Infinity)) {
      best = { seconds, megabytes, output: JSON.parse(stdout.trim().split("\n").at(-1)!) };
    }
  }
  return best;
}

export function script(name: string, ...args: string[]): string[] {
  return [process.execPath, "run", "-A", beside(name), ...args];
}

/** A folder for a benchmark's files, removed afterwards. */
export function scratch(): Disposable & { write(name: string, content: string | Uint8Array): string } {
  const folder = mkdtempSync(join(tmpdir(), "submax-bench-"));
  return {
    write: (name, content) => (writeFileSync(join(folder, name), content), join(folder, name)),
    [Symbol.dispose]: () => rmSync(folder, { recursive: true }),
  };
}
