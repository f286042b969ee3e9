import { describe, messageOf } from "@submax/core/internal";
import { type ChildProcess, spawn, type SpawnOptions } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";
import process from "node:process";
import { Fault } from "./_evaluate.ts";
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

/** Windows has no groups, and what a batch file started would outlive its cmd.exe. */
function killTree(child: ChildProcess): Promise<unknown> | undefined {
  if (POSIX || !isRunning(child)) return undefined;
  const taskkill = join(process.env.SystemRoot ?? "C:\\Windows", "System32", "taskkill.exe");
  return new Promise((resolve) => {
    const killer = spawn(taskkill, ["/pid", `${child.pid}`, "/t", "/f"], { stdio: "ignore", windowsHide: true });
    killer.on("error", resolve).on("close", resolve);
  }).catch(() => {});
}

function isRunning(child: ChildProcess): boolean {
  return child.exitCode === null && child.signalCode === null;
}

function killGroup(child: ChildProcess): void {
  try {
    if (POSIX) process.kill(-child.pid!, "SIGKILL");
    else child.kill("SIGKILL");
  } catch {
    // The group is gone, or only this child may be signalled.
    if (isRunning(child)) child.kill("SIGKILL");
  }
}

/** Sees to it that no child, nor anything that a child started, outlives this process, even after `kill -9`. */
export class Reaper {
  /** Each child that has not been swept yet, as `PID:MARK`. */
  readonly #children = new Map<ChildProcess, string>();
  readonly #sweeps = new Map<ChildProcess, Promise<void>>();
  #watcher?: ReturnType<typeof shell>;
  #start: (command: string, args: readonly string[], options: SpawnOptions) => ChildProcess = spawn;

  /**
   * Comes before `spawn`. On Windows, Node neither looks through PATHEXT nor starts a .cmd or .bat file. The library
   * does both, and quotes the arguments for cmd.exe. Importing it takes permissions, so it is loaded only here.
   */
  async prepare(): Promise<void> {
    if (!POSIX) this.#start = (await import("cross-spawn")).default;
  }

  /** Starts a child in a session of its own, so that Ctrl-C reaches only us. */
  spawn(command: string, args: readonly string[], cwd?: string): ChildProcess {
    // The name is what differs, so that the children of a run within a run carry both marks.
    const mark = `SUBMAX_CHILD_${randomUUID().replaceAll("-", "")}`;
    const env = { ...process.env, [mark]: "1" };
    let child: ChildProcess;
    try {
      child = this.#start(command, args, { cwd, env, detached: POSIX, windowsHide: true });
    } catch (error) {
      throw new Fault(`cannot start ${describe(command)}: ${messageOf(error)}`, "fatal");
    }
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
    await killTree(child);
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
