// Builds the wheel of the Python package. It carries the command with all its libraries, so that it runs offline.
import { zipSync } from "fflate";
import { createHash } from "node:crypto";
import { cpSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from "node:fs";
import { join, sep } from "node:path";
import { readJsonFile, ROOT, run } from "./workspace.ts";

interface Manifest {
  readonly version: string;
  readonly description: string;
  readonly license: string;
  readonly dependencies: Record<string, string>;
  readonly scripts: { readonly prepare: string };
}

const SOURCE = join(ROOT, "apps", "python");
const ENTRIES = ["cli/main.ts", "python/bridge/bridge.ts", "python/bridge/objective.ts", "python/bridge/matroid.ts"];
/** It finds its WebAssembly beside itself, and a thread loads it by name. */
const UNBUNDLED = "highs";
/** Libraries in CommonJS ask for Node's modules through `require`, which a module lacks. */
const BANNER =
  'import { createRequire as requireFrom } from "node:module"; const require = requireFrom(import.meta.url);';
/** Its usual entry hides its imports from a bundler. */
const STATIC_ENTRY = "jsonc-parser=jsonc-parser/lib/esm/main.js";
/** Zip files cannot say an earlier time, and a fixed one makes the same source give the same wheel. */
const TIME = "1980-01-02";

/** The licence of each library that is in the bundle. */
function notices(scratch: string): string {
  const { inputs } = readJsonFile<{ inputs: object }>(scratch, "inputs.json");
  const folders = Object.keys(inputs).flatMap((path) => /^.*node_modules\/(@[^/]+\/)?[^/]+/.exec(path)?.[0] ?? []);
  return [...new Set(folders)].sort().map((folder) => {
    const { name, version, license } = readJsonFile<Record<string, string>>(scratch, folder, "package.json");
    const files = readdirSync(join(scratch, folder)).filter((file) => /^(licen[cs]e|notice)/i.test(file));
    const texts = files.map((file) => readFileSync(join(scratch, folder, file), "utf8"));
    return [`==== ${name} ${version} (${license}) ====`, ...texts].join("\n\n");
  }).join("\n\n");
}

/** The sources are copied to beside the libraries, where the bundler looks for those. */
function bundleInto(bundle: string, scratch: string, { dependencies, scripts }: Manifest): void {
  for (const folder of ["apps", "packages", "data"]) {
    cpSync(join(ROOT, folder), join(scratch, folder), { recursive: true });
  }
  writeFileSync(join(scratch, "package.json"), JSON.stringify({ type: "module", dependencies }));
  run(scratch, "npm", "install", "--omit=optional", "--ignore-scripts", "--no-audit", "--no-fund", "--prefer-offline");
  const [runner, ...bundler] = scripts.prepare.split(" ", 3);
  run(
    scratch,
    runner,
    ...bundler,
    ...ENTRIES.map((entry) => `apps/${entry}`),
    ...["--bundle", "--splitting", "--format=esm", "--platform=node", "--target=node20", "--entry-names=[name]"],
    ...["--tsconfig=apps/build/bundle.json", "--metafile=inputs.json", "--log-level=warning", `--outdir=${bundle}`],
    ...[`--external:${UNBUNDLED}`, `--banner:js=${BANNER}`, `--alias:${STATIC_ENTRY}`],
  );
  cpSync(join(scratch, "node_modules", UNBUNDLED), join(bundle, "node_modules", UNBUNDLED), { recursive: true });
  const own = { type: "module", dependencies: { [UNBUNDLED]: dependencies[UNBUNDLED] } };
  writeFileSync(join(bundle, "package.json"), JSON.stringify(own));
  // Without one of its own, Deno would take the settings of whichever project the user is in.
  writeFileSync(join(bundle, "deno.json"), "{}");
  writeFileSync(join(bundle, "LICENSES.txt"), notices(scratch));
}

function metadata({ version, description, license }: Manifest): string {
  return `Metadata-Version: 2.1
Name: submax
Version: ${version}
Summary: ${description}
License: ${license}
Requires-Python: >=3.10
Provides-Extra: deno
Requires-Dist: deno>=2; extra == "deno"
Description-Content-Type: text/markdown

${readFileSync(join(SOURCE, "README.md"), "utf8")}`;
}

/** Writes the wheel into `dist`, and returns its name. `scratch` is an empty folder. */
export function buildWheel(dist: string, scratch: string): string {
  const manifest = readJsonFile<Manifest>(ROOT, "package.json");
  const staged = join(scratch, "staged");
  const info = `submax-${manifest.version}.dist-info`;
  cpSync(join(SOURCE, "submax"), join(staged, "submax"), {
    recursive: true,
    filter: (path) => !/__pycache__/.test(path),
  });
  bundleInto(join(staged, "submax", "bundle"), scratch, manifest);
  mkdirSync(join(staged, info));
  cpSync(join(ROOT, "LICENSE"), join(staged, info, "LICENSE"));
  writeFileSync(join(staged, info, "METADATA"), metadata(manifest));
  const wheel = "Wheel-Version: 1.0\nGenerator: submax\nRoot-Is-Purelib: true\nTag: py3-none-any\n";
  writeFileSync(join(staged, info, "WHEEL"), wheel);

  const paths = readdirSync(staged, { recursive: true, encoding: "utf8" }).sort().reverse();
  const files = paths.filter((path) => statSync(join(staged, path)).isFile())
    .map((path) => [path.replaceAll(sep, "/"), readFileSync(join(staged, path))] as const);
  const record = files.map(([path, bytes]) =>
    `${path},sha256=${createHash("sha256").update(bytes).digest("base64url")},${bytes.length}\n`
  );
  const listed = new TextEncoder().encode(`${record.join("")}${info}/RECORD,,\n`);
  const name = `submax-${manifest.version}-py3-none-any.whl`;
  writeFileSync(
    join(dist, name),
    zipSync({ ...Object.fromEntries(files), [`${info}/RECORD`]: listed }, { mtime: TIME }),
  );
  return name;
}
