// Checks that imports point one way, and that the command's package.json covers what the packages need.
import { dirname, relative, resolve, sep } from "node:path";
import { failOn, importsOf, packages, readJsonFile, ROOT } from "./workspace.ts";

/** The packages that may import anything other than just `core`. */
const SIBLINGS: Record<string, string[]> = {
  core: [],
  constraints: ["core", "linear"],
  optimizers: ["core", "linear", "estimators", "rounding"],
};

const command = readJsonFile<{ version: string; dependencies: Record<string, string> }>(ROOT, "package.json");
const problems: string[] = [];

for (const { name, folder, config: { version, imports = {} }, sources } of packages()) {
  const siblings = SIBLINGS[name] ?? ["core"];
  const portable = name !== "evaluators";
  for (const [path, code] of sources) {
    const allowed = (specifier: string): boolean => {
      if (specifier.startsWith(".")) return resolve(dirname(path), specifier).startsWith(folder + sep);
      if (specifier.startsWith("@submax/")) return siblings.includes(specifier.split("/")[1]);
      return specifier.startsWith("node:") ? !portable : specifier in imports;
    };
    const faults = importsOf(code).filter((specifier) => !allowed(specifier)).map((specifier) => `import ${specifier}`);
    if (/\bDeno\./.test(code)) faults.push("use Deno's own API");
    if (/^import (?!type )[^;]*"highs"/m.test(code)) faults.push("load HiGHS before it is needed");
    problems.push(...faults.map((fault) => `${relative(ROOT, path)} must not ${fault}`));
  }
  if (version !== command.version) {
    problems.push(`${name} has version ${version}, but package.json has ${command.version}`);
  }
  for (const [dependency, specifier] of Object.entries(imports)) {
    if (specifier !== `npm:${dependency}@${command.dependencies[dependency]}`) {
      problems.push(`package.json must list ${specifier}`);
    }
  }
}
failOn(problems);
