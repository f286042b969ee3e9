import spawn from "cross-spawn";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";

export const ROOT: string = fileURLToPath(new URL("../..", import.meta.url));

export interface Package {
  /** Its folder's name, which is also its name within the scope. */
  readonly name: string;
  readonly folder: string;
  readonly config: { version: string; exports: string | Record<string, string>; imports?: Record<string, string> };
  /** The text of each module that is published, without block comments, by path. */
  readonly sources: Map<string, string>;
}

export function readJsonFile<T>(...path: string[]): T {
  return JSON.parse(readFileSync(join(...path), "utf8"));
}

/** The text of each module under a folder, tests aside, without block comments, by path. */
export function sourcesIn(folder: string): Map<string, string> {
  const paths = readdirSync(folder, { recursive: true, encoding: "utf8" }).filter((path) =>
    /(?<!_test)\.ts$/.test(path)
  );
  const code = (path: string): string => readFileSync(join(folder, path), "utf8").replace(/\/\*\*[^]*?\*\//g, "");
  return new Map(paths.sort().map((path) => [join(folder, path), code(path)]));
}

export function packages(): Package[] {
  return readdirSync(join(ROOT, "packages")).sort().map((name) => {
    const folder = join(ROOT, "packages", name);
    return { name, folder, sources: sourcesIn(folder), config: readJsonFile(folder, "deno.json") };
  });
}

/** The modules that users may import, each named as it is within the scope, such as `evaluators/queue`. */
export function publicEntries(): { specifier: string; path: string }[] {
  return packages().flatMap(({ name, folder, config: { exports } }) =>
    Object.entries(typeof exports === "string" ? { ".": exports } : exports).filter(([entry]) => entry !== "./internal")
      .map(([entry, path]) => ({ specifier: name + entry.slice(1), path: join(folder, path) }))
  );
}

export function importsOf(code: string): string[] {
  return [...code.matchAll(/(?:\bfrom |^import |\bimport\()"([^"]+)"/gm)].map(([, specifier]) => specifier);
}

export function siblingsOf({ sources }: Package): string[] {
  return [
    ...new Set([...sources.values()].flatMap(importsOf).flatMap((name) => /^@submax\/(\w+)/.exec(name)?.[1] ?? [])),
  ].sort();
}

/** Runs a program, and returns what it prints. On Windows, npm and npx are batch files. */
export function run(cwd: string, command: string, ...args: string[]): string {
  const env = { ...process.env, NO_COLOR: "1" };
  const { error, status, stdout, stderr } = spawn.sync(command, args, { cwd, encoding: "utf8", env });
  if (status !== 0) throw error ?? new Error(`${[command, ...args].join(" ")} failed:\n${stderr}`);
  return stdout;
}

export function failOn(problems: string[]): void {
  if (!problems.length) return;
  console.error(problems.join("\n"));
  process.exit(1);
}
