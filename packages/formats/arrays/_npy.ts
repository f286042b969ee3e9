import type { DenseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { numberText } from "../decoding/_vectors.ts";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";

export const NPY = "\x93NUMPY";

const LAST_CODE_POINT = 0x10ffff;
const LITTLE_ENDIAN = new Uint8Array(Uint16Array.of(1).buffer)[0] === 1;

const READERS: Record<string, (view: DataView, at: number, little: boolean) => number> = {
  f2(view, at, little): number {
    const bits = view.getUint16(at, little), exponent = bits >> 10 & 31, fraction = (bits & 1023) / 1024;
    const size = exponent === 31 ? NaN : exponent ? (1 + fraction) * 2 ** (exponent - 15) : fraction * 2 ** -14;
    return bits >> 15 ? -size : size;
  },
  f4: (view, at, little) => view.getFloat32(at, little),
  f8: (view, at, little) => view.getFloat64(at, little),
  b1: (view, at) => view.getUint8(at),
  u1: (view, at) => view.getUint8(at),
  i1: (view, at) => view.getInt8(at),
  u2: (view, at, little) => view.getUint16(at, little),
  i2: (view, at, little) => view.getInt16(at, little),
  u4: (view, at, little) => view.getUint32(at, little),
  i4: (view, at, little) => view.getInt32(at, little),
  u8: (view, at, little) => Number(view.getBigUint64(at, little)),
  i8: (view, at, little) => Number(view.getBigInt64(at, little)),
};

export interface NpyHeader {
  /** NumPy's name for the type, such as `<f4`. */
  readonly descr: string;
  readonly sides: number[];
  readonly fortran: boolean;
  /** Where the data starts. */
  readonly start: number;
}

export function npyHeader(source: Source): NpyHeader {
  const { bytes } = source, view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 12 || bytes[6] < 1 || bytes[6] > 3) throw source.error("the .npy header is damaged");
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = String.fromCharCode(...bytes.subarray(10, Math.min(start, 4096)));
  const descr = /['"]descr['"]: *['"]([^'"]*)/.exec(header)?.[1] ?? "a record";
  const order = /['"]fortran_order['"]: *(True|False)/.exec(header),
    shape = /['"]shape['"]: *\(([\d, L]*)\)/.exec(header);
  if (!order || !shape || start > bytes.length) throw source.error("the .npy header is damaged");
  return { descr, sides: (shape[1].match(/\d+/g) ?? []).map(Number), fortran: order[1] === "True", start };
}

/** Each stored entry as text, for an array of numbers or strings. Other types, such as pickled objects, give nothing. */
export function npyCells(source: Source): ((place: number) => string) | undefined {
  const { descr, sides, start } = npyHeader(source);
  const data = source.bytes.subarray(start);
  const view = new DataView(data.buffer, data.byteOffset, data.length);
  const type = descr.slice(1);
  const little = descr[0] !== ">";
  if (!Object.hasOwn(READERS, type) && !/^[US][1-9]\d*$/.test(type)) return undefined;
  const size = Number(type.slice(1)) * (type[0] === "U" ? 4 : 1);
  const needed = sides.reduce((product, side) => product * side, size);
  if (needed !== data.length) throw source.error(`the array needs ${needed} bytes of data, found ${data.length}`);
  const decoder = new TextDecoder();
  return (place) => {
    const at = place * size;
    // Ids may have more digits than a float holds.
    if (type === "i8") return `${view.getBigInt64(at, little)}`;
    if (type === "u8") return `${view.getBigUint64(at, little)}`;
    if (type[0] === "S") return decoder.decode(data.subarray(at, at + size)).split("\0", 1)[0].trim();
    if (type[0] !== "U") return numberText(READERS[type](view, at, little), type === "f4" || type === "f2");
    let text = "";
    for (let k = at; k < at + size && view.getUint32(k); k += 4) {
      text += String.fromCodePoint(Math.min(view.getUint32(k, little), LAST_CODE_POINT));
    }
    return text.trim();
  };
}

/** For each entry of a row in Fortran order, its place in C order. */
function cOrder(sides: readonly number[]): number[] {
  let places = [0];
  for (const side of sides) places = range(side).flatMap((k) => places.map((place) => place * side + k));
  return places;
}

export function checkFinite(source: Source, { columns, data }: DenseMatrix): void {
  for (let k = 0; k < data.length; k++) {
    if (data[k] - data[k] === 0) continue;
    throw source.error(
      `entry [${Math.floor(k / columns)}, ${k % columns}] is ${data[k]}, which is not a finite number`,
    );
  }
}

/**
 * Reads NumPy's format. A vector becomes one column, and each image of a stack a row. Floats in the machine's own order
 * are not copied. With `triangle`, a square may hold NaN, which the caller must fill in or refuse.
 */
export function readNpy(source: Source, triangle: boolean = false): DenseMatrix {
  const { bytes } = source, view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  const { descr, sides, fortran, start } = npyHeader(source);
  const shape = sides.length === 1 ? `${sides[0]},` : sides.join(", ");
  const type = descr.slice(1), size = +type[1], little = descr[0] !== ">";
  if (!Object.hasOwn(READERS, type)) {
    throw source.error(`the array's type is ${describe(descr)}; save floats or integers, as with astype(float)`);
  }
  const [rows, ...inner] = sides;
  const columns = inner.reduce((product, side) => product * side, 1);
  const count = rows * columns;
  if (!count) {
    throw source.error(`the array's shape is (${shape}); it must have one side or more, none of them 0`);
  }
  if (count * size !== bytes.length - start) {
    throw source.error(`the shape (${shape}) needs ${count * size} bytes of data, found ${bytes.length - start}`);
  }
  if (rows > LIMITS.rows || columns > LIMITS.columns || 4 * count > 2 * LIMITS.bytes) {
    throw source.error(`the shape (${shape}) is over the limit of ${LIMITS.rows} rows or ${LIMITS.columns} columns`);
  }

  const Floats = size <= 2 || type === "f4" ? Float32Array : Float64Array, at = bytes.byteOffset + start;
  const read = READERS[type];
  const direct = (type === "f4" || type === "f8") && little === LITTLE_ENDIAN && !fortran && at % size === 0;
  const data = direct ? new Floats(bytes.buffer as ArrayBuffer, at, count) : new Floats(count);
  const places = fortran ? cOrder(inner) : [];
  for (let k = 0; k < count && !direct; k++) {
    data[fortran ? k % rows * columns + places[Math.floor(k / rows)] : k] = read(view, start + k * size, little);
  }
  if (!triangle || rows !== columns || data.some((value) => Math.abs(value) === Infinity)) {
    checkFinite(source, { rows, columns, data });
  }
  source.notes.push(`.npy of ${descr}`, ...inner.length > 1 ? [`each ${inner.join(" × ")} is one row`] : []);
  return { rows, columns, data };
}
