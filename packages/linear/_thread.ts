import { type Job, type Reply, runJob } from "./_highs.ts";

/** How often the waiting thread looks at the signal and the clock. */
const POLL_MILLISECONDS = 20;
/** How long HiGHS gets to stop by itself, and so to hand over its bound. Some of its stages never look up. */
const GRACE_MILLISECONDS = 400;

/** The thread's program. It is text, so that no bundler needs to know of a second entry. */
const SOURCE = `
const { parentPort, workerData: { url, job, flag } } = require("node:worker_threads");
const runJob = ${runJob};
import(url).then((module) => module.default()).then((highs) => {
  const reply = runJob(highs, {}, job, {
    seconds: Infinity,
    interrupted: () => Atomics.load(flag, 0) === 1,
    improved: (x) => parentPort.postMessage({ x }),
  });
  parentPort.postMessage({ reply });
}).catch(() => parentPort.postMessage({}));`;

interface Thread {
  on(event: "message", listener: (message: { x?: Float64Array; reply?: Reply }) => void): void;
  on(event: "error" | "exit", listener: () => void): void;
  terminate(): unknown;
  unref(): void;
}

interface Host {
  process?: { getBuiltinModule?(name: string): { Worker: new (source: string, options: object) => Thread } };
}

/**
 * Publishing to JSR turns the name in a plain `import.meta.resolve` into an npm: specifier, which Deno needs. JSR's npm
 * bridge turns that back in imports only, so there the name must be resolved by a call that is left alone.
 */
function highsUrl(): string {
  const meta = import.meta;
  const byName = !("Deno" in globalThis) || meta.url.includes("/node_modules/");
  return byName ? meta.resolve("highs") : import.meta.resolve("highs");
}

function startThread(job: Job): { thread: Thread; flag: Int32Array } | undefined {
  try {
    const { Worker } = (globalThis as Host).process!.getBuiltinModule!("node:worker_threads");
    const flag = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));
    const workerData = { url: highsUrl(), job, flag };
    // Flags such as --input-type=module would change how the text is read.
    return { thread: new Worker(SOURCE, { eval: true, execArgv: [], workerData }), flag };
  } catch {
    return undefined;
  }
}

/** Runs a job on a thread of its own until it ends or is stopped. Gives `undefined` if no thread can run it. */
export function runOnThread(job: Job, stopped: () => boolean): Promise<Reply | undefined> {
  const started = startThread(job);
  if (!started) return Promise.resolve(undefined);
  const { thread, flag } = started;
  return new Promise((resolve) => {
    let best: Float64Array | undefined;
    let giveUpAt = Infinity;
    const finish = (reply?: Reply): void => {
      clearInterval(poll);
      thread.unref();
      thread.terminate();
      resolve(reply);
    };
    const poll = setInterval(() => {
      if (performance.now() >= giveUpAt) finish({ outcome: "limited", x: best });
      else if (giveUpAt === Infinity && stopped()) {
        Atomics.store(flag, 0, 1);
        giveUpAt = performance.now() + GRACE_MILLISECONDS;
      }
    }, POLL_MILLISECONDS);
    thread.on("message", ({ x, reply }) => {
      if (x) best = x;
      else finish(reply);
    });
    thread.on("error", () => finish());
    thread.on("exit", () => finish());
  });
}
