import { OracleError } from "@submax/core";
import { queueFunction, serveQueue } from "@submax/evaluators/queue";
import { setFunction } from "@submax/oracles";
import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { join } from "node:path";
import { FUNCTION, problem } from "../black_box.ts";
import { folder, start, until } from "../cli.ts";
import { freePort, redisServer } from "./redis.ts";

/** Runs and workers of one function, and the warnings of each side. */
function sides() {
  const heard = { run: "", worker: "" };
  return {
    heard,
    run: (redis: string) =>
      queueFunction({ redis, id: "f", domain: "set", dimension: 9, onWarning: (text) => heard.run += `${text}\n` }),
    worker: (redis: string) =>
      serveQueue({
        redis,
        id: "f",
        objective: setFunction(9, (set) => set.length),
        onWarning: (text) => heard.worker += `${text}\n`,
      }),
  };
}

async function bothRefuse(url: string, cause: RegExp): Promise<void> {
  const { run, worker } = sides();
  await Promise.all([run, worker].map((open) =>
    assert.rejects(open(url), (error) => {
      assert.ok(error instanceof OracleError);
      assert.match(error.message, cause);
      assert.doesNotMatch(Deno.inspect(error), /hunter/);
      return true;
    })
  ));
}

/** The cases mostly wait, so they run side by side. */
function together(name: string, cases: Record<string, () => Promise<void>>): void {
  const overlapping = { sanitizeOps: false, sanitizeResources: false, sanitizeExit: false };
  Deno.test(name, async (t) => {
    await Promise.all(Object.entries(cases).map(([name, fn]) => t.step({ name, fn, ...overlapping })));
  });
}

together("a server that cannot hold the queue is named at the start", {
  async "silent"() {
    await using server = await redisServer();
    server.signal("SIGSTOP");
    await bothRefuse(server.url, /accepts the connection but stays silent/);
  },
  async "a cluster"() {
    await using server = await redisServer("--cluster-enabled", "yes", "--cluster-port", `${freePort()}`);
    await Promise.all(["", "/1"].map((database) => bothRefuse(server.url + database, /is a cluster/)));
  },
  async "passwords and ACLs"() {
    await using server = await redisServer();
    const url = `redis://ann:hunter@${server.host}`;
    await bothRefuse(url, /password is wrong/);
    server.cli("acl", "setuser", "ann", "on", ">hunter", "~*", "+@all", "-@scripting");
    await bothRefuse(url, /needs scripting/);
    server.cli("acl", "setuser", "ann", "+@all", "resetkeys", "~bull:*");
    await bothRefuse(url, /needs the keys/);
    server.cli("config", "set", "requirepass", "hunter");
    await bothRefuse(server.url, /needs a password/);
  },
  async "one that quotes the password back"() {
    await using server = await redisServer("--rename-command", "HELLO", "", "--rename-command", "AUTH", "");
    await bothRefuse(`redis://:hunter@${server.host}`, /unknown command/);
  },
  async "no such database, no memory, no connections"() {
    await using server = await redisServer("--maxmemory", "1");
    await bothRefuse(`${server.url}/99`, /no database of that number/);
    await bothRefuse(server.url, /memory is full/);
    server.cli("config", "set", "maxmemory", "0", "maxclients", "1");
    await assert.rejects(sides().worker(server.url), /full of connections/);
    await assert.rejects(sides().run(server.url), /full of connections/);
  },
  async "a replica"() {
    await using primary = await redisServer();
    await using replica = await redisServer("--replicaof", ...primary.host.split(":"));
    await bothRefuse(replica.url, /read-only replica/);
  },
});

together("trouble during a run is named, and the run goes on when it ends", {
  async "a worker on another database"() {
    await using server = await redisServer();
    const { run, worker, heard } = sides();
    await using _astray = await worker(`${server.url}/1`);
    await using objective = await run(server.url);
    const value = objective.value([1, 2]);
    await until(() => /uses Redis database 0, but its workers use 1/.test(heard.run));
    await until(() => /on Redis database 0, but this worker uses 1/.test(heard.worker));
    await using _right = await worker(server.url);
    assert.equal(await value, 2);
  },
  async "silence"() {
    await using server = await redisServer();
    const { run, worker, heard } = sides();
    await using _worker = await worker(server.url);
    await using objective = await run(server.url);
    server.signal("SIGSTOP");
    const value = objective.value([1, 2]);
    await until(() => /is silent/.test(heard.run) && /is silent/.test(heard.worker));
    server.signal("SIGCONT");
    assert.equal(await value, 2);
  },
  async "a full memory, which ends the run if it lasts"() {
    await using server = await redisServer();
    const { run, worker, heard } = sides();
    await using _worker = await worker(server.url);
    await using objective = await run(server.url);
    server.cli("config", "set", "maxmemory", "1");
    await assert.rejects(async () => await objective.value([1]), /memory is full/);
    assert.match(heard.run, /refused a job: its memory is full/);
    await until(() => /memory is full/.test(heard.worker));
    server.cli("config", "set", "maxmemory", "0");
    assert.equal(await objective.value([1, 2]), 2);
  },
  ...Object.fromEntries(["*_1", "*:wait"].map((victim) => [`eviction of ${victim}`, async () => {
    await using server = await redisServer();
    const { run, worker, heard } = sides();
    await using objective = await run(server.url);
    const value = objective.value([1, 2]);
    await until(() => server.cli("keys", victim).trim());
    // This policy evicts only keys that can expire, which lets the test choose one.
    server.cli("expire", server.cli("keys", victim).trim(), "1000");
    server.cli("config", "set", "maxmemory-policy", "volatile-lru", "maxmemory", "1");
    server.cli("config", "set", "maxmemory-policy", "noeviction", "maxmemory", "0");
    await using _worker = await worker(server.url);
    assert.equal(await value, 2);
    assert.match(heard.run, /evicts the queue's keys/);
    if (victim === "*_1") assert.match(heard.worker, /evicts the queue's keys/);
  }])),
  async "a user with an odd password, no channels and no list of clients"() {
    await using server = await redisServer();
    const password = "12/3?4#5@6:100%";
    server.cli("acl", "setuser", "ann", "on", `>${password}`, "~bull:*", "~submax:*", "+@all", "-@admin");
    const { run, worker, heard } = sides();
    await using objective = await run(`redis://ann:${password}@${server.host}`);
    const value = objective.value([1, 2]);
    await until(() => /lacks the channels[^]*No worker has taken a job/.test(heard.run));
    await using _worker = await worker(`redis://ann:${encodeURIComponent(password)}@${server.host}`);
    assert.equal(await value, 2);
  },
});

Deno.test("REDISS:// connects with TLS, and checks the certificate", async () => {
  using dir = folder({ "f.mjs": FUNCTION, "set.json": problem({ type: "module", path: "f.mjs" }) });
  const [key, certificate] = ["key.pem", "certificate.pem"].map((name) => join(dir.path, name));
  const request = "req -x509 -newkey rsa:2048 -nodes -subj /CN=test -addext subjectAltName=IP:127.0.0.1 " +
    "-addext basicConstraints=CA:FALSE";
  execFileSync("openssl", [...request.split(" "), "-keyout", key, "-out", certificate], { stdio: "ignore" });
  const port = freePort();
  await using _server = await redisServer(
    ...["--tls-port", `${port}`, "--tls-cert-file", certificate, "--tls-key-file", key, "--tls-auth-clients", "no"],
  );
  await bothRefuse(`redis://127.0.0.1:${port}`, /TLS/);
  await bothRefuse(`REDISS://127.0.0.1:${port}`, /certificate/i);
  const args = ["worker", "set.json", "--redis", `REDISS://127.0.0.1:${port}`];
  const { child, seen, done } = start(dir.path, args, { DENO_CERT: certificate, NODE_EXTRA_CA_CERTS: certificate });
  await until(() => seen.err.includes("\n")).finally(() => child.kill("SIGKILL"));
  assert.match((await done).err, /^Serving/);
});
