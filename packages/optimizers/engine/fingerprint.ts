import type { IndexSet, Query } from "@submax/core";

/** The high word of −0. */
const SIGN = 1 << 31;
const coordinate = new Float64Array(1);
const words = new Int32Array(coordinate.buffer);

function spelled(first: number, second: number): string {
  return String.fromCharCode(first, first >>> 16, second, second >>> 16);
}

/** Each step can be undone, so points that differ in one coordinate never share a fingerprint. */
function inOrder(x: Float64Array): string {
  let first = 0;
  let second = 0;
  for (let i = 0; i < x.length; i++) {
    coordinate[0] = x[i];
    const high = words[0] === 0 && words[1] === SIGN ? 0 : words[1];
    second = Math.imul(second ^ high, 0x85ebca6b);
    second ^= second >>> 15;
    first = Math.imul((first ^ words[0]) + second | 0, 0xc2b2ae35);
    first ^= first >>> 13;
    second = second + first + 1 | 0;
  }
  return spelled(first, second);
}

function scrambled(number: number): number {
  const once = Math.imul(number ^ number >>> 16, 0x85ebca6b);
  const twice = Math.imul(once ^ once >>> 13, 0xc2b2ae35);
  return twice ^ twice >>> 16;
}

function inAnyOrder(set: IndexSet): string {
  let first = 0;
  let second = 0;
  for (const element of set) {
    const code = scrambled(element + 0x9e3779b9);
    first = first + code | 0;
    second = second + scrambled(code + 0x7f4a7c15) | 0;
  }
  return spelled(first, second);
}

/** 64 bits that stand for a query, whatever its size. */
export function fingerprint(query: Query): string {
  return query instanceof Float64Array ? inOrder(query) : inAnyOrder(query);
}
