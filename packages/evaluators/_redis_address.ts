import { InputError } from "@submax/core";
import type { RedisOptions } from "ioredis";
import { isIP } from "node:net";
import { readQuery } from "./_redis_query.ts";

export interface RedisAddress {
  /** The host and port: all of an address that a message may show. */
  readonly server: string;
  readonly options: RedisOptions & { readonly port: number; readonly db: number };
}

const DEFAULT_PORT = 6379;
const FORM = "redis://[USER:PASSWORD@]HOST:PORT[/DATABASE], or rediss:// for TLS";

/** Undoes percent-encoding. Text that is not validly encoded, such as `100%`, is meant as it stands. */
function decoded(text: string): string {
  try {
    return decodeURIComponent(text);
  } catch {
    return text;
  }
}

/** Hosted Redis is routed by the server's name, which Node sends only if told to. TLS forbids an IP address there. */
function tlsOptions(name: string, verify: boolean | undefined): RedisOptions["tls"] {
  return {
    ...!isIP(name) && { servername: name.replace(/\.$/, "") },
    ...verify !== undefined && { rejectUnauthorized: verify },
  };
}

/** The only place that reads an address. The client gets options, since its own parser's errors quote the password. */
export function parseAddress(address: string, warn: (message: string) => void = () => {}): RedisAddress {
  const [, scheme, rest = ""] = /^(rediss?):\/\/(.*)$/is.exec(`${address}`.trim()) ?? [];
  // People paste passwords with /, ?, # and @ unescaped, which a URL parser would take for the host's end.
  const at = rest.split(/[?&]password=/)[0].lastIndexOf("@");
  const location = `redis://${rest.slice(at + 1)}`;
  const url = URL.canParse(location) ? new URL(location) : undefined;
  if (!url?.hostname) throw new InputError(`The Redis address must look like ${FORM}`);

  const { tls, ssl, servername, ssl_cert_reqs: verify, ...query } = readQuery(url.searchParams, warn);
  const database = url.pathname.replace(/^\/|\/$/g, "") || `${query.db ?? 0}`;
  if (!/^\d+$/.test(database)) throw new InputError(`The database in a Redis address must be a number, as in ${FORM}`);
  const port = Number(url.port || query.port || DEFAULT_PORT);
  const [username, ...password] = rest.slice(0, Math.max(at, 0)).split(":");
  const host = url.hostname.replace(/^\[|\]$/g, "");
  const secure = scheme.toLowerCase() === "rediss" || tls || ssl;
  if (secure && (tls === false || ssl === false)) throw new InputError("The Redis address turns TLS both on and off");
  if (!secure && (servername || verify)) {
    throw new InputError("The Redis address has an option for TLS, so it must start with rediss://");
  }
  return {
    server: url.host,
    options: {
      ...query,
      ...at > 0 && { username: decoded(username), password: decoded(password.join(":")) },
      ...secure && { tls: tlsOptions(servername ?? host, verify) },
      port,
      host,
      db: Number(database),
    },
  };
}
