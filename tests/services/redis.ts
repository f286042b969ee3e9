// A real Redis server of a test's own, on a free loopback port.
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { folder, until } from "../cli.ts";

export function freePort(): number {
  using probe = Deno.listen({ hostname: "127.0.0.1", port: 0 });
  return probe.addr.port;
}

export async function redisServer(...settings: string[]) {
  const dir = folder();
  const port = `${freePort()}`;
  const cli = (...args: string[]) => `${spawnSync("redis-cli", ["-h", "127.0.0.1", "-p", port, ...args]).stdout}`;
  async function launch() {
    const args = ["--bind", "127.0.0.1", "--port", port, "--dir", dir.path, "--save", "", ...settings];
    const child = spawn("redis-server", args, { stdio: "ignore" });
    await until(() => /PONG|NOAUTH/.test(cli("ping")));
    return child;
  }
  let server = await launch();
  async function stop() {
    server.kill("SIGKILL");
    await once(server, "close");
  }
  return {
    host: `127.0.0.1:${port}`,
    url: `redis://127.0.0.1:${port}`,
    cli,
    signal: (name: "SIGSTOP" | "SIGCONT") => Deno.kill(server.pid!, name),
    stop,
    async restart() {
      await stop();
      server = await launch();
    },
    async [Symbol.asyncDispose]() {
      if (server.signalCode === null) await stop();
      dir[Symbol.dispose]();
    },
  };
}
