// Cuts JSON into its members without building them. A vector is then parsed straight into the matrix, an id keeps all
// its digits, and Python's NaN is a missing cell.
import { describe } from "@submax/core/internal";
import { LIMITS } from "./limits.ts";

/** A value as it is written, with its key if it is in an object, and its offset in the text that it was cut from. */
export interface Member {
  readonly key: string;
  readonly text: string;
  readonly offset: number;
}

/** Throws the error for a cause at an offset. */
export type Fail = (cause: string, offset: number) => never;

const SPACE = /\s*/y;
const LITERAL = /-?\d+(\.\d+)?(e[+-]?\d+)?|true|false|null|NaN|-?Infinity/iy;
const STRUCTURE = /["[\]{}]/g;
const QUOTE_OR_ESCAPE = /["\\]/g;

/** Blanks the lines that are comments. No JSON string spans lines, so none is touched. */
export function withoutComments(text: string): string {
  return text.replace(/(?<=^|[\r\n])[ \t]*(#|\/\/)[^\r\n]*/g, "");
}

function skipSpace(text: string, at: number): number {
  if (text.charCodeAt(at) > 32) return at;
  SPACE.lastIndex = at;
  return SPACE.test(text) ? SPACE.lastIndex : at;
}

function endOfString(text: string, start: number, fail: Fail): number {
  QUOTE_OR_ESCAPE.lastIndex = start + 1;
  while (QUOTE_OR_ESCAPE.test(text)) {
    if (text[QUOTE_OR_ESCAPE.lastIndex - 1] === '"') return QUOTE_OR_ESCAPE.lastIndex;
    QUOTE_OR_ESCAPE.lastIndex++;
  }
  return fail("this is not JSON: a quote opens here and never closes", start);
}

function unexpected(text: string, at: number, expected: string, fail: Fail): never {
  const found = at < text.length ? describe(text.slice(at, at + 12)) : "the end";
  return fail(`this is not JSON: expected ${expected}, found ${found}`, at);
}

function endOfValue(text: string, start: number, fail: Fail): number {
  if (text[start] === '"') return endOfString(text, start, fail);
  if (text[start] !== "[" && text[start] !== "{") {
    LITERAL.lastIndex = start;
    return LITERAL.test(text) ? LITERAL.lastIndex : unexpected(text, start, "a value", fail);
  }
  const closing: string[] = [];
  STRUCTURE.lastIndex = start;
  while (STRUCTURE.test(text)) {
    const at = STRUCTURE.lastIndex - 1;
    const mark = text[at];
    if (mark === '"') STRUCTURE.lastIndex = endOfString(text, at, fail);
    else if (mark === "[" || mark === "{") closing.push(mark === "[" ? "]" : "}");
    else if (mark === closing.at(-1)) closing.pop();
    else unexpected(text, at, describe(closing.at(-1)), fail);
    if (closing.length > LIMITS.nesting) fail(`it is nested past the limit of ${LIMITS.nesting}`, at);
    if (!closing.length) return at + 1;
  }
  return fail("this is not JSON: a bracket opens here and never closes", start);
}

/** The values that follow one another in a text, with only white space between them. */
export function* valuesIn(text: string, fail: Fail): Generator<Member> {
  for (let offset = skipSpace(text, 0); offset < text.length;) {
    const end = endOfValue(text, offset, fail);
    yield { key: "", text: text.slice(offset, end), offset };
    offset = skipSpace(text, end);
  }
}

/** The text of a JSON string. */
export function unquote({ text, offset }: Omit<Member, "key">, fail: Fail): string {
  if (!text.includes("\\")) return text.slice(1, -1);
  try {
    return JSON.parse(text);
  } catch {
    return fail(`this is not JSON: ${describe(text)} has a faulty escape`, offset);
  }
}

/** The members of an array or an object. */
export function membersOf({ text, offset }: Member, failAt: Fail): Member[] {
  const fail: Fail = (cause, at) => failAt(cause, offset + at);
  const members: Member[] = [];
  for (let at = skipSpace(text, 1); at < text.length - 1;) {
    let key = "";
    if (text[0] === "{") {
      const end = text[at] === '"' ? endOfString(text, at, fail) : unexpected(text, at, "a name in quotes", fail);
      key = unquote({ text: text.slice(at, end), offset: at }, fail);
      at = skipSpace(text, end);
      at = text[at] === ":" ? skipSpace(text, at + 1) : unexpected(text, at, "a colon", fail);
    }
    const end = endOfValue(text, at, fail);
    members.push({ key, text: text.slice(at, end), offset: offset + at });
    at = skipSpace(text, end);
    if (at < text.length - 1) at = text[at] === "," ? skipSpace(text, at + 1) : unexpected(text, at, "a comma", fail);
  }
  return members;
}
