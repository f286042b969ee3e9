import { spawnSync } from "node:child_process";
import { existsSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import process from "node:process";
import { beside } from "./python.ts";

export interface Measured<T> {
  readonly seconds: number;
  /** On all cores together, or NaN without GNU time. */
  readonly cpuSeconds: number;
  /** Peak resident memory, or NaN without GNU time. */
  readonly megabytes: number;
  readonly output: T;
}

const GNU_TIME = "/usr/bin/time";
/** Room for an answer of a million rows. */
const MOST_OUTPUT = 2 ** 27;

/** Times a whole process that prints JSON on its last line, and keeps the fastest of some runs. */
export function measureProcess<T>(
  argv: string[],
  repeats: number = 1,
  parse: (line: string) => T = JSON.parse,
): Measured<T> | undefined {
  const [command, ...args] = process.platform === "linux" && existsSync(GNU_TIME)
    ? [GNU_TIME, "-f", "cpu %U %S peak %M", ...argv]
    : argv;
  let best: Measured<T> | undefined;
  while (repeats--) {
    const start = performance.now();
    const { status, stdout, stderr } = spawnSync(command, args, { encoding: "utf8", maxBuffer: MOST_OUTPUT });
    const seconds = (performance.now() - start) / 1000;
    if (status !== 0) {
      return void console.log(`Skipped ${argv.slice(1).join(" ")}: ${stderr?.trim().split("\n").slice(-3).join(" ")}`);
    }
    const [, user, system, kilobytes] = (/cpu (\S+) (\S+) peak (\d+)\s*$/.exec(stderr) ?? []).map(Number);
    if (seconds < (best?.seconds ?? Infinity)) {
      best = {
        seconds,
        cpuSeconds: user + system,
        megabytes: kilobytes / 1000,
        output: parse(stdout.trim().split("\n").at(-1)!),
      };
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
