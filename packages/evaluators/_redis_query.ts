// The options after the ? of a Redis address. The client takes typed values, and crashes on some of them as text.
import { InputError } from "@submax/core";

interface Kind<T> {
  readonly expected: string;
  read(text: string): T | undefined;
}

const MOST = { port: 65_535, other: 2 ** 31 - 1 };

function upTo(most: number): Kind<number> {
  return {
    expected: `a whole number up to ${most}`,
    read: (text) => /^\d+$/.test(text) && Number(text) <= most ? Number(text) : undefined,
  };
}

function oneOf<const T>(values: Record<string, T>): Kind<T> {
  return {
    expected: `one of ${Object.keys(values).join(", ")}`,
    read: (text) => new Map(Object.entries(values)).get(text.toLowerCase()),
  };
}

const TEXT: Kind<string> = { expected: "text", read: (text) => text };
const SWITCH = oneOf({ true: true, false: false, 1: true, 0: false });

const KINDS = {
  db: upTo(MOST.other),
  port: upTo(MOST.port),
  path: TEXT,
  family: oneOf({ 0: 0, 4: 4, 6: 6 }),
  username: TEXT,
  password: TEXT,
  connectionName: TEXT,
  connectTimeout: upTo(MOST.other),
  keepAlive: upTo(MOST.other),
  noDelay: SWITCH,
  enableReadyCheck: SWITCH,
  protocol: oneOf({ 2: 2, 3: 3 }),
  tls: SWITCH,
  ssl: SWITCH,
  servername: TEXT,
  ssl_cert_reqs: oneOf({ required: true, none: false, cert_required: true, cert_none: false }),
};

export type RedisQuery = { [Name in keyof typeof KINDS]?: ReturnType<(typeof KINDS)[Name]["read"]> };

/** Reads the options that the queue can honour, and warns of any other. No message quotes a value. */
export function readQuery(parameters: URLSearchParams, warn: (message: string) => void): RedisQuery {
  const query: Record<string, unknown> = {};
  for (const [name, text] of parameters) {
    if (!Object.hasOwn(KINDS, name)) {
      // What has no value, or follows a password, may be a piece of a password.
      const option = text && !("password" in query) ? `the option ${JSON.stringify(name)}` : "an option";
      const known = Object.keys(KINDS).join(", ");
      warn(`The Redis address has ${option} that the queue ignores; it takes only ${known}`);
      continue;
    }
    if (!text) continue;
    const kind = KINDS[name as keyof typeof KINDS];
    query[name] = kind.read(text);
    if (query[name] === undefined) throw new InputError(`In a Redis address, ${name} must be ${kind.expected}`);
  }
  return query as RedisQuery;
}
