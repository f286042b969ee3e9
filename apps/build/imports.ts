// Checks that imports point one way without cycles, and that the command's package.json covers what the packages need.
import { join, relative, sep } from "node:path";
import { forbiddenImports, importCycles, type Workspace } from "./import_rules.ts";
import { failOn, packages, readJsonFile, ROOT, siblingsOf, sourcesIn } from "./workspace.ts";

const command = readJsonFile<{ version: string; dependencies: Record<string, string> }>(ROOT, "package.json");
const all = packages();
const files = [...all.flatMap(({ sources }) => [...sources]), ...sourcesIn(join(ROOT, "apps"))];
const workspace: Workspace = {
  modules: new Map(files.map(([path, code]) => [relative(ROOT, path).replaceAll(sep, "/"), code])),
  manifests: new Map(all.map(({ name, config }) => [name, config])),
};
const problems = [...forbiddenImports(workspace), ...importCycles(workspace)];

for (const one of all) {
  const { name, config: { version, imports = {} }, sources } = one;
  for (const [path, code] of sources) {
    const faults: string[] = [];
    if (/\bDeno\./.test(code)) faults.push("use Deno's own API");
    if (/^import (?!type )[^;]*"highs"/m.test(code)) faults.push("load HiGHS before it is needed");
    problems.push(...faults.map((fault) => `${relative(ROOT, path)} must not ${fault}`));
  }
  if (version !== command.version) {
    problems.push(`${name} has version ${version}, but package.json has ${command.version}`);
  }
  // Siblings share internals. Without these entries, `deno publish` would import them by a caret range.
  for (const sibling of siblingsOf(one)) {
    const exact = `jsr:@submax/${sibling}@${version}`;
    if (imports[`@submax/${sibling}`] !== exact) problems.push(`${name} must list ${exact} in its deno.json`);
  }
  for (const [dependency, specifier] of Object.entries(imports)) {
    if (dependency.startsWith("@submax/")) continue;
    if (specifier !== `npm:${dependency}@${command.dependencies[dependency]}`) {
      problems.push(`package.json must list ${specifier}`);
    }
  }
}
failOn(problems);
