import { checkChoice } from "@submax/core/internal";
import { cpus } from "node:os";
import process from "node:process";

const SUITES: Record<string, () => Promise<{ run(argument?: string): void | Promise<void> }>> = {
  paper: () => import("./paper.ts"),
  queries: () => import("./queries/suite.ts"),
  selection: () => import("./selection.ts"),
  scale: () => import("./scale.ts"),
  large: () => import("./large/suite.ts"),
  medoids: () => import("./medoids.ts"),
  covers: () => import("./covers.ts"),
  spread: () => import("./spread.ts"),
  python: () => import("./python_package.ts"),
  retrieval: () => import("./retrieval.ts"),
  readers: () => import("./readers.ts"),
  concurrency: () => import("./concurrency.ts"),
  published: () => import("./published.ts"),
  deadlines: () => import("./deadlines.ts"),
};

const chosen = process.argv.slice(2).filter((argument) => argument !== "--no-peers");
// The argument after `published` or `medoids` is its folder, after `queries` a part and after `large` a
// size, unless it names another benchmark.
const given = new Map<string, string>();
for (const name of ["published", "medoids", "queries", "large"]) {
  const at = chosen.indexOf(name) + 1;
  if (at && at < chosen.length && !Object.hasOwn(SUITES, chosen[at])) given.set(name, chosen.splice(at, 1)[0]);
}
const names = chosen.length ? chosen : Object.keys(SUITES);
for (const name of names) checkChoice("A benchmark's name", name, Object.keys(SUITES));
console.log(`${cpus().length} × ${cpus()[0]?.model}, Deno ${Deno.version.deno}`);
for (const name of names) await (await SUITES[name]()).run(given.get(name));
