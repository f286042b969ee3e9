import type { SchemaElement } from "hyparquet";
import { decimalText, timeOfDay, type ValueType } from "./_field.ts";

const DECIMALS: Record<string, number> = { MILLIS: 3, MICROS: 6, NANOS: 9 };
const UNREAD = ["INTERVAL", "BSON", "GEOMETRY", "GEOGRAPHY"];
const STRINGS = ["UTF8", "STRING", "ENUM", "JSON", "UUID"];
/** More than any library writes. */
const LARGEST_SCALE = 1000;

/** Decimals of many digits are stored with the highest byte first, in two's complement. */
function wholeOf(stored: unknown): number | bigint {
  if (!(stored instanceof Uint8Array)) return stored as number | bigint;
  return BigInt.asIntN(8 * stored.length, stored.reduce((whole, byte) => whole << 8n | BigInt(byte), 0n));
}

export function parquetType(element: SchemaElement): ValueType {
  const { type, converted_type: older, logical_type: logical } = element;
  const name = logical?.type ?? older ?? "";
  if (UNREAD.includes(name) || older === "INTERVAL") return { kind: "unread", name: older ?? name };
  if (STRINGS.includes(name)) return { kind: "string" };
  if (name === "DECIMAL") {
    const scale = (logical?.type === "DECIMAL" ? logical.scale : element.scale) ?? 0;
    if (!(Math.abs(scale) <= LARGEST_SCALE)) throw new Error(`a decimal cannot have the scale ${scale}`);
    return { kind: "number", convert: (value) => decimalText(wholeOf(value), scale) };
  }
  if (logical?.type === "TIME") return timeOfDay(DECIMALS[logical.unit]);
  if (name.startsWith("TIME_")) return timeOfDay(DECIMALS[name.slice("TIME_".length)]);
  if (name === "DATE" || name.startsWith("TIMESTAMP") || type === "INT96") return { kind: "date" };
  if (type === "FLOAT" || name === "FLOAT16") return { kind: "number", single: true };
  if (type === "BYTE_ARRAY" || type === "FIXED_LEN_BYTE_ARRAY") return { kind: "bytes" };
  return { kind: type === "BOOLEAN" ? "boolean" : "number" };
}
