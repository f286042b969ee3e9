import { Fault, within } from "./_evaluate.ts";

const MAX_BODY = 1e6;
const MAX_REDIRECTS = 5;
/** After these a client repeats its request. After the others it sends a GET, without the query. */
const REPEATING = [307, 308];
const REDIRECTS = [301, 302, 303, ...REPEATING];
/** The status decides what happens next, so an error page is read only this far and this long. */
const ERROR_PAGE = { characters: 2 ** 16, seconds: 1 };

interface Dispatcher {
  dispatch(options: object, handler: object): boolean;
}

/**
 * Node's `fetch` is undici, which gives up after 300 s without headers or without more of the body. This lifts both
 * limits, and still goes through the process's own dispatcher, which may be a proxy. Other runtimes ignore it.
 */
const patient: Dispatcher = {
  dispatch(options, handler): boolean {
    const shared = globalThis as unknown as Record<symbol, Dispatcher | undefined>;
    const ofVersion = (version: number): Dispatcher | undefined =>
      shared[Symbol.for(`undici.globalDispatcher.${version}`)];
    // Each version of the interface takes its own kind of handler.
    const dispatcher = ("onRequestStart" in handler ? ofVersion(2) : undefined) ?? ofVersion(1);
    return dispatcher!.dispatch({ ...options, headersTimeout: 0, bodyTimeout: 0 }, handler);
  },
};

/** Where a redirect leads, if the request and its headers may go there. */
function destination({ status, headers }: Response, from: URL, followed: number): URL {
  const refusal = (why: string): Fault =>
    new Fault(`${from.origin}${from.pathname} answered HTTP ${status}, ${why}`, false);
  const location = headers.get("location");
  const to = location && URL.canParse(location, from) ? new URL(location, from) : undefined;
  if (!to || !/^https?:$/.test(to.protocol) || to.username || to.password) {
    throw refusal("a redirect without a usable Location");
  }
  const redirect = `a redirect to ${to.origin}${to.pathname}`;
  const remedy = "if the service is there, set url to it";
  if (to.origin !== from.origin) throw refusal(`${redirect}, which is another origin and is not followed; ${remedy}`);
  if (!REPEATING.includes(status)) {
    throw refusal(`${redirect} that would drop the query, unlike 307 and 308; ${remedy}`);
  }
  if (followed === MAX_REDIRECTS) throw refusal(`yet another redirect after ${MAX_REDIRECTS}`);
  return to;
}

/** Sends a request that only its signal can cut short, and that never leaves the origin of `url`. */
export async function post(url: URL, request: RequestInit): Promise<Response> {
  const options = { ...request, method: "POST", redirect: "manual", dispatcher: patient } as RequestInit;
  let place = url;
  for (let followed = 0;; followed++) {
    const response = await fetch(place, options);
    if (!REDIRECTS.includes(response.status)) return response;
    await response.body?.cancel().catch(() => {});
    place = destination(response, place, followed);
  }
}

export async function readBody({ body }: Response): Promise<string> {
  let text = "";
  for await (const part of body?.pipeThrough(new TextDecoderStream()) ?? []) {
    text += part;
    if (text.length > MAX_BODY) throw new Fault(`the reply is longer than ${MAX_BODY} characters`, false);
  }
  return text;
}

/** The start of a body, however long, slow or broken the rest is. */
export async function readErrorPage({ body }: Response): Promise<string> {
  if (!body) return "";
  const reader = body.getReader();
  const decoder = new TextDecoder();
  let text = "";
  async function read(): Promise<void> {
    while (text.length < ERROR_PAGE.characters) {
      const { done, value } = await reader.read();
      if (done) return;
      text += decoder.decode(value, { stream: true });
    }
  }
  await within(ERROR_PAGE.seconds, read());
  await reader.cancel().catch(() => {});
  return text;
}
