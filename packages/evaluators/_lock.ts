import { InputError } from "@submax/core";
import { randomUUID } from "node:crypto";
import * as fs from "node:fs";
import { hostname } from "node:os";
import process from "node:process";
import { holdSystemLock, isSystemLockHeld } from "./_system_lock.ts";

interface Holder {
  readonly host: string;
  readonly pid: number;
  /** Tells the holder from a later process that got its number. */
  readonly started?: string;
  /** True when it holds a system lock on the file beside its note. */
  readonly held?: boolean;
}

/** The ending of that file's name. */
const HELD = ".held";

/** On Linux, when a process started, or "ended" for one that only awaits its parent. */
function startOf(pid: number): string | undefined {
  try {
    const fields = fs.readFileSync(`/proc/${pid}/stat`, "utf8").replace(/^.*\) /s, "").split(" ");
    return fields[0] === "Z" ? "ended" : fields[19];
  } catch {
    return undefined;
  }
}

/** Whether the writer of a note is running, or nothing if we are not permitted to find out. */
function isRunning({ host, pid, started, held }: Holder, note: string): boolean | undefined {
  if (host !== hostname()) return true;
  const locked = held ? isSystemLockHeld(note + HELD) : undefined;
  if (locked !== undefined) return locked;
  const now = startOf(pid);
  if (now && started) return now === started;
  try {
    return process.kill(pid, 0), true;
  } catch (error) {
    const { name, code } = error as { name: string; code?: string };
    return name === "NotCapable" ? undefined : code !== "ESRCH";
  }
}

function readNote(note: string): Holder | undefined {
  try {
    const holder = JSON.parse(fs.readFileSync(note, "utf8"));
    return Number.isInteger(holder.pid) ? holder : undefined;
  } catch {
    // Its writer is gone, or has yet to finish and will then see our note.
    return undefined;
  }
}

function removeNote(note: string): void {
  for (const file of [note, note + HELD]) fs.rmSync(file, { force: true });
}

/**
 * Takes the lock on a file, and returns how to release it. Each claimant leaves a note in a folder and then looks for
 * others', so two can never both succeed, and the note of a killed process stops nobody.
 */
export function lock(path: string): () => void {
  const folder = `${path}.lock`;
  const own = `${folder}/${randomUUID()}`;
  const host = hostname();
  fs.mkdirSync(folder, { recursive: true });
  const systemLock = holdSystemLock(own + HELD);
  const release = (): void => {
    systemLock?.close();
    removeNote(own);
    try {
      fs.rmdirSync(folder);
    } catch {
      // Another claimant's note is in it.
    }
  };
  try {
    const me: Holder = { host, pid: process.pid, started: startOf(process.pid), held: systemLock && true };
    fs.writeFileSync(own, JSON.stringify(me));
    // Opening and closing a file would drop a system lock that this process has on it.
    const notes = fs.readdirSync(folder).filter((name) => !name.endsWith(HELD)).map((name) => `${folder}/${name}`);
    for (const note of notes) {
      const holder = note === own ? undefined : readNote(note);
      if (!holder) continue;
      const running = isRunning(holder, note);
      if (running !== false) {
        const remedy = `${running ? "" : "run with --allow-run or "}remove ${folder}`;
        throw new InputError(
          `The journal ${path} is in use by process ${holder.pid} on ${holder.host}. If that has ended, ${remedy}`,
        );
      }
      removeNote(note);
    }
  } catch (error) {
    release();
    throw error;
  }
  return release;
}
