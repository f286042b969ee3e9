import type { Query } from "@submax/core";
import { type Answer, describe, errorIn, valueIn } from "@submax/core/internal";
import { Fault } from "./_evaluate.ts";

/** A query as commands, services, queues and journals spell it. */
export interface Request {
  readonly set?: readonly number[];
  readonly x?: readonly number[];
}

export interface Reply {
  readonly id?: unknown;
  readonly value?: unknown;
  readonly stderr?: unknown;
  readonly error?: unknown;
}

export function toRequest(query: Query): Request {
  return query instanceof Float64Array ? { x: Array.from(query) } : { set: query };
}

/** The query in data from outside, if it is one for this function. */
export function toQuery(
  data: unknown,
  { domain, dimension }: { domain: string; dimension: number },
): Query | undefined {
  const { set, x } = (data ?? {}) as Request;
  if (domain !== "set") {
    return Array.isArray(x) && x.length === dimension && x.every(Number.isFinite) ? Float64Array.from(x) : undefined;
  }
  const isElement = (i: number): boolean => Number.isInteger(i) && i >= 0 && i < dimension;
  return Array.isArray(set) && set.every(isElement) && new Set(set).size === set.length ? set : undefined;
}

/** A string, to be passed over, or NaN or an infinity as Python, C, Go or R print them, which JSON does not allow. */
const STRING_OR_BARE = /"[^"\\]*(?:\\.[^"\\]*)*"?|([-+]?\b(?:nan(?:\(\w*\))?|infinity|inf|na))(?=\s*[,}\]])/gi;
/** What programs put in `error` when there is none, as JSON. */
const NO_ERROR = new Set(["null", "false", "0", '""', "[]", "{}"]);

/** The object in some text, or nothing. Bare NaN and infinities become strings. */
export function parseReply(text: string): Reply | undefined {
  if (!text.trimStart().startsWith("{")) return undefined;
  try {
    return JSON.parse(text.replace(STRING_OR_BARE, (match, bare) => bare ? `"${bare}"` : match));
  } catch {
    return undefined;
  }
}

function reportsError({ value, error = null }: Reply): boolean {
  // An exception may have an empty message.
  if (error === "") return typeof value !== "number";
  return !NO_ERROR.has(JSON.stringify(error));
}

/** Whether a message holds a value or an error, as a log line about the same query does not. */
export function concludes(reply: Reply): boolean {
  return "value" in reply || reportsError(reply);
}

/** Why a message does not answer the query with this id, if it does not. */
export function flawOf(reply: Reply, id: number | string): string | undefined {
  if (reply.id === id) return concludes(reply) ? undefined : 'the reply is missing its "value"';
  const found = reply.id === undefined ? "has no id" : `has the unknown id ${describe(reply.id)}`;
  return `the reply ${found}; expected id ${id}`;
}

/** A `stderr` that is no number is none: programs also use that name for what they have printed. */
export function answerIn({ value, stderr }: Reply): Answer {
  return (typeof stderr === "number" ? { value, stderr } : value) as Answer;
}

/** An answer as replies and journals spell it. */
export function toReply(answer: Answer): { value: number; stderr?: number } {
  return { value: valueIn(answer), stderr: errorIn(answer) };
}

export function valueOf(reply: Reply, id: number | string): Answer {
  const flaw = flawOf(reply, id);
  if (flaw) throw new Fault(flaw, false);
  if (reportsError(reply)) {
    // A bare flag leaves the cause to the other fields.
    const cause = reply.error === true || reply.error === "" ? reply : reply.error;
    const error = typeof cause === "string" ? cause : JSON.stringify(cause);
    throw new Fault(`it reported the error: ${error.slice(0, 2000)}`, true);
  }
  if (typeof reply.value === "number") return answerIn(reply);
  throw new Fault(`the reply's value is ${describe(reply.value)}; expected a finite number`, false);
}
