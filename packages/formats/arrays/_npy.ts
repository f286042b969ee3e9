import type { DenseMatrix } from "@submax/core";
import { describe } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";

export const NPY = "\x93NUMPY";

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

/** Reads NumPy's format. A vector becomes one column. Floats in the machine's own order are not copied. */
export function readNpy(source: Source): DenseMatrix {
  const { bytes } = source, view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
  if (bytes.length < 12 || bytes[6] < 1 || bytes[6] > 3) throw source.error("the .npy header is damaged");
  const start = bytes[6] === 1 ? 10 + view.getUint16(8, true) : 12 + view.getUint32(8, true);
  const header = String.fromCharCode(...bytes.subarray(10, Math.min(start, 4096)));
  const descr = /['"]descr['"]: *['"]([^'"]*)/.exec(header)?.[1] ?? "a record";
  const order = /['"]fortran_order['"]: *(True|False)/.exec(header),
    shape = /['"]shape['"]: *\(([\d, L]*)\)/.exec(header);
  if (!order || !shape || start > bytes.length) throw source.error("the .npy header is damaged");
  const type = descr.slice(1), size = +type[1], little = descr[0] !== ">";
  if (!Object.hasOwn(READERS, type)) {
    throw source.error(`the array's type is ${describe(descr)}; save floats or integers, as with astype(float)`);
  }
  const sides = (shape[1].match(/\d+/g) ?? []).map(Number), [rows, columns = 1] = sides, count = rows * columns;
  if (sides.length < 1 || sides.length > 2 || !count) {
    throw source.error(`the array's shape is (${shape[1]}); it must have one or two sides, none of them 0`);
  }
  if (count * size !== bytes.length - start) {
    throw source.error(`the shape (${shape[1]}) needs ${count * size} bytes of data, found ${bytes.length - start}`);
  }
  if (rows > LIMITS.rows || columns > LIMITS.columns || 4 * count > 2 * LIMITS.bytes) {
    throw source.error(`the shape (${shape[1]}) is over the limit of ${LIMITS.rows} rows or ${LIMITS.columns} columns`);
  }

  const Floats = size <= 2 || type === "f4" ? Float32Array : Float64Array, at = bytes.byteOffset + start;
  const fortran = order[1] === "True", read = READERS[type];
  const direct = (type === "f4" || type === "f8") && little === LITTLE_ENDIAN && !fortran && at % size === 0;
  const data = direct ? new Floats(bytes.buffer as ArrayBuffer, at, count) : new Floats(count);
  for (let k = 0; k < count && !direct; k++) {
    data[fortran ? k % rows * columns + Math.floor(k / rows) : k] = read(view, start + k * size, little);
  }
  for (let k = 0; k < count; k++) {
    if (data[k] - data[k] === 0) continue;
    throw source.error(
      `entry [${Math.floor(k / columns)}, ${k % columns}] is ${data[k]}, which is not a finite number`,
    );
  }
  source.notes.push(`.npy of ${descr}`);
  return { rows, columns, data };
}
