import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { cpSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { folder } from "../../tests/cli.ts";
import { forbiddenImports, importCycles, type Manifest, type Workspace } from "./import_rules.ts";
import { ROOT } from "./workspace.ts";

const manifests = new Map<string, Manifest>([
  ["core", { exports: { ".": "./mod.ts", "./internal": "./internal.ts" } }],
  ["linear", { exports: { "./internal": "./internal.ts" }, imports: { highs: "npm:highs" } }],
  ["optimizers", { exports: "./mod.ts" }],
  ["oracles", { exports: "./mod.ts" }],
  ["evaluators", { exports: "./mod.ts" }],
  ["problems", { exports: "./mod.ts" }],
]);

function workspace(modules: Record<string, string>): Workspace {
  return { manifests, modules: new Map(Object.entries(modules)) };
}

function faultsOf(path: string, specifier: string): string[] {
  return forbiddenImports(workspace({ [path]: `import { x } from "${specifier}";` }));
}

Deno.test("imports that point down are allowed", () => {
  const cases = [
    ["apps/cli/a.ts", "@submax/optimizers"],
    ["apps/cli/a.ts", "../report/b.ts"],
    ["packages/linear/a.ts", "@submax/core/internal"],
    ["packages/linear/a.ts", "highs"],
    ["packages/problems/a.ts", "@submax/oracles"],
    ["packages/optimizers/reductions/a.ts", "../sets/methods/b.ts"],
    ["packages/optimizers/sets/methods/a.ts", "../../engine/b.ts"],
    ["packages/optimizers/sets/bounds/a.ts", "@submax/linear/internal"],
  ];
  for (const [path, specifier] of cases) assert.deepEqual(faultsOf(path, specifier), []);
});

Deno.test("imports that point up, sideways or at private files are refused", () => {
  const cases = [
    ["packages/core/a.ts", "@submax/linear/internal"],
    ["packages/linear/a.ts", "@submax/optimizers"],
    ["packages/optimizers/a.ts", "@submax/oracles"],
    ["packages/oracles/a.ts", "../../apps/cli/b.ts"],
    ["packages/oracles/a.ts", "../core/_b.ts"],
    ["packages/oracles/a.ts", "@submax/core/_b.ts"],
    ["packages/oracles/a.ts", "highs"],
    ["packages/oracles/a.ts", "node:fs"],
    ["packages/oracles/a.ts", "@submax/problems"],
    ["packages/problems/a.ts", "@submax/evaluators"],
    ["packages/problems/a.ts", "node:path"],
    ["apps/cli/a.ts", "../../packages/core/_b.ts"],
    ["apps/cli/a.ts", "@submax/linear"],
    ["packages/optimizers/sets/methods/a.ts", "../../reductions/b.ts"],
    ["packages/optimizers/reductions/a.ts", "../solvers/b.ts"],
    ...["sets", "points", "lattice", "reductions", "paper"].map((
      up,
    ) => ["packages/optimizers/engine/a.ts", `../${up}/b.ts`]),
  ];
  for (const [path, specifier] of cases) assert.equal(faultsOf(path, specifier).length, 1, `${path}: ${specifier}`);
});

Deno.test("a cycle is found through every kind of import, and a diamond is none", () => {
  const diamond = {
    "apps/a.ts": 'import "./b.ts";\nimport "./c.ts";',
    "apps/b.ts": 'export * from "./d.ts";',
    "apps/c.ts": 'import { d } from "./d.ts";',
  };
  assert.deepEqual(importCycles(workspace(diamond)), []);
  for (const code of ['import type { B } from "./b.ts";', 'await import("./b.ts");', 'export { b } from "./b.ts";']) {
    assert.deepEqual(importCycles(workspace({ ...diamond, "apps/d.ts": code })), [
      "Import cycle: apps/b.ts -> apps/d.ts -> apps/b.ts",
    ]);
  }
  const across = {
    "packages/core/mod.ts": 'import "@submax/oracles";',
    "packages/oracles/mod.ts": 'import "@submax/core";',
  };
  assert.equal(importCycles(workspace(across)).length, 1);
});

Deno.test("the check exits with an error once a cycle is closed", () => {
  using dir = folder({ "package.json": { version: "1", dependencies: {} } });
  for (const name of ["imports.ts", "import_rules.ts", "workspace.ts"]) {
    cpSync(join(ROOT, "apps/build", name), join(dir.path, "apps/build", name));
  }
  const { imports } = JSON.parse(Deno.readTextFileSync(join(ROOT, "deno.json")));
  dir.write("deno.json", { imports, nodeModulesDir: "none" });
  mkdirSync(join(dir.path, "packages/core"), { recursive: true });
  dir.write("packages/core/deno.json", { version: "1", exports: "./mod.ts" });
  dir.write("packages/core/mod.ts", 'export * from "./a.ts";');
  const args = ["run", "-A", "apps/build/imports.ts"];
  const check = () => spawnSync(Deno.execPath(), args, { cwd: dir.path, encoding: "utf8" });
  assert.equal(check().status, 0);
  dir.write("packages/core/a.ts", 'import "./mod.ts";');
  const { status, stderr } = check();
  assert.equal(status, 1);
  assert.match(stderr, /Import cycle: .*a\.ts/);
});
