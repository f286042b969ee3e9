import { type ChildProcess, spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import process from "node:process";
import { SWEEP } from "./_sweep.ts";

const POSIX = process.platform !== "win32";
/** Reads the current list of children, line after line, and sweeps the last list when its input ends. */
const WATCH = `children=; while read -r line; do children=$line; done; set -- $children; ${SWEEP}`;

/** Starts a shell that outlives us, if we may. */
function shell(
  code: string,
  args: string[],
  input: "pipe" | "ignore",
): { child?: ChildProcess; ended?: Promise<unknown> } {
  if (!POSIX) return {};
  try {
    const child = spawn("/bin/sh", ["-c", code, "sh", ...args], { stdio: [input, "ignore", "ignore"], detached: true });
    child.stdin?.on("error", () => {});
    return { child, ended: new Promise((resolve) => child.on("error", resolve).on("close", resolve)) };
  } catch {
    // Without a shell, children still see their input end, and their groups are killed.
    return {};
  }
}

function killGroup(child: ChildProcess): void {
  try {
    process.kill(POSIX ? -child.pid! : child.pid!, "SIGKILL");
  } catch {
    // The group is gone, or only this child may be signalled.
    if (child.exitCode === null && child.signalCode === null) child.kill("SIGKILL");
  }
}

/** Sees to it that no child, nor anything that a child started, outlives this process, even after `kill -9`. */
export class Reaper {
  /** Each child that has not been swept yet, as `PID:MARK`. */
  readonly #children = new Map<ChildProcess, string>();
  readonly #sweeps = new Map<ChildProcess, Promise<void>>();
  #watcher?: ReturnType<typeof shell>;

  /** Starts a child in a session of its own, so that Ctrl-C reaches only us. */
  spawn(command: string, args: readonly string[], cwd?: string): ChildProcess {
    // The name is what differs, so that the children of a run within a run carry both marks.
    const mark = `SUBMAX_CHILD_${randomUUID().replaceAll("-", "")}`;
    const env = { ...process.env, [mark]: "1" };
    const child = spawn(command, args, { cwd, env, detached: POSIX, windowsHide: true });
    if (child.pid === undefined) return child;
    this.#children.set(child, `${child.pid}:${mark}`);
    this.#update();
    child.once("exit", () => this.kill(child));
    return child;
  }

  kill(child: ChildProcess): void {
    if (this.#children.has(child) && !this.#sweeps.has(child)) this.#sweeps.set(child, this.#sweep(child));
  }

  async #sweep(child: ChildProcess): Promise<void> {
    // The sweep comes first, since a living parent is the only trace of some processes.
    await shell(SWEEP, [this.#children.get(child)!], "ignore").ended;
    killGroup(child);
    this.#children.delete(child);
    this.#sweeps.delete(child);
    this.#update();
  }

  #update(): void {
    this.#watcher ??= shell(WATCH, [], "pipe");
    const input = this.#watcher.child?.stdin;
    if (input?.writable) input.write(`${[...this.#children.values()].join(" ")}\n`);
  }

  async close(): Promise<void> {
    for (const child of this.#children.keys()) this.kill(child);
    await Promise.all(this.#sweeps.values());
    this.#watcher?.child?.stdin?.end();
    await this.#watcher?.ended;
  }
}
