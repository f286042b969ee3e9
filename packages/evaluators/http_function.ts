import { InputError } from "@submax/core";
import { type Answer, messageOf } from "@submax/core/internal";
import process from "node:process";
import { evaluator, Fault } from "./_evaluate.ts";
import { post, readBody, readErrorPage } from "./_http.ts";
import { flawOf, parseReply, type Reply, toRequest, valueOf } from "./_protocol.ts";
import { retryAfterSeconds } from "./_retry_after.ts";
import type { Domain, Evaluator, EvaluatorOptions } from "./evaluator.ts";

/** Options for {@linkcode httpFunction}. */
export interface HttpFunctionOptions<D extends Domain> extends EvaluatorOptions<D> {
  /** Where to POST each query. Only 307 and 308 within its origin are followed, so that headers go nowhere else. */
  readonly url: URL | string;
  /** For each header, the name of the environment variable that holds its value. Values never appear in messages. */
  readonly headersFromEnv?: Readonly<Record<string, string>>;
}

const MAX_RETRY_AFTER = 3600;
/** Server errors that waiting cannot mend: what is not implemented, is set up wrongly, or needs a login. */
const LASTING = [501, 505, 506, 508, 510, 511];

function readHeaders(variables: Readonly<Record<string, string>>): Headers {
  const headers = new Headers();
  for (const [name, variable] of Object.entries(variables)) {
    // What is no variable's name may be the secret itself, so it is not repeated.
    if (!/^[A-Za-z_]\w*$/.test(variable)) {
      throw new InputError(`The header ${name} needs the name of an environment variable`);
    }
    const value = process.env[variable]?.trim();
    if (!value) throw new InputError(`The header ${name} needs the environment variable ${variable}, which is not set`);
    try {
      headers.set(name, value);
    } catch {
      throw new InputError(`The header ${name}, or its value in ${variable}, has a character that HTTP does not allow`);
    }
  }
  return headers;
}

function retryOf({ status, headers }: Response): Fault["retry"] {
  const afterSeconds = retryAfterSeconds(headers);
  const passing = (status >= 500 && !LASTING.includes(status)) || status === 429 || status === 408;
  return passing && afterSeconds <= MAX_RETRY_AFTER && { afterSeconds };
}

/** The body's object or, where a service streams lines of progress, the one line that answers the query. */
function replyIn(text: string, id: number): Reply | undefined {
  const whole = parseReply(text);
  if (whole) return whole;
  const replies = text.split("\n").map(parseReply).filter((reply) => reply && !flawOf(reply, id));
  return replies.length === 1 ? replies[0] : undefined;
}

/**
 * Asks a web service, by a POST of the messages that {@linkcode commandFunction} uses. Network faults and the statuses
 * 408, 429 and 5xx are retried, no sooner than `Retry-After` says, apart from lasting ones such as 501.
 *
 * `Retry-After` is heeded up to an hour. A reply need not repeat the `id`, unless it is one among several lines of
 * JSON. Only `timeoutSeconds` limits the wait for it. Up to 5 redirects are followed.
 *
 * Under Deno it needs `--allow-net` for the host, and `--allow-env` for the headers.
 *
 * @example
 * ```ts
 * import { httpFunction } from "@submax/evaluators";
 * import assert from "node:assert/strict";
 *
 * await using server = Deno.serve({ hostname: "127.0.0.1", port: 0, onListen() {} }, async (request) => {
 *   const { id, set } = await request.json();
 *   return Response.json({ id, value: set.length });
 * });
 * await using objective = httpFunction({ domain: "set", dimension: 9, url: `http://127.0.0.1:${server.addr.port}` });
 * assert.equal(await objective.value([4, 5]), 2);
 * ```
 *
 * @param options The address, the headers and how to call it.
 */
export function httpFunction<D extends Domain>(options: HttpFunctionOptions<D>): Evaluator<D> {
  const url = URL.canParse(options.url) ? new URL(options.url) : undefined,
    headers = readHeaders(options.headersFromEnv ?? {});
  if (!url || !/^https?:$/.test(url.protocol)) throw new InputError("url must start with http:// or https://");
  if (url.username || url.password) throw new InputError("url must not hold a password; use headersFromEnv");
  // A server may echo a header, whole or without its scheme, and encoded as part of an address.
  const secrets = [...headers.values(), url.search].flatMap((value) => [value, value.split(" ").at(-1)!]).filter(
    Boolean,
  ).flatMap((value) => [value, encodeURIComponent(value), encodeURI(value)]);
  const hide = (text: string): string => secrets.reduce((rest, secret) => rest.replaceAll(secret, "[hidden]"), text);
  if (!headers.has("content-type")) headers.set("content-type", "application/json");
  let count = 0;

  return evaluator(options, {
    async call(query, signal): Promise<Answer> {
      const id = ++count, body = JSON.stringify({ id, ...toRequest(query) }), place = url.origin + url.pathname;
      const networkFault = (what: string) => (error: Error): never => {
        if (error instanceof Fault) throw new Fault(hide(error.message), error.fatal ? "fatal" : error.retry);
        throw new Fault(hide(`${what}: ${messageOf(error?.cause ?? error)}`), true);
      };
      const response = await post(url, { headers, body, signal }).catch(networkFault(`cannot reach ${place}`));
      const text = response.ok
        ? await readBody(response).catch(networkFault(`the reply of ${place} broke off`))
        : await readErrorPage(response);
      const excerpt = (): string => hide(text).trim().slice(0, 300);
      if (!response.ok) {
        const after = response.headers.has("retry-after")
          ? hide(` (Retry-After: ${response.headers.get("retry-after")})`)
          : "";
        throw new Fault(`${place} answered HTTP ${response.status}${after} ${excerpt()}`.trim(), retryOf(response));
      }
      const reply = replyIn(text, id);
      if (!reply) throw new Fault(`${place} answered with no JSON object: ${excerpt()}`, false);
      const safe = JSON.parse(JSON.stringify(reply, (_, value) => typeof value === "string" ? hide(value) : value));
      // A response belongs to its request, so it need not repeat the id.
      return valueOf({ id, ...safe }, id);
    },
  });
}
