import process from "node:process";

/** Spells out control and text-direction characters, so that users' text cannot steer the terminal. */
export function printable(text: string, keep: string = ""): string {
  return text.replace(
    /[\p{Cc}\p{Bidi_Control}\u2028\u2029]/gu,
    (character) => keep.includes(character) ? character : `\\u${character.charCodeAt(0).toString(16).padStart(4, "0")}`,
  );
}

/** Progress, notes, warnings and errors. */
export function say(message: string): void {
  process.stderr.write(`${process.stderr.isTTY ? "\r\x1b[K" : ""}${printable(message, "\n\t")}\n`);
}

export function warn(message: string): void {
  say(`warning: ${message}`);
}

function ignore(): void {}

let writeResult: typeof process.stdout.write | undefined;

/** Results. Resolves once they are flushed, since the process exits right after. */
export function write(text: string): Promise<void> {
  // A reader such as `head` may close the pipe early.
  process.stdout.off("error", ignore).on("error", ignore);
  const send = writeResult ?? process.stdout.write.bind(process.stdout);
  return new Promise((resolve) => send(`${text}\n`, () => resolve()));
}

/** Keeps what a user's module prints out of the results. */
export function divertConsole(): void {
  console.log = console.info = console.debug = console.error;
  writeResult ??= process.stdout.write.bind(process.stdout);
  process.stdout.write = process.stderr.write.bind(process.stderr);
}

const controller = new AbortController();

/** Does what Ctrl-C does the first time. */
export function interruptRun(): void {
  controller.abort();
}

/** Aborts on Ctrl-C or SIGTERM. A later Ctrl-C ends the process at once. */
export function interruptSignal(): AbortSignal {
  let first = Infinity;
  const interrupt = (): void => {
    // Task runners forward the signal that the terminal has already delivered, so a quick repeat is the same key press.
    if (Date.now() - first > 1000) process.exit(130);
    first = Math.min(first, Date.now());
    controller.abort();
  };
  process.on("SIGINT", interrupt).on("SIGTERM", interrupt);
  return controller.signal;
}
