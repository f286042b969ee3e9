// Which module may import which. Paths are relative to the repository, with forward slashes.
import { posix } from "node:path";
import { importsOf } from "./workspace.ts";

export interface Manifest {
  readonly exports: string | Record<string, string>;
  readonly imports?: Record<string, string>;
}

export interface Workspace {
  /** The code of each module of the packages and the apps, by path. */
  readonly modules: ReadonlyMap<string, string>;
  /** Each package's deno.json, by its name within the scope. */
  readonly manifests: ReadonlyMap<string, Manifest>;
}

/** The packages that may import anything other than just `core`. */
const SIBLINGS: Record<string, string[]> = {
  core: [],
  constraints: ["core", "linear"],
  optimizers: ["core", "linear", "estimators", "rounding"],
  problems: ["core", "constraints", "formats", "optimizers", "oracles"],
};

/** The folders of `optimizers` that each of its layers must not import. */
const ABOVE: Record<string, string[]> = {
  engine: ["shared", "sets", "points", "lattice", "reductions", "learnt", "solvers", "paper"],
  shared: ["sets", "points", "lattice", "reductions", "learnt", "solvers", "paper"],
  sets: ["points", "lattice", "reductions", "learnt", "solvers", "paper"],
  points: ["lattice", "reductions", "learnt", "solvers", "paper"],
  lattice: ["reductions", "learnt", "solvers", "paper"],
  reductions: ["learnt", "solvers", "paper"],
};

/** The kernel's generator shares its constants with the package that it writes into. */
const GENERATOR = "apps/build/kernel_source.ts";

/** The module that a specifier names, if it is relative or an export of one of our packages. */
function targetOf(path: string, specifier: string, { manifests }: Workspace): string | undefined {
  if (specifier.startsWith(".")) return posix.join(posix.dirname(path), specifier);
  const [scope, name, ...entry] = specifier.split("/");
  const exports = scope === "@submax" ? manifests.get(name)?.exports : undefined;
  const file = (typeof exports === "string" ? { ".": exports } : exports)?.[[".", ...entry].join("/")];
  return file && posix.join("packages", name, file);
}

/** Why an import is not allowed, or nothing if it is. */
function objection(path: string, specifier: string, workspace: Workspace): string | undefined {
  const [area, name, layer] = path.split("/");
  const target = targetOf(path, specifier, workspace);
  if (!target) {
    if (specifier.startsWith("@submax/")) return "no package exports it";
    if (area === "apps") return undefined;
    if (specifier.startsWith("node:")) return name === "evaluators" ? undefined : `${name} must run in a browser`;
    const dependency = specifier.split("/", specifier.startsWith("@") ? 2 : 1).join("/");
    return dependency in (workspace.manifests.get(name)?.imports ?? {}) ? undefined : "deno.json does not list it";
  }
  const [targetArea, targetName, targetLayer] = target.split("/");
  if (targetArea !== "packages") return area === "apps" ? undefined : "it is outside the packages";
  if (!specifier.startsWith(".")) {
    const allowed = area === "apps" || (SIBLINGS[name] ?? ["core"]).includes(targetName);
    return allowed ? undefined : `${name} may not depend on ${targetName}`;
  }
  if (area === "apps" || name !== targetName) {
    return path === GENERATOR ? undefined : `only what ${targetName} exports is public`;
  }
  const upwards = name === "optimizers" && ABOVE[layer]?.includes(targetLayer);
  return upwards ? `${layer} may not depend on ${targetLayer}` : undefined;
}

/** One line for each import that points the wrong way or into another package's private files. */
export function forbiddenImports(workspace: Workspace): string[] {
  return [...workspace.modules].flatMap(([path, code]) =>
    importsOf(code).flatMap((specifier) => {
      const reason = objection(path, specifier, workspace);
      return reason ? [`${path} must not import ${specifier}: ${reason}`] : [];
    })
  );
}

/** One line for each import that closes a cycle. Imports of types and dynamic imports count too. */
export function importCycles(workspace: Workspace): string[] {
  const cycles: string[] = [];
  const finished = new Set<string>();
  function visit(path: string, trail: string[]): void {
    if (finished.has(path)) return;
    if (trail.includes(path)) {
      cycles.push(`Import cycle: ${[...trail.slice(trail.indexOf(path)), path].join(" -> ")}`);
      return;
    }
    for (const specifier of new Set(importsOf(workspace.modules.get(path) ?? ""))) {
      const target = targetOf(path, specifier, workspace);
      if (target) visit(target, [...trail, path]);
    }
    finished.add(path);
  }
  for (const path of workspace.modules.keys()) visit(path, []);
  return cycles;
}
