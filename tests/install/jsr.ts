// JSR cannot be part of a test, so this takes what would be published, and lays it out as JSR's npm bridge does.
import { execFile } from "node:child_process";
import { cpSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { promisify } from "node:util";
import { packages, sourcesIn } from "../../apps/build/workspace.ts";
import { ROOT } from "../cli.ts";

const run = promisify(execFile);

/** The archive of each package as `deno publish` uploads it, here to a registry of the test's own. */
export async function uploads(): Promise<Map<string, Uint8Array>> {
  const archives = new Map<string, Uint8Array>();
  await using registry = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const [, name] = /\/packages\/(\w+)\/versions\//.exec(request.url) ?? [];
    if (!name) return Response.json({});
    if (request.method !== "POST") return Response.json({ code: "notFound", message: "unpublished" }, { status: 404 });
    archives.set(name, await request.bytes());
    return Response.json({ id: name, status: "success", error: null });
  });
  await run(
    Deno.execPath(),
    ["publish", "--token", "none", "--allow-dirty", "--no-check", "--no-provenance"],
    { cwd: ROOT, env: { ...Deno.env.toObject(), JSR_URL: `http://127.0.0.1:${registry.addr.port}/` } },
  );
  return archives;
}

const IMPORT = /(\bfrom |^import |\bimport\()"([^"]+)"/gm;

function bridged(specifier: string): string {
  if (specifier.startsWith(".")) return specifier.replace(/\.ts$/, ".js");
  return specifier.replace(/^jsr:\/?@(\w+)\/(\w+)@[^/]+/, "@jsr/$1__$2").replace(/^npm:\/?(@?[^@]+)@[^/]+/, "$1");
}

/**
 * Fills a project's node_modules as `npx jsr add` would for every package. Each file is transpiled alone, and only its
 * imports are rewritten. npm installs a package twice: under the project's alias, and under the name its siblings use.
 */
export async function installBridged(project: string): Promise<void> {
  const archives = await uploads();
  const libraries = packages().flatMap(({ config }) => Object.values(config.imports ?? {}))
    .filter((specifier) => specifier.startsWith("npm:")).map((specifier) => specifier.slice("npm:".length));
  await run("npm", ["install", "--silent", "--prefer-offline", "esbuild@0.28.2", ...new Set(libraries)], {
    cwd: project,
  });
  for (const { name, config: { version, exports } } of packages()) {
    const cwd = join(project, "node_modules/@jsr", `submax__${name}`);
    mkdirSync(cwd, { recursive: true });
    writeFileSync(join(project, "upload.tgz"), archives.get(name)!);
    await run("tar", ["xzf", join(project, "upload.tgz")], { cwd });
    const sources = [...sourcesIn(cwd).keys()];
    await run(join(project, "node_modules/.bin/esbuild"), [...sources, "--outdir=.", "--outbase=."], { cwd });
    for (const path of sources.map((source) => source.replace(/\.ts$/, ".js"))) {
      writeFileSync(path, readFileSync(path, "utf8").replace(IMPORT, (_, start, to) => `${start}"${bridged(to)}"`));
    }
    const entries = Object.entries(typeof exports === "string" ? { ".": exports } : exports);
    const manifest = {
      name: `@jsr/submax__${name}`,
      version,
      type: "module",
      exports: Object.fromEntries(entries.map(([entry, file]) => [entry, bridged(file)])),
    };
    writeFileSync(join(cwd, "package.json"), JSON.stringify(manifest));
    cpSync(cwd, join(project, "node_modules/@submax", name), { recursive: true });
  }
}
