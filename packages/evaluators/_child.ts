import type { Query } from "@submax/core";
import { type Answer, describe, messageOf } from "@submax/core/internal";
import type { ChildProcess } from "node:child_process";
import { readFileSync } from "node:fs";
import { Fault, within } from "./_evaluate.ts";
import type { Member } from "./_pool.ts";
import { type Doubt, readLine } from "./_output_line.ts";
import { type Reply, toRequest, valueOf } from "./_protocol.ts";
import type { Reaper } from "./_reaper.ts";

/** What the children of one command share. */
export interface Family {
  readonly argv: readonly string[];
  readonly cwd?: string;
  readonly reaper: Reaper;
  warn(message: string): void;
  /** The last id given out, and what has been seen or said already. */
  readonly seen: { id: number; reply?: boolean; stray?: boolean; silence?: boolean };
  /** The shapes of doubtful lines that a reply has followed, which are therefore logs. */
  readonly logShapes: Set<string>;
}

const KEPT_ERRORS = 4000, KEPT_LINE = 1e6;
/** The characters of a reply that a message quotes. */
const QUOTED = 200;
/** Seconds to leave by itself, and of a first silence before it is looked into. */
const GRACE = 1, SILENCE = 3;
/** Seconds for a reply to follow a doubtful line, before the program is asked to finish. */
const DOUBT = 2;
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
  /** The id of the latest query, its reply, and the last doubtful line since it was asked. */
  #id = 0;
  #answer?: Reply;
  #doubt?: Doubt;
  #doubtTimer?: ReturnType<typeof setTimeout>;
  #inputClosed = false;
  /** Set once the program has given one query two values, after which none of its values can be trusted. */
  #contradiction?: Fault;
  #onReply?: (reply: Reply) => void;
  #onEnd?: () => void;

  constructor(family: Family) {
    const { argv: [command, ...args], cwd, reaper } = this.#family = family;
    const child = this.#process = reaper.spawn(command, args, cwd);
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
      child.on(
        "error",
        (error) => resolve(new Fault(`cannot start ${describe(command)}: ${messageOf(error)}`, "fatal")),
      );
      child.on("exit", async (code, signal) => {
        this.alive = false;
        await within(GRACE, drained);
        this.#read(this.#line);
        resolve(new Fault(`the command ${signal ? `was killed by ${signal}` : `exited with code ${code}`}`, true));
      });
    }).finally(() => (this.alive = false, this.#onEnd?.()));
  }

  #read(line: string): void {
    const { seen, warn, logShapes } = this.#family;
    const { reply, doubt, stray } = readLine(line, this.#id, this.#answer?.id);
    if (stray.trim() && !seen.stray) {
      seen.stray = true;
      warn(
        `The command printed ${describe(stray)}, which is no reply. Such lines are ignored; print to standard error`,
      );
    }
    if (doubt && this.#onReply) this.#suspect(doubt);
    if (!reply) return;
    if (this.#answer && reply.id === this.#answer.id) return this.#compare(this.#answer, reply);
    if (!this.#onReply) return;
    // What comes only as the process ends does not show that it flushes.
    seen.reply ||= this.alive;
    if (this.#doubt) logShapes.add(this.#doubt.shape);
    this.#answer = reply;
    this.#onReply(reply);
  }

  /** A repeated reply is harmless. One with another value means that a log line was taken for the answer. */
  #compare(first: Reply, second: Reply): void {
    if (typeof first.value !== "number" || first.value === second.value) return;
    const both = [first, second].map((reply) => JSON.stringify(reply).slice(0, QUOTED)).join(" and ");
    this.#contradiction = new Fault(
      `the command answered one query twice, with ${both}; log to standard error`,
      "fatal",
    );
    this.#onReply?.(second);
  }

  /**
   * A doubtful line is a log or a faulty reply. Closing the input tells which: a program that is still at work
   * answers before it ends, and one that believes it has answered just ends.
   */
  #suspect(doubt: Doubt): void {
    if (this.#family.logShapes.has(doubt.shape)) return;
    this.#doubt = doubt;
    clearTimeout(this.#doubtTimer);
    this.#doubtTimer = setTimeout(() => {
      this.#inputClosed = true;
      this.#family.warn(`The command's input is closed, to see whether more follows: ${doubt.flaw}`);
      this.#process.stdin?.end();
    }, 1000 * DOUBT);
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

  async ask(query: Query, signal: AbortSignal): Promise<Answer> {
    if (this.#contradiction) throw this.#contradiction;
    const id = ++this.#family.seen.id, waiting = this.#wait(signal);
    this.#id = id;
    this.#process.stdin?.write(`${JSON.stringify({ id, ...toRequest(query) })}\n`);
    try {
      const outcome = await waiting;
      if (this.#contradiction) throw this.#contradiction;
      if (typeof outcome === "object") return valueOf(outcome, id);
      const doubt = this.#doubt;
      if (doubt && (outcome === "stuck" || (outcome === "ended" && this.#inputClosed))) {
        // A program that fails after its input was closed may have been at work, and have crashed.
        throw new Fault(doubt.flaw, outcome === "ended" && this.#process.exitCode !== 0);
      }
      if (outcome === "ended") throw await this.#ended;
      const suspect = outcome === "stuck" || (signal.reason.retry && !this.#family.seen.reply);
      const buffers = suspect && await this.#answersOnlyAtExit();
      this.alive = false;
      this.#family.reaper.kill(this.#process);
      await this.#ended;
      // A slow child may happen to finish just then, so only one that was seen idle is past hope.
      if (buffers) {
        throw new Fault(
          `the command answered only once its input was closed: ${FLUSH}`,
          outcome !== "stuck" || "fatal",
        );
      }
      if (outcome === "stuck") {
        throw new Fault(`the command waits for input without having answered: ${FLUSH}`, "fatal");
      }
      if (doubt && signal.reason.retry) throw new Fault(`${signal.reason.message}; ${doubt.flaw}`, true);
      throw suspect
        ? new Fault(`${signal.reason.message} with no reply so far; if it is not just slow, ${FLUSH}`, true)
        : signal.reason;
    } catch (fault) {
      // Its two outputs are separate pipes, so what it printed with an error may still be on its way.
      if (this.alive) await within(0.05, this.#ended);
      const errors = this.#errors.trim(), { message, retry, fatal } = fault as Fault;
      throw new Fault(
        errors ? `${message}\nIts standard error ends with:\n${errors}` : message,
        fatal ? "fatal" : retry,
      );
    } finally {
      clearTimeout(this.#doubtTimer);
      this.#onReply = this.#onEnd = this.#doubt = undefined;
      if (this.#inputClosed) this.#retire();
    }
  }

  /** The pool forgets a member that is not alive, so this one must end by itself. */
  #retire(): void {
    this.alive = false;
    void this.stop();
  }

  async stop(): Promise<void> {
    this.#process.stdin?.end();
    if (!await within(GRACE, this.#ended)) this.#family.reaper.kill(this.#process);
    await this.#ended;
  }
}
