// What one part of the suite keeps for its next run, or for another part.
import { createHash } from "node:crypto";
import { existsSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { beside, python, WITH_PEERS } from "../python.ts";

const FOLDER = "out/queries";

export function load<T>(name: string): T | undefined {
  const path = `${FOLDER}/${name}.json`;
  return existsSync(path) ? JSON.parse(readFileSync(path, "utf8")) : undefined;
}

export function save(name: string, content: unknown): void {
  mkdirSync(FOLDER, { recursive: true });
  writeFileSync(`${FOLDER}/${name}.json`, JSON.stringify(content));
}

/** What a peer's script prints. It runs again only once its input or the Python in this folder has changed. */
export function peer<T>(script: string, input: unknown): T | undefined {
  if (!WITH_PEERS) return undefined;
  const hash = createHash("sha256").update(JSON.stringify(input));
  const sources = readdirSync(beside("queries")).filter((name) => name.endsWith(".py")).sort();
  for (const source of sources) hash.update(readFileSync(beside(`queries/${source}`)));
  const name = `${script}-${hash.digest("hex").slice(0, 16)}`;
  const output = load<T>(name) ?? python<T>(`queries/${script}`, input);
  if (output) save(name, output);
  return output;
}
