import assert from "node:assert/strict";
import { execFile, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import { join } from "node:path";
import { createInterface } from "node:readline";
import { promisify } from "node:util";
import { folder, ROOT } from "../cli.ts";
import { redisServer } from "./redis.ts";

const run = promisify(execFile);

/** Stands before Redis as a host's proxy does. It prints its port, and then the name that each client sends. */
const PROXY = `
import { readFileSync } from "node:fs";
import { connect } from "node:net";
import { createServer } from "node:tls";
const server = createServer({ key: readFileSync("key.pem"), cert: readFileSync("certificate.pem") }, (client) => {
  console.log(client.servername || "none");
  const redis = connect(Number(process.argv[2]), "127.0.0.1");
  for (const [from, to] of [[client, redis], [redis, client]]) from.on("error", () => to.destroy()).pipe(to);
}).listen(0, "127.0.0.1", () => console.log(String(server.address().port)));`;

const CLIENT = `
import process from "node:process";
import { queueFunction, serveQueue } from ${JSON.stringify(join(ROOT, "packages/evaluators/queue.ts"))};
const shared = { redis: process.argv[2], id: "size" };
const objective = { domain: "set", dimension: 9, value: (set) => set.length };
try {
  const worker = await serveQueue({ ...shared, objective });
  const f = await queueFunction({ ...shared, domain: "set", dimension: 9 });
  console.log(String(await f.value([4, 5])));
  await f.close();
  await worker.close();
} catch (error) {
  console.log(error.message);
}`;

Deno.test("rediss:// sends the server's name and heeds its options, under Node and Deno", async (t) => {
  using dir = folder({ "proxy.mjs": PROXY, "client.js": CLIENT });
  const cwd = dir.path;
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -keyout key.pem -out certificate.pem " +
    "-addext subjectAltName=DNS:localhost,DNS:queue.test,IP:127.0.0.1 -addext basicConstraints=CA:FALSE";
  execFileSync("openssl", request.split(" "), { cwd, stdio: "ignore" });
  const config = ["--config", join(ROOT, "deno.json")];
  await run(Deno.execPath(), ["bundle", "-q", ...config, "-o", "client.mjs", "client.js"], { cwd });
  await using redis = await redisServer();
  const certificate = join(cwd, "certificate.pem");
  const env = { ...Deno.env.toObject(), DENO_CERT: certificate, NODE_EXTRA_CA_CERTS: certificate };

  /** What the client prints, and the names that the proxy saw. */
  async function ask([command, ...args]: string[], address: string): Promise<[string, string[]]> {
    const proxy = spawn("node", ["proxy.mjs", new URL(redis.url).port], { cwd });
    const names: string[] = [];
    const lines = createInterface(proxy.stdout);
    const [port] = await once(lines, "line");
    lines.on("line", (name) => names.push(name));
    try {
      const { stdout } = await run(command, [...args, address.replace("PORT", port)], { cwd, env, timeout: 60_000 });
      return [stdout.trim(), [...new Set(names)]];
    } finally {
      proxy.kill();
      await once(proxy, "close");
    }
  }

  const runtimes = { Node: ["node", "client.mjs"], Deno: [Deno.execPath(), "run", "-A", ...config, "client.js"] };
  for (const [runtime, argv] of Object.entries(runtimes)) {
    await t.step(runtime, async () => {
      const options = "family=4&keepAlive=30000&connectTimeout=9000&noDelay=false&protocol=2&connectionName=mine";
      const cases = [
        ["rediss://localhost:PORT?family=4", "localhost"],
        [`redis://localhost:PORT/2?tls=true&enableReadyCheck=false&${options}`, "localhost"],
        ["rediss://127.0.0.1:PORT", "none"],
        ["rediss://127.0.0.1:PORT?servername=queue.test", "queue.test"],
        ["rediss://127.0.0.1:PORT?servername=other.test&ssl_cert_reqs=none", "other.test"],
      ];
      for (const [address, name] of cases) assert.deepEqual(await ask(argv, address), ["2", [name]], address);
      const [refusal] = await ask(argv, "rediss://127.0.0.1:PORT?servername=other.test");
      assert.match(refusal, /^Cannot connect to Redis.*cert/i);
    });
  }
});
