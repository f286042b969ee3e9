// Builds an npm tarball of each package and of the command, and the wheel for Python, in dist/.
import { copyFileSync, cpSync, mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join } from "node:path";
import process from "node:process";
import { buildWheel } from "./wheel.ts";
import { packages, readJsonFile, ROOT, run, siblingsOf } from "./workspace.ts";

/** These have `process.getBuiltinModule`. The command asks for more, as the libraries that draw its report do. */
const engines = { node: "^20.16.0 || >=22.3.0" };

const dist = join(ROOT, "dist"), scratch = mkdtempSync(join(tmpdir(), "submax-pack-"));
const npmPack = (folder: string): void =>
  console.log(
    join("dist", run(folder, "npm", "pack", "--silent", "--pack-destination", dist).trim().split("\n").at(-1)!),
  );
rmSync(dist, { recursive: true, force: true });
mkdirSync(dist);

/** What a server imports to rank rows. Loading hundreds of small files would take most of its first request. */
const BUNDLED = ["core", "linear", "constraints", "oracles", "estimators", "rounding", "optimizers"];
/** The bundler that the command's own build uses. */
const ESBUILD = readJsonFile<{ scripts: { prepare: string } }>(ROOT, "package.json").scripts.prepare.split(" ", 3);

/** Puts all of a staged package's code in its entry files and the chunks that they share. The types stay as they are. */
function bundle(staged: string, entries: readonly string[]): void {
  const bundled = join(scratch, "bundled");
  const flags = ["--bundle", "--splitting", "--format=esm", "--packages=external", "--log-level=warning"];
  run(staged, ESBUILD[0], ...ESBUILD.slice(1), ...entries, ...flags, `--outdir=${bundled}`);
  for (const file of readdirSync(staged, { recursive: true, encoding: "utf8" })) {
    if (file.endsWith(".js")) rmSync(join(staged, file));
  }
  cpSync(bundled, staged, { recursive: true });
  rmSync(bundled, { recursive: true });
}

try {
  for (const one of packages()) {
    const staged = join(scratch, "package");
    run(
      one.folder,
      process.execPath,
      "pack",
      "--allow-dirty",
      "--no-source-maps",
      "--output",
      join(scratch, "plain.tgz"),
    );
    run(scratch, "tar", "xzf", "plain.tgz");
    // `deno pack` leaves workspace siblings out. They share internals, so their versions must match exactly.
    const manifest = readJsonFile<{ dependencies?: object; exports: Record<string, { import: string }> }>(
      staged,
      "package.json",
    );
    if (BUNDLED.includes(basename(one.folder))) {
      bundle(
        staged,
        Object.values(manifest.exports).map((entry) => entry.import),
      );
    }
    const siblings = Object.fromEntries(siblingsOf(one).map((name) => [`@submax/${name}`, one.config.version]));
    const dependencies = { ...siblings, ...manifest.dependencies };
    writeFileSync(join(staged, "package.json"), JSON.stringify({ ...manifest, engines, dependencies }, null, 2));
    for (const file of ["README.md", "LICENSE"]) copyFileSync(join(one.folder, file), join(staged, file));
    npmPack(staged);
    rmSync(staged, { recursive: true });
  }
  // The prepare script bundles the command, as it does for an install from git.
  npmPack(ROOT);
  console.log(join("dist", buildWheel(dist, mkdtempSync(join(scratch, "wheel-")))));
} finally {
  rmSync(scratch, { recursive: true });
}
