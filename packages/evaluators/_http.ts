import { Fault, within } from "./_evaluate.ts";

const MAX_BODY = 1e6;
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

/** Sends a request that only its signal can cut short. */
export function post(url: URL, request: RequestInit): Promise<Response> {
  return fetch(url, { ...request, method: "POST", redirect: "manual", dispatcher: patient } as RequestInit);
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
