// Just enough of a Parquet writer for float32 vectors, in snappy pages of about 1 MB as pyarrow cuts them, and images.
import { Buffer } from "node:buffer";

type Bytes = ArrayLike<number>;
/** A value in Thrift's compact protocol, with the code of its type. */
type Thrift = [type: number, bytes: number[]];

const PAGE_BYTES = 2 ** 20;
const [FLOAT, BYTE_ARRAY] = [4, 6];
const [REQUIRED, REPEATED] = [0, 2];
const [PLAIN, RLE] = [0, 3];
const SNAPPY = 1;
/** Snappy's tag for a literal whose length follows in four bytes. */
const LONG_LITERAL = 63 << 2;

const varint = (n: number): number[] => n < 128 ? [n] : [n % 128 + 128, ...varint(Math.floor(n / 128))];
const uint32 = (n: number): number[] => [0, 8, 16, 24].map((shift) => n >>> shift & 255);
const int = (n: number): Thrift => [5, varint(2 * n)];
const long = (n: number): Thrift => [6, varint(2 * n)];
const text = (value: string): Thrift => [8, [value.length, ...Buffer.from(value)]];

function list(items: Thrift[]): Thrift {
  return [9, [0xf0 | items[0][0], ...varint(items.length), ...items.flatMap(([, bytes]) => bytes)]];
}

function struct(fields: Record<number, Thrift>): Thrift {
  return [12, [...Object.entries(fields).flatMap(([id, [type, bytes]]) => [type, ...varint(2 * +id), ...bytes]), 0]];
}

function framed(levels: number[], body: Uint8Array, count: number): Bytes[] {
  const size = levels.length + body.length;
  const snappy = [...varint(size), LONG_LITERAL, ...uint32(size - 1)];
  const counts = struct({ 1: int(count), 2: int(PLAIN), 3: int(RLE), 4: int(RLE) });
  const [, header] = struct({ 1: int(0), 2: int(size), 3: int(snappy.length + size), 5: counts });
  return [[...header, ...snappy, ...levels], body];
}

function page(values: Float32Array, columns: number): Bytes[] {
  const row = [...varint(2), 0, ...varint(2 * (columns - 1)), 1];
  const repeats = Array.from({ length: values.length / columns }, () => row).flat();
  const defined = [...varint(2 * values.length), 1];
  const levels = [...uint32(repeats.length), ...repeats, ...uint32(defined.length), ...defined];
  return framed(levels, new Uint8Array(values.buffer, values.byteOffset, values.byteLength), values.length);
}

/** A page of so many images, which are all zeros. Its pieces may stand in a file any number of times. */
function imagePage(count: number, imageBytes: number): Bytes[] {
  const body = new Uint8Array(count * (4 + imageBytes));
  for (let k = 0; k < count; k++) body.set(uint32(imageBytes), k * (4 + imageBytes));
  return framed([], body, count);
}

/** The file's pieces, with this many rows in each row group, and in each row an image of so many bytes, if any. */
export function parquetFile(
  data: Float32Array,
  columns: number,
  groupRows: number,
  imageBytes: number = 0,
): Uint8Array[] {
  const parts: Bytes[] = [Buffer.from("PAR1")];
  const written = (): number => parts.reduce((total, part) => total + part.length, 0);
  function chunk(name: string, type: number, count: number, pages: Bytes[]): Thrift {
    const start = written();
    parts.push(...pages);
    const size = long(written() - start);
    const encodings = list([int(PLAIN), int(RLE)]);
    const about = { 1: int(type), 2: encodings, 3: list([text(name)]), 4: int(SNAPPY), 5: long(count), 6: size };
    return struct({ 2: long(start), 3: struct({ ...about, 7: size, 9: long(start) }) });
  }
  const step = columns * Math.ceil(PAGE_BYTES / data.BYTES_PER_ELEMENT / columns);
  const images = imageBytes ? imagePage(groupRows, imageBytes) : undefined;
  const groups: Thrift[] = [];
  for (let first = 0; first < data.length; first += groupRows * columns) {
    const values = data.subarray(first, first + groupRows * columns);
    const start = written();
    const pages: Bytes[] = [];
    for (let at = 0; at < values.length; at += step) pages.push(...page(values.subarray(at, at + step), columns));
    const chunks = [chunk("embedding", FLOAT, values.length, pages)];
    if (images) chunks.push(chunk("image", BYTE_ARRAY, groupRows, images));
    groups.push(struct({ 1: list(chunks), 2: long(written() - start), 3: long(values.length / columns) }));
  }
  const fields = [struct({ 1: int(FLOAT), 3: int(REPEATED), 4: text("embedding") })];
  if (images) fields.push(struct({ 1: int(BYTE_ARRAY), 3: int(REQUIRED), 4: text("image") }));
  const schema = list([struct({ 3: int(REQUIRED), 4: text("schema"), 5: int(fields.length) }), ...fields]);
  const [, footer] = struct({ 1: int(1), 2: schema, 3: long(data.length / columns), 4: list(groups) });
  parts.push(footer, uint32(footer.length), parts[0]);
  return parts.map((part) => part instanceof Uint8Array ? part : Uint8Array.from(part));
}
