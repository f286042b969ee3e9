// Typed arrays in JSON, bit for bit.
import { Buffer } from "node:buffer";

const ARRAYS = { Uint8Array, Int32Array, Float32Array, Float64Array };

function mapped(value: unknown, change: (part: unknown) => unknown): unknown {
  if (typeof value !== "object" || value === null) return value;
  if (Array.isArray(value)) return value.map(change);
  return Object.fromEntries(Object.entries(value).map(([key, part]) => [key, change(part)]));
}

export function pack(value: unknown): unknown {
  if (!ArrayBuffer.isView(value)) return mapped(value, pack);
  const [$array] = Object.entries(ARRAYS).find(([, type]) => value instanceof type)!;
  return { $array, base64: Buffer.from(value.buffer, value.byteOffset, value.byteLength).toString("base64") };
}

export function unpack(value: unknown): unknown {
  const { $array = "", base64 = "" } = Object(value) as { $array?: string; base64?: string };
  if (!Object.hasOwn(ARRAYS, $array)) return mapped(value, unpack);
  // The copy starts at a multiple of any element's size.
  return new ARRAYS[$array as keyof typeof ARRAYS](new Uint8Array(Buffer.from(base64, "base64")).buffer);
}
