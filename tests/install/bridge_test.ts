import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import { packages } from "../../apps/build/workspace.ts";
import { samples } from "../clone.ts";
import { folder } from "../cli.ts";
import { installBridged } from "./jsr.ts";

/** Lets a program hear what its threads say. */
const SPY = `
const threads = process.getBuiltinModule("node:worker_threads");
const started = [];
let heard = () => {};
threads.Worker = class extends threads.Worker {
  constructor(...args) {
    super(...args);
    this.on("message", (message) => heard(message));
    started.push(new Promise((resolve) => this.on("error", resolve).on("exit", resolve)));
  }
};`;

// The abort comes only once the thread has found an answer, and the program would take hours.
const HIGHS = `${SPY}
import { Random } from "@submax/core";
import { sparseRow } from "@submax/core/internal";
import { solveInterruptibly } from "@submax/linear/internal";
const random = new Random(1);
const draw = () => Array.from({ length: 250 }, () => 1 + random.integer(1000));
const rows = Array.from({ length: 30 }, () => sparseRow(draw(), 30000));
const cost = Float64Array.from(draw(), (value) => 1000 + value / 10);
const controller = new AbortController();
heard = ({ x }) => x && controller.abort();
const spec = { cost, rows, upper: cost.map(() => 1), integers: 250 };
const { status, feasible } = await solveInterruptibly(spec, { signal: controller.signal, seconds: 30 });
console.log(controller.signal.aborted, status, feasible);`;

const KERNEL = `${SPY}
import { uniformMatroid } from "@submax/constraints";
import { maximize } from "@submax/optimizers";
import { facilityLocation } from "@submax/oracles";
const features = Array.from({ length: 6000 }, (_, i) => Array.from({ length: 64 }, (_, j) => (i * i + 7 * i * j) % 101 + 1));
await maximize({ objective: facilityLocation({ features, threads: 2 }), constraint: uniformMatroid({ k: 3 }), algorithm: "lazy-greedy" });
const keepAlive = setInterval(() => {}, 1000);
console.log(...new Set(await Promise.all(started)));
clearInterval(keepAlive);`;

const POOL = `
import { workerFunction } from "@submax/evaluators";
const module = new URL("data:text/javascript,export default (set) => { while (!set.length); return set.length }");
const f = workerFunction({ domain: "set", dimension: 9, module, concurrency: 2 });
const stuck = f.value([]).catch((error) => error.message);
console.log(await f.value([4, 5]));
await f.close();
console.log(await stuck);`;

const ERRORS = `
import { InputError, OracleError } from "@submax/core";
import { uniformMatroid } from "@submax/constraints";
try {
  uniformMatroid({ k: -1 });
} catch (error) {
  console.log(error instanceof InputError, error instanceof OracleError, error instanceof class extends InputError {}, null instanceof InputError);
}`;

Deno.test("the packages work as JSR's npm bridge lays them out", async (t) => {
  using dir = folder({ "package.json": { type: "module" } });
  await installBridged(dir.path);
  function run(program: string, [command, ...args]: string[] = ["node"]): string {
    dir.write("main.js", program);
    const env = { ...Deno.env.toObject(), NO_COLOR: "1" };
    return execFileSync(command, [...args, "main.js"], { cwd: dir.path, env, encoding: "utf8", timeout: 120_000 })
      .trim();
  }
  await t.step("HiGHS has its thread, which an abort ends", () => {
    for (const argv of [["node"], [Deno.execPath(), "run", "-A"]]) {
      assert.equal(run(HIGHS, argv), "true unfinished true");
    }
  });
  await t.step("the kernel's threads start, and end without an error", () => assert.equal(run(KERNEL), "0"));
  await t.step("a pool answers, and closes while a thread is stuck", () => {
    assert.equal(run(POOL), "2\nthe evaluator is closed");
  });
  await t.step("an error is known by the project's own copy of its class", () => {
    assert.equal(run(ERRORS), "true false false false");
  });
  await t.step("each README's example runs", () => {
    for (const { name } of packages()) run(samples(`packages/${name}/README.md`, "ts")[0]);
  });
});
