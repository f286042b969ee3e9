// Vectors that are not written as a list of their numbers: Spark's sparse ones, and floats in base64.
import { plainNumber } from "./_cells.ts";

export interface SparseVector {
  readonly length: number;
  readonly indices: number[];
  readonly values: number[];
}

const SPARK = /^\((\d+), ?\[([^\]]*)\], ?\[([^\]]*)\]\)$/;
const PYSPARK = /^SparseVector\((\d+), ?\{([^}]*)\}\)$/;
/** At least four floats. */
const BASE64 = /^[A-Za-z\d+/]{22}[A-Za-z\d+/]*={0,2}$/;
/** The sizes of an embedding's numbers. Four in five random floats lie outside. */
const SIZES = { least: 1e-12, leastLargest: 1e-3, most: 1e4 };
const FLOAT_BYTES = 4;

const numbersIn = (text: string): number[] => text.trim() ? text.split(/[,:]/).map((x) => plainNumber(x.trim())) : [];

/** Spark's JSON for a vector, such as `{"type":0,"size":8,"indices":[0],"values":[1.0]}`, as Spark prints it. */
export function sparkText(json: string): string | undefined {
  if (!/^\{\s*"(type|size|indices|values)"/.test(json) || !/"(type|size)"/.test(json)) return undefined;
  try {
    const { type, size, indices, values, ...others } = JSON.parse(json);
    if (Object.keys(others).length || !Array.isArray(values)) return undefined;
    if (type === 1) return `[${values}]`;
    return Number.isInteger(size) && Array.isArray(indices) ? `(${size},[${indices}],[${values}])` : undefined;
  } catch {
    return undefined;
  }
}

/** The parts of a cell such as `(8,[0,3],[1.0,2.0])`, which may not fit one another. */
export function sparseVector(cell: string): SparseVector | undefined {
  const spark = SPARK.exec(sparkText(cell) ?? cell);
  if (spark) return { length: +spark[1], indices: numbersIn(spark[2]), values: numbersIn(spark[3]) };
  const python = PYSPARK.exec(cell);
  if (!python) return undefined;
  const pairs = numbersIn(python[2]);
  return { length: +python[1], indices: pairs.filter((_, k) => k % 2 === 0), values: pairs.filter((_, k) => k % 2) };
}

export function sparseFault({ length, indices, values }: SparseVector): string | undefined {
  if (indices.length !== values.length) return `has ${indices.length} indices for ${values.length} values`;
  if (values.some(Number.isNaN)) return "holds a value that is not a finite number";
  const fits = indices.every((j, k) => Number.isInteger(j) && j > (indices[k - 1] ?? -1) && j < length);
  return fits ? undefined : `has indices that do not rise within 0 to ${length - 1}`;
}

/** Little-endian floats of 32 bits, as OpenAI's `encoding_format: "base64"` gives them. */
export function base64Floats(cell: string): number[] | undefined {
  if (cell.length % 4 || !BASE64.test(cell)) return undefined;
  const text = atob(cell);
  if (text.length % FLOAT_BYTES) return undefined;
  const view = new DataView(new ArrayBuffer(text.length));
  for (let k = 0; k < text.length; k++) view.setUint8(k, text.charCodeAt(k));
  const values: number[] = [];
  for (let at = 0; at < text.length; at += FLOAT_BYTES) values.push(view.getFloat32(at, true));
  return values;
}

/** The floats of a cell in base64, unless it is more likely a hash, an image or text. */
export function likelyFloats(cell: string): number[] | undefined {
  const values = base64Floats(cell);
  const sizes = values?.map(Math.abs) ?? [];
  const likely = sizes.some((size) => size >= SIZES.leastLargest) &&
    sizes.every((size) => size === 0 || (size >= SIZES.least && size <= SIZES.most));
  return likely && /[^ -~]/.test(atob(cell)) ? values : undefined;
}
