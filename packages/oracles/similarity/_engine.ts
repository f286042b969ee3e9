import { BINARY } from "./_binary.ts";
import type { Kernel } from "./_kernel.ts";
import { portableKernel } from "./_portable.ts";
import { UNCLAIMED, UNFINISHED } from "./_tasks.ts";

interface Thread {
  on(event: string, listener: () => void): Thread;
  postMessage(message: unknown): void;
  unref(): void;
}

interface Runtime {
  readonly navigator?: { readonly hardwareConcurrency?: number };
  readonly process?: {
    getBuiltinModule?(name: string): {
      Worker: new (source: string, options: object) => Thread;
      availableParallelism(): number;
    };
  };
}

const runtime = globalThis as unknown as Runtime;
/** Past this many threads the memory bus is the limit. */
const MAX_THREADS = 8;

/** A worker leaves after three seconds without tasks, so that an objective needs no closing. */
const workerSource = (doTasks: string): string => `
const { parentPort } = process.getBuiltinModule("node:worker_threads");
parentPort.once("message", ({ binary, memory, layout, thread }) => {
  const { exports } = new WebAssembly.Instance(new WebAssembly.Module(binary), { env: { memory } });
  const words = new Int32Array(memory.buffer), doTasks = ${doTasks};
  do doTasks(exports, words, layout, thread);
  while (Atomics.wait(words, ${UNCLAIMED}, 0, 3000) !== "timed-out");
  globalThis.close?.();
});`;

export function availableThreads(): number {
  const cores = runtime.navigator?.hardwareConcurrency ??
    runtime.process?.getBuiltinModule?.("node:os").availableParallelism();
  return Math.min(MAX_THREADS, cores ?? 1);
}

const binary = (): Uint8Array<ArrayBuffer> => Uint8Array.from(atob(BINARY), (character) => character.charCodeAt(0));
let compiled: WebAssembly.Module | undefined;

function instantiate(bytes: number): { memory: WebAssembly.Memory; kernel: Kernel } | undefined {
  try {
    const pages = Math.ceil(bytes / 65536);
    const memory = new WebAssembly.Memory({ initial: pages, maximum: pages, shared: true });
    compiled ??= new WebAssembly.Module(binary());
    return { memory, kernel: new WebAssembly.Instance(compiled, { env: { memory } }).exports as unknown as Kernel };
  } catch {
    // No SIMD, no shared memory, or a page whose policy forbids WebAssembly.
    return undefined;
  }
}

/** The kernel with a memory of its own, for one thread. */
export function loneKernel(bytes: number, simd: boolean): { buffer: ArrayBufferLike; kernel: Kernel } {
  const wasm = simd ? instantiate(bytes) : undefined;
  const buffer = wasm?.memory.buffer ?? new ArrayBuffer(bytes);
  return { buffer, kernel: wasm?.kernel ?? portableKernel(buffer) };
}

/** Claims and does tasks until none is left. Workers run its text, so it may use nothing outside itself. */
type Tasks<Layout> = (kernel: Kernel, words: Int32Array, layout: Layout, thread: number) => void;

/** The kernel with its memory, and any workers that share it. */
export class Engine<Layout> {
  readonly buffer: ArrayBufferLike;
  readonly words: Int32Array;
  readonly kernel: Kernel;
  readonly #memory?: WebAssembly.Memory;
  readonly #layout: Layout;
  readonly #doTasks: Tasks<Layout>;
  /** The numbers of the threads that are not running. */
  readonly #idle: number[] = [];

  constructor(doTasks: Tasks<Layout>, layout: Layout, bytes: number, threads: number, simd: boolean) {
    const wasm = simd ? instantiate(bytes) : undefined;
    this.#memory = wasm?.memory;
    this.#layout = layout;
    this.#doTasks = doTasks;
    this.buffer = wasm?.memory.buffer ?? new ArrayBuffer(bytes);
    this.words = new Int32Array(this.buffer);
    this.kernel = wasm?.kernel ?? portableKernel(this.buffer);
    for (let thread = 1; wasm && thread < threads; thread++) this.#idle.push(thread);
  }

  /** This thread takes tasks too, so workers that start late or never only cost time. */
  run(tasks: number, shared: boolean): void {
    const { words } = this;
    if (shared) { for (const thread of this.#idle.splice(0)) this.#start(thread); }
    Atomics.store(words, UNFINISHED, tasks);
    Atomics.store(words, UNCLAIMED, tasks);
    if (shared && this.#memory) Atomics.notify(words, UNCLAIMED);
    this.#doTasks(this.kernel, words, this.#layout, 0);
    while (Atomics.load(words, UNFINISHED) > 0);
  }

  #start(thread: number): void {
    try {
      const threads = runtime.process?.getBuiltinModule?.("node:worker_threads");
      if (!threads) return;
      const worker = new threads.Worker(workerSource(String(this.#doTasks)), { eval: true });
      let failed = false;
      worker.on("error", () => failed = true).on("exit", () => failed || this.#idle.push(thread));
      worker.postMessage({ binary: binary(), memory: this.#memory, layout: this.#layout, thread });
      worker.unref();
    } catch {
      // The runtime has no threads to give, and this one does the work.
    }
  }
}
