// Lines of JSON to and from Python, on standard output and input. Calls block, since a matroid must answer at once.
import { messageOf } from "@submax/core/internal";
import { readSync, writeSync } from "node:fs";
import process from "node:process";

const NEWLINE = 10;
const chunk = new Uint8Array(2 ** 16);
const sleeper = new Int32Array(new SharedArrayBuffer(Int32Array.BYTES_PER_ELEMENT));

/** A pipe may be set not to block, and then refuses while it is full or empty. Any other fault means Python is gone. */
function patiently(transfer: () => number): number {
  for (;;) {
    try {
      return transfer();
    } catch (error) {
      if (!/EAGAIN|EINTR/.test(`${(error as { code?: string }).code} ${messageOf(error)}`)) process.exit(1);
      Atomics.wait(sleeper, 0, 0, 1);
    }
  }
}

export function tell(kind: string, content: unknown): void {
  const bytes = new TextEncoder().encode(`${JSON.stringify([kind, content])}\n`);
  for (let sent = 0; sent < bytes.length;) sent += patiently(() => writeSync(1, bytes, sent, bytes.length - sent));
}

export function ask<Reply>(kind: string, content: unknown): Reply {
  tell(kind, content);
  const decoder = new TextDecoder();
  for (let line = "";;) {
    const size = patiently(() => readSync(0, chunk, 0, chunk.length, null));
    if (!size) process.exit(1);
    line += decoder.decode(chunk.subarray(0, size), { stream: true });
    if (chunk[size - 1] === NEWLINE) return JSON.parse(line);
  }
}
