import type { Query } from "@submax/core";
import { describe } from "@submax/core/internal";
import { Fault } from "./_evaluate.ts";

/** A query as commands, services, queues and journals spell it. */
export interface Request {
  readonly set?: readonly number[];
  readonly x?: readonly number[];
}

export interface Reply {
  readonly id?: unknown;
  readonly value?: unknown;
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

/** The object in some text, or nothing. Python and C print NaN and infinities bare, which JSON does not allow. */
export function parseReply(text: string): Reply | undefined {
  try {
    const reply = JSON.parse(text.replace(/("value"\s*:\s*)(-?(?:nan|inf|infinity|na))\s*(?=[,}])/i, '$1"$2"'));
    return typeof reply === "object" && reply !== null && !Array.isArray(reply) ? reply : undefined;
  } catch {
    return undefined;
  }
}

export function valueOf(reply: Reply, id: number | string): number {
  if (reply.id !== id) {
    const found = reply.id === undefined ? "has no id" : `has the unknown id ${describe(reply.id)}`;
    throw new Fault(`the reply ${found}; expected id ${id}`, false);
  }
  if ((reply.error ?? undefined) !== undefined) {
    const error = typeof reply.error === "string" ? reply.error : JSON.stringify(reply.error);
    throw new Fault(`it reported the error: ${error.slice(0, 2000)}`, true);
  }
  if (reply.value === undefined) throw new Fault('the reply is missing its "value"', false);
  if (typeof reply.value === "number") return reply.value;
  throw new Fault(`the reply's value is ${describe(reply.value)}; expected a finite number`, false);
}
