import type { Query } from "@submax/core";
import { describe, messageOf } from "@submax/core/internal";
import { type ChildProcess, spawn } from "node:child_process";
import { readFileSync } from "node:fs";
import { Fault, within } from "./_evaluate.ts";
import type { Member } from "./_pool.ts";
import { parseReply, type Reply, toRequest, valueOf } from "./_protocol.ts";
import type { Reaper } from "./_reaper.ts";

/** What the children of one command share. */
export interface Family {
  readonly argv: readonly string[];
  readonly cwd?: string;
  readonly reaper: Reaper;
  warn(message: string): void;
  /** The last id given out, and what has been seen or said already. */
  readonly seen: { id: number; reply?: boolean; stray?: boolean; silence?: boolean };
}

const KEPT_ERRORS = 4000, KEPT_LINE = 1e6;
/** Seconds to leave by itself, and of a first silence before it is looked into. */
const GRACE = 1, SILENCE = 3;
const FLUSH = "it must flush its output after each line, as with print(..., flush=True) in Python";

/** On Linux, whether a process has nothing running and waits to read its input. */
function waitsForInput(pid: number | undefined): boolean {
  try {
    const read = (file: string): string => readFileSync(`/proc/${pid}/${file}`, "utf8");
    return /^(0|63) 0x0 /.test(read("syscall")) && /^Threads:\s+1$/m.test(read("status")) &&
      !read(`task/${pid}/children`).trim();
  } catch {
    return false;
  }
}

/** One process that speaks the protocol. */
export class Child implements Member {
  alive = true;
  readonly #family: Family;
  readonly #process: ChildProcess;
  /** Says how the process ended, once its output is read. */
  readonly #ended: Promise<Fault>;
  #errors = "";
  #line = "";
  #onReply?: (reply: Reply) => void;
  #onEnd?: () => void;

  constructor(family: Family) {
    const { argv: [command, ...args], cwd, reaper } = this.#family = family;
    const child = this.#process = spawn(command, args, { cwd, detached: reaper.detached, windowsHide: true });
    reaper.adopt(child);
    // Writing to a process that has died fails, and its exit tells the story.
    child.stdin?.on("error", () => {});
    child.stderr?.setEncoding("utf8").on("data", (text) => this.#errors = (this.#errors + text).slice(-KEPT_ERRORS));
    child.stdout?.setEncoding("utf8").on("data", (text: string) => {
      const lines = (this.#line + text).split("\n");
      this.#line = lines.pop()!.slice(-KEPT_LINE);
      for (const line of lines) this.#read(line);
    });
    const drained = new Promise((resolve) => child.on("close", resolve));
    this.#ended = new Promise<Fault>((resolve) => {
      child.on("error", (error) => resolve(new Fault(`cannot start ${describe(command)}: ${messageOf(error)}`, false)));
      child.on("exit", async (code, signal) => {
        this.alive = false;
        await within(GRACE, drained);
        this.#read(this.#line);
        resolve(new Fault(`the command ${signal ? `was killed by ${signal}` : `exited with code ${code}`}`, true));
      });
    }).finally(() => (this.alive = false, this.#onEnd?.()));
  }

  #read(line: string): void {
    // A progress bar may have left text in front of the reply.
    const start = parseReply(line) ? 0 : line.search(/\{\s*"(id|value|error)"/), { seen, warn } = this.#family;
    const found = start < 0 ? undefined : parseReply(line.slice(start));
    const reply = found &&
      ("value" in found || (found.id !== undefined && "error" in found) || typeof found.id === "number");
    const stray = reply && this.#onReply ? line.slice(0, start) : line;
    if (stray.trim() && !seen.stray) {
      seen.stray = true;
      warn(
        `The command printed ${describe(stray)}, which is no reply. Such lines are ignored; print to standard error`,
      );
    }
    if (!reply) return;
    // What comes only as the process ends does not show that it flushes.
    seen.reply ||= this.alive;
    this.#onReply?.(found);
  }

  /** A child that has never answered may hold its answer in a buffer, which it empties when its input ends. */
  async #answersOnlyAtExit(): Promise<boolean> {
    let answered = false;
    this.#onReply = () => answered = true;
    this.alive = false;
    this.#process.stdin?.end();
    await within(GRACE / 4, this.#ended);
    return answered;
  }

  /** The reply, or why the wait for it ended. */
  #wait(signal: AbortSignal): Promise<Reply | "ended" | "aborted" | "stuck"> {
    const { seen, warn } = this.#family;
    let watch: ReturnType<typeof setInterval> | undefined, idle = 0, looks = 0;
    return new Promise<Reply | "ended" | "aborted" | "stuck">((resolve) => {
      this.#onReply = resolve;
      this.#onEnd = () => resolve("ended");
      signal.addEventListener("abort", () => resolve("aborted"));
      if (seen.reply) return;
      watch = setInterval(() => {
        if (seen.reply || ++looks < SILENCE) return;
        idle = waitsForInput(this.#process.pid) ? idle + 1 : 0;
        if (idle === 2) resolve("stuck");
        if (looks < 3 * SILENCE || seen.silence) return;
        seen.silence = true;
        warn(`The command has not answered in ${looks} s. If it is not just slow, ${FLUSH}`);
      }, 1000);
    }).finally(() => clearInterval(watch));
  }

  async ask(query: Query, signal: AbortSignal): Promise<number> {
    const id = ++this.#family.seen.id, waiting = this.#wait(signal);
    this.#process.stdin?.write(`${JSON.stringify({ id, ...toRequest(query) })}\n`);
    try {
      const outcome = await waiting;
      if (typeof outcome === "object") return valueOf(outcome, id);
      if (outcome === "ended") throw await this.#ended;
      const suspect = outcome === "stuck" || (signal.reason.retry && !this.#family.seen.reply);
      const buffers = suspect && await this.#answersOnlyAtExit();
      this.alive = false;
      this.#family.reaper.kill(this.#process);
      await this.#ended;
      // A slow child may happen to finish just then, so only one that was seen idle is past hope.
      if (buffers) {
        throw new Fault(`the command answered only once its input was closed: ${FLUSH}`, outcome !== "stuck");
      }
      if (outcome === "stuck") throw new Fault(`the command waits for input without having answered: ${FLUSH}`, false);
      throw suspect
        ? new Fault(`${signal.reason.message} with no reply so far; if it is not just slow, ${FLUSH}`, true)
        : signal.reason;
    } catch (fault) {
      // Its two outputs are separate pipes, so what it printed with an error may still be on its way.
      if (this.alive) await within(0.05, this.#ended);
      const errors = this.#errors.trim(), { message, retry } = fault as Fault;
      throw new Fault(errors ? `${message}\nIts standard error ends with:\n${errors}` : message, retry);
    } finally {
      this.#onReply = this.#onEnd = undefined;
    }
  }

  async stop(): Promise<void> {
    this.#process.stdin?.end();
    if (!await within(GRACE, this.#ended)) this.#family.reaper.kill(this.#process);
    await this.#ended;
  }
}
