import assert from "node:assert/strict";
import { execFile, execFileSync } from "node:child_process";
import { promisify } from "node:util";
import { importsOf, packages, siblingsOf } from "../../apps/build/workspace.ts";
import { ROOT } from "../cli.ts";

/** The archive of each package as `deno publish` uploads it, here to a registry of the test's own. */
async function uploads(): Promise<Map<string, Uint8Array>> {
  const archives = new Map<string, Uint8Array>();
  await using registry = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
    const [, name] = /\/packages\/(\w+)\/versions\//.exec(request.url) ?? [];
    if (!name) return Response.json({});
    if (request.method !== "POST") return Response.json({ code: "notFound", message: "unpublished" }, { status: 404 });
    archives.set(name, await request.bytes());
    return Response.json({ id: name, status: "success", error: null });
  });
  await promisify(execFile)(
    Deno.execPath(),
    ["publish", "--token", "none", "--allow-dirty", "--no-check", "--no-provenance"],
    { cwd: ROOT, env: { ...Deno.env.toObject(), JSR_URL: `http://127.0.0.1:${registry.addr.port}/` } },
  );
  return archives;
}

Deno.test("on JSR, the packages import each other at their exact version", async () => {
  const archives = await uploads();
  for (const one of packages()) {
    const text = execFileSync("tar", ["xzOf", "-", "--wildcards", "*.ts"], {
      input: archives.get(one.name),
      encoding: "utf8",
      maxBuffer: Infinity,
    });
    const code = text.replace(/\/\*\*[^]*?\*\//g, "");
    const found = importsOf(code).flatMap((specifier) => /@submax\/[^/]+/.exec(specifier) ?? []);
    const expected = siblingsOf(one).map((name) => `@submax/${name}@${one.config.version}`);
    assert.deepEqual([...new Set(found)].sort(), expected, one.name);
  }
});
