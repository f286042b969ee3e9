// A lock that the system drops when its holder ends. It tells whether the holder of a journal lives where Deno's
// permissions forbid a look at other processes. SQLite's is the only such lock among the `node:` modules.
import { existsSync } from "node:fs";
import process from "node:process";

interface Database {
  exec(sql: string): void;
  close(): void;
}

/** Locks a file, or throws. Node needs none of this, and some versions warn when SQLite is loaded. */
function take(path: string): Database {
  if (!process.versions.deno) throw new Error("not under Deno");
  const sqlite = process.getBuiltinModule("node:sqlite") as { DatabaseSync: new (path: string) => Database };
  const database = new sqlite.DatabaseSync(path);
  try {
    database.exec("PRAGMA journal_mode = MEMORY; BEGIN EXCLUSIVE");
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

/** Holds the lock on a new, empty file until it is closed. Gives nothing where that cannot be done. */
export function holdSystemLock(path: string): { close(): void } | undefined {
  try {
    return take(path);
  } catch {
    return undefined;
  }
}

/** Whether the lock on a file is held, or nothing if that cannot be told. */
export function isSystemLockHeld(path: string): boolean | undefined {
  if (!existsSync(path)) return undefined;
  try {
    take(path).close();
    return false;
  } catch (error) {
    return /database is locked/.test(`${error}`) || undefined;
  }
}
