// What Parquet and Arrow have in common: typed fields, and the text of their values.
import { type DenseMatrix, SubmaxError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";
import { numberText } from "../decoding/_vectors.ts";

export interface ValueType {
  /** A `span` is a time of day, a duration, a period or an interval. What is `unread` has no text. */
  readonly kind: "number" | "boolean" | "string" | "date" | "span" | "bytes" | "unread";
  /** True for numbers of 32 bits or fewer, with a fraction. */
  readonly single?: boolean;
  /** Turns a stored value into a number, a date or text. */
  readonly convert?: (value: number | bigint) => unknown;
  /** For `unread`, the format's name for it. */
  readonly name?: string;
}

/** A column without the structs that it lies in. Nothing is decoded until it is asked for. */
export interface Field {
  /** The names of those structs, and its own. */
  readonly path: readonly string[];
  readonly type: ValueType;
  /** How many lists its values lie in. */
  readonly depth: number;
  /** What it takes once it is unpacked. */
  readonly bytes: number;
  /** Outside lists, a row's value, or null. */
  at(row: number): unknown;
  /** Outside lists, all its values as numbers, with NaN for null. */
  numbers(): Float32Array | Float64Array;
  /** The lists of these rows, as nested arrays, or null. */
  lists(rows: readonly number[]): unknown[];
  /** In one list, all its numbers. Throws unless each row has this many. */
  vectors(length: number, title: string): DenseMatrix;
}

const SECONDS = { minute: 60, hour: 3600, day: 86_400 };
const EPOCH_YEAR = 1970;
const HEX = Array.from({ length: 256 }, (_, byte) => byte.toString(16).padStart(2, "0"));

/** Runs a step in which a library may meet damage, which it reports with errors of any class. */
export function guarded<T>(source: Source, format: string, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof SubmaxError ? error : source.error(`the ${format} file is damaged: ${messageOf(error)}`);
  }
}

/** Every digit of a whole number over 10 to the `scale`. */
export function decimalText(whole: number | bigint, scale: number): string {
  if (scale <= 0) return whole ? `${whole}${"0".repeat(-scale)}` : "0";
  const digits = `${whole}`.replace("-", "").padStart(scale + 1, "0");
  return `${whole < 0 ? "-" : ""}${digits.slice(0, -scale)}.${digits.slice(-scale)}`.replace(/\.?0*$/, "");
}

/** Counted from midnight, in seconds with this many decimals. */
export function timeOfDay(decimals: number): ValueType {
  const convert = (value: number | bigint): string => {
    const [whole, ...fraction] = decimalText(value, decimals).split(".");
    const parts = [+whole / SECONDS.hour, +whole % SECONDS.hour / SECONDS.minute, +whole % SECONDS.minute];
    return [parts.map((part) => `${Math.floor(part)}`.padStart(2, "0")).join(":"), ...fraction].join(".");
  };
  return { kind: "span", convert };
}

/** pandas counts periods from 1970. Those of other lengths than these keep their count. */
export function period(frequency: string): ValueType {
  const convert = (value: number | bigint): unknown => {
    const count = Number(value);
    const year = (perYear: number): number => EPOCH_YEAR + Math.floor(count / perYear);
    const within = (perYear: number): number => count - perYear * Math.floor(count / perYear) + 1;
    if (/^[AY]-/.test(frequency)) return year(1);
    if (/^Q-/.test(frequency)) return `${year(4)}Q${within(4)}`;
    if (frequency === "M") return `${year(12)}-${`${within(12)}`.padStart(2, "0")}`;
    return frequency === "D" ? new Date(1000 * SECONDS.day * count) : value;
  };
  return { kind: "span", convert };
}

export function textOf(stored: unknown, type: ValueType): string {
  if (stored === null || stored === undefined) return "";
  const value = type.convert ? type.convert(stored as number | bigint) : stored;
  if (typeof value === "number") return numberText(value, !!type.single);
  if (value instanceof Date) return value.toJSON()?.replace(/T00:00:00\.000Z$/, "") ?? "";
  if (value instanceof Uint8Array) return `0x${Array.from(value, (byte) => HEX[byte]).join("")}`;
  return `${value}`.trim();
}

export function numberOf(stored: unknown, { convert }: ValueType): number {
  if (stored === null || stored === undefined) return NaN;
  return Number(convert ? convert(stored as number | bigint) : stored);
}

export function listText(list: unknown, type: ValueType, depth: number): string {
  if (depth) return `[${Array.from((list ?? []) as unknown[], (one) => listText(one, type, depth - 1)).join(", ")}]`;
  return list === null || (typeof list === "string" && type.kind === "string")
    ? JSON.stringify(list)
    : textOf(list, type);
}

export function notFinite(title: string, found: unknown, entry: number): string {
  return `${title} holds ${found} as entry ${entry + 1}, which is not a finite number`;
}
