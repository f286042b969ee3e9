import { InputError } from "@submax/core";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import process from "node:process";

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Tells the holder from a later process that got its number. */
  readonly started?: string;
}

/** On Linux, when a process started, or "ended" for one that only awaits its parent. */
function startOf(pid: number): string | undefined {
  try {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, "utf8").replace(/^.*\) /s, "").split(" ");
    return fields[0] === "Z" ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

function isRunning({ host, pid, started }: Holder): boolean {
  if (host !== hostname()) return true;
  const now = startOf(pid);
  if (now && started) return now === started;
  try {
    return process.kill(pid, 0), true;
  } catch (error) {
    return (error as { code?: string }).code !== "ESRCH";
  }
}

/**
 * Takes the lock on a file, and returns how to release it. Each claimant leaves a note in a folder and then looks for
 * others', so two can never both succeed, and the note of a killed process stops nobody.
 */
export function lock(path: string): () => void {
  const folder = `${path}.lock`,
    own = randomUUID(),
    me: Holder = { host: hostname(), pid: process.pid, started: startOf(process.pid) };
  const release = (): void => {
    fs.rmSync(`${folder}/${own}`, { force: true });
    try {
      fs.rmdirSync(folder);
    } catch {
      // Another claimant's note is in it.
    }
  };
  fs.mkdirSync(folder, { recursive: true });
  fs.writeFileSync(`${folder}/${own}`, JSON.stringify(me));
  for (const name of fs.readdirSync(folder).filter((name) => name !== own)) {
    let holder: Holder | undefined;
    try {
      holder = JSON.parse(fs.readFileSync(`${folder}/${name}`, "utf8"));
    } catch {
      // Its writer is gone, or has yet to finish and will then see our note.
      continue;
    }
    if (holder && isRunning(holder)) {
      release();
      throw new InputError(
        `The journal ${path} is in use by process ${holder.pid} on ${holder.host}. If that has ended, remove ${folder}`,
      );
    }
    fs.rmSync(`${folder}/${name}`, { force: true });
  }
  return release;
}
