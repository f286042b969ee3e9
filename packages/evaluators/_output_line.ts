import { describe } from "@submax/core/internal";
import { concludes, flawOf, parseReply, type Reply } from "./_protocol.ts";

/** A line that is a faulty reply unless a sound one follows it. */
export interface Doubt {
  /** What is wrong with it as a reply. */
  readonly flaw: string;
  /** The same for lines that one statement of a program prints. */
  readonly shape: string;
}

/** What a line of a command's output holds. */
export interface OutputLine {
  readonly reply?: Reply;
  readonly doubt?: Doubt;
  /** The text that is no part of a reply. */
  readonly stray: string;
}

const REPLY_FIELD = /^(id|value|error)$/;
/** Fields that logging libraries write. */
const LOG_FIELD = /^@?(level|levelname|lvl|log\.level|severity|logger|event|msg)$/i;
/** The start of an object with an id, in JSON or as Python and JavaScript print one. */
const LOOKS_LIKE_REPLY = /\{(?:[^{}]*,)?\s*["']?id["']?\s*:/;
/** How many braces of a line are tried as the start of its message. */
const MOST_STARTS = 8;

/** The object that ends a line. A progress bar may have left text in front of it. */
function findMessage(line: string): { message: Reply; start: number } | undefined {
  let start = line.indexOf("{");
  for (let tries = 0; start >= 0 && tries < MOST_STARTS; tries++) {
    const message = parseReply(line.slice(start));
    if (message) return { message, start };
    start = line.indexOf("{", start + 1);
  }
  return undefined;
}

/** Tells a reply from a log line, given the ids of the latest query and of the last that was answered. */
export function readLine(line: string, id: number, answered: unknown): OutputLine {
  const found = findMessage(line);
  if (!found) {
    if (!LOOKS_LIKE_REPLY.test(line)) return { stray: line };
    const shape = line.replace(/[-+\d.]+/g, "");
    return { stray: line, doubt: { flaw: `the reply is not one line of valid JSON: ${describe(line)}`, shape } };
  }
  const { message, start } = found;
  const fields = Object.keys(message);
  const flaw = flawOf(message, id);
  const isLog = fields.some((field) => LOG_FIELD.test(field));
  const isBare = fields.every((field) => REPLY_FIELD.test(field) || field === "stderr");
  const answersAnother = typeof message.id === "number" && concludes(message) &&
    (isBare || (message.id === answered && !isLog));
  if (!flaw || answersAnother) return { reply: message, stray: line.slice(0, start) };
  if (isLog || !fields.some((field) => REPLY_FIELD.test(field))) return { stray: line };
  return { stray: line, doubt: { flaw: `${flaw}, in ${describe(line)}`, shape: fields.join() } };
}
