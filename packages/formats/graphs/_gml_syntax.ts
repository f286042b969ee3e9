import { describe } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";

/** A bracketed list with the values that it holds itself. Of a repeated key the first counts. */
export interface GmlList {
  /** The keys that lead to it, such as `graph.node`. */
  readonly path: string;
  readonly line: number;
  readonly values: Map<string, string>;
}

const ENTITIES = new Map([["amp", "&"], ["quot", '"'], ["lt", "<"], ["gt", ">"], ["apos", "'"]]);
const LAST_CODE_POINT = 0x10ffff;

function unescaped(text: string): string {
  return text.replace(/&(?:#(\d+|x[\da-f]+)|(\w+));/gi, (entity, digits?: string, name?: string) => {
    if (name) return ENTITIES.get(name) ?? entity;
    const code = Number(`0${digits}`);
    return code <= LAST_CODE_POINT ? String.fromCodePoint(code) : entity;
  });
}

/** Each list of a GML document, as it closes. */
export function* gmlLists(source: Source): Generator<GmlList> {
  const open: GmlList[] = [{ path: "", line: 1, values: new Map() }];
  const text = source.text().replace(/\r{1,2}\n|\r/g, "\n");
  let key: string | undefined;
  let line = 1;
  for (const [token] of text.matchAll(/\n|#.*|"[^"]*"?|[[\]]|[^\s[\]"]+/g)) {
    if (token === "\n") line++;
    if (token === "\n" || token[0] === "#" || line <= (source.options.skip ?? 0)) continue;
    const { path, values } = open.at(-1)!;
    if (key === undefined) {
      if (token === "]" && open.length > 1) yield open.pop()!;
      else if (/^[a-z_]/i.test(token)) key = token.toLowerCase();
      else throw source.error(`expected a GML key, found ${describe(token)}`, line);
      continue;
    }
    if (token === "]") throw source.error(`${describe(key)} has no value`, line);
    if (token === "[") {
      open.push({ path: path ? `${path}.${key}` : key, line, values: new Map() });
      if (open.length > LIMITS.nesting) throw source.error(`it is nested past the limit of ${LIMITS.nesting}`, line);
    } else {
      const quoted = token[0] === '"';
      if (quoted && !token.includes('"', 1)) throw source.error("a quote opens here and never closes", line);
      if (!values.has(key)) values.set(key, quoted ? unescaped(token.slice(1, -1)) : token);
      if (quoted) line += token.split("\n").length - 1;
    }
    key = undefined;
  }
  if (open.length > 1) throw source.error("a list opens here and never closes", open.at(-1)!.line);
  if (key !== undefined) throw source.error(`${describe(key)} has no value`, line);
}
