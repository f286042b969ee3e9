import { type ChildProcess, spawn } from "node:child_process";
import process from "node:process";

const POSIX = process.platform !== "win32";
/** Reads the current list of process groups, line after line, and kills the last list when its input ends. */
const WATCH = 'while read -r line; do groups=$line; done; [ -z "$groups" ] || kill -s KILL -- $groups';

/** Sees to it that no child, nor anything that a child started, outlives this process, even after `kill -9`. */
export class Reaper {
  /** Whether children are to lead process groups of their own. Ctrl-C then reaches only us. */
  readonly detached: boolean = POSIX;
  readonly #children = new Set<ChildProcess>();
  #watcher?: ChildProcess | null;
  #watcherEnded?: Promise<unknown>;

  adopt(child: ChildProcess): void {
    if (child.pid === undefined) return;
    this.#children.add(child);
    this.#update();
    child.once("exit", () => {
      this.kill(child);
      this.#children.delete(child);
      this.#update();
    });
  }

  kill(child: ChildProcess): void {
    if (!this.#children.has(child)) return;
    try {
      process.kill(POSIX ? -child.pid! : child.pid!, "SIGKILL");
    } catch {
      // The group is gone, or only this child may be signalled.
      if (child.exitCode === null && child.signalCode === null) child.kill("SIGKILL");
    }
  }

  #update(): void {
    if (POSIX && this.#watcher === undefined) {
      this.#watcher = null;
      try {
        const watcher = this.#watcher = spawn("/bin/sh", ["-c", WATCH], {
          stdio: ["pipe", "ignore", "ignore"],
          detached: true,
        });
        this.#watcherEnded = new Promise((resolve) => watcher.on("error", resolve).on("close", resolve));
        watcher.stdin?.on("error", () => {});
      } catch {
        // Without a watcher, children still see their input end.
      }
    }
    if (this.#watcher?.stdin?.writable) {
      this.#watcher.stdin.write(`${[...this.#children].map(({ pid }) => -pid!).join(" ")}\n`);
    }
  }

  async close(): Promise<void> {
    this.#watcher?.stdin?.end();
    await this.#watcherEnded;
  }
}
