// Walks a column one page at a time, so that a row group of any size needs no memory but the result's. hyparquet
// decodes headers, values and types. Runs are decoded here, since it writes out however long a run claims to be.
import { describe } from "@submax/core/internal";
import { decompress } from "fzstd";
import type { ColumnMetaData, SchemaTree } from "hyparquet";
import { parquetHeader } from "hyparquet/src/column.js";
import { convert, DEFAULT_PARSERS } from "hyparquet/src/convert.js";
import { decompressPage, readDataPage } from "hyparquet/src/datapage.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { readVarInt } from "hyparquet/src/thrift.js";
import { Inflate } from "pako";
import type { Source } from "../decoding/_source.ts";
import { unpackBlock } from "./_lz4.ts";

type Decoder = Parameters<typeof convert>[1];
type Encoding = Parameters<typeof readDataPage>[1]["encoding"];
type Header = ReturnType<typeof parquetHeader>;
type Reader = { view: DataView; offset: number };

/** A column of values, with the groups that it lies in from the schema's root down. */
export interface Leaf {
  readonly path: SchemaTree[];
  /** Its part of each row group. */
  readonly chunks: ColumnMetaData[];
}

export interface Page {
  /** The entries, nulls and empty lists included. */
  readonly count: number;
  /** For each entry, how many of the optional levels above it are there. Empty where none is optional. */
  readonly defined: Uint8Array;
  /** For each entry, the depth of the list that it continues, or 0 at a new row. Empty outside lists. */
  readonly repeats: Uint8Array;
  /** The entries that are not null. */
  readonly values: ArrayLike<unknown>;
}

const CODECS = ["UNCOMPRESSED", "SNAPPY", "GZIP", "ZSTD", "LZ4_RAW"];
/** Holds a page's header, unless that has long statistics. */
const HEADER_BYTES = 2 ** 10;
const LONGEST_HEADER = 2 ** 24;
const COMPRESSORS = {
  LZ4_RAW(packed: Uint8Array, size: number): Uint8Array {
    const page = new Uint8Array(size);
    return page.subarray(0, unpackBlock(packed, page));
  },
  ZSTD: (packed: Uint8Array, size: number): Uint8Array => decompress(packed, new Uint8Array(size)),
  GZIP(packed: Uint8Array, size: number): Uint8Array {
    const inflater = new Inflate();
    const page = new Uint8Array(size);
    let at = 0;
    // Writing past the declared size throws.
    inflater.onData = (part: Uint8Array): void => {
      page.set(part, at);
      at += part.length;
    };
    inflater.push(packed, true);
    if (inflater.err) throw new Error(inflater.msg);
    return page.subarray(0, at);
  },
};
/** JSON stays text. */
const PARSERS = { ...DEFAULT_PARSERS, jsonFromBytes: DEFAULT_PARSERS.stringFromBytes };

function readerOf(bytes: Uint8Array): Reader {
  return { view: new DataView(bytes.buffer, bytes.byteOffset, bytes.length), offset: 0 };
}

/** Fills `out` from the format's mix of repeated and bit-packed runs of numbers with `width` bits. */
function readRuns<T extends Uint8Array | Uint32Array>(bytes: Uint8Array, width: number, out: T): T {
  if (width > 32) throw new Error(`numbers cannot have ${width} bits`);
  const reader = readerOf(bytes);
  for (let at = 0; at < out.length && width;) {
    const header = readVarInt(reader) >>> 0;
    const packed = header & 1;
    const end = Math.min(out.length, at + (packed ? 8 : 1) * (header >>> 1));
    let bit = 8 * reader.offset;
    if (bit + (packed ? end - at : 1) * width > 8 * bytes.length) throw new Error("a run is cut short");
    const next = (): number => {
      let value = 0;
      for (let got = 0; got < width;) {
        const shift = bit % 8;
        const taken = Math.min(8 - shift, width - got);
        value |= (bytes[(bit - shift) / 8] >> shift & (1 << taken) - 1) << got;
        got += taken;
        bit += taken;
      }
      return value;
    };
    if (packed) { for (let k = at; k < end; k++) out[k] = next(); }
    else out.fill(next(), at, end);
    reader.offset += packed ? (header >>> 1) * width : Math.ceil(width / 8);
    at = end;
  }
  return out;
}

/** Reads the pages of one column in one row group, and keeps what they expand to within the limit. */
class ChunkReader {
  readonly #decoder: Decoder;
  readonly #spend: (bytes: number) => void;
  #dictionary: ArrayLike<unknown> = [];

  constructor({ path }: Leaf, { codec, type }: ColumnMetaData, spend: (bytes: number) => void) {
    const stored = path.at(-1)!.element;
    // hyparquet would round a decimal to a float.
    const element = stored.converted_type === "DECIMAL" ? { ...stored, converted_type: undefined } : stored;
    const utf8 = (stored.logical_type?.type ?? stored.converted_type) === "ENUM";
    this.#decoder = { pathInSchema: [], type, element, schemaPath: path, codec, parsers: PARSERS, utf8 };
    this.#spend = spend;
  }

  #unpack(bytes: Uint8Array, size: number): Uint8Array {
    if (!(size >= 0)) throw new Error("a page has no size");
    this.#spend(size);
    return size ? decompressPage(bytes, size, this.#decoder.codec, COMPRESSORS) : new Uint8Array();
  }

  #values(bytes: Uint8Array, encoding: Encoding, count: number): ArrayLike<unknown> {
    if (!count) return [];
    if (encoding === "RLE") return Array.from(readRuns(bytes.subarray(4), 1, new Uint8Array(count)), Boolean);
    if (encoding.endsWith("_DICTIONARY")) {
      const places = readRuns(bytes.subarray(1), bytes[0], new Uint32Array(count));
      const values = new Array<unknown>(count);
      for (let k = 0; k < count; k++) {
        if (places[k] >= this.#dictionary.length) throw new Error("a value is not in its dictionary");
        values[k] = this.#dictionary[places[k]];
      }
      return values;
    }
    // With an empty path, hyparquet expects values alone.
    const header = {
      num_values: count,
      encoding,
      definition_level_encoding: encoding,
      repetition_level_encoding: encoding,
    };
    const { dataPage } = readDataPage(bytes, header, { ...this.#decoder, schemaPath: [] });
    if (encoding === "DELTA_BYTE_ARRAY") { for (const text of dataPage) this.#spend(text.length); }
    return convert(dataPage, this.#decoder);
  }

  /** The page with this header, unless it is a dictionary. It may have at most `most` entries. */
  next(header: Header, body: Uint8Array, most: number): Page | undefined {
    const { compressed_page_size: packed, uncompressed_page_size: size, data_page_header_v2: newer } = header;
    let bytes = body;
    if (header.type === "DICTIONARY_PAGE") {
      const count = header.dictionary_page_header!.num_values;
      if (!(count >= 0 && count <= 8 * size)) throw new Error("a dictionary is cut short");
      this.#dictionary = this.#values(this.#unpack(bytes, size), "PLAIN", count);
      return undefined;
    }
    const { num_values: count, encoding } = newer ?? header.data_page_header!;
    if (!(count >= 0 && count <= most)) throw new Error("a page has more values than its column");

    if (!newer) bytes = this.#unpack(bytes, size);
    const levels = (deepest: number, declared: number | undefined): Uint8Array => {
      const start = newer || !deepest ? 0 : 4;
      const end = start + (start ? readerOf(bytes).view.getUint32(0, true) : declared ?? 0);
      const runs = bytes.subarray(start, end);
      bytes = bytes.subarray(end);
      return readRuns(runs, 32 - Math.clz32(deepest), new Uint8Array(deepest ? count : 0));
    };
    const present = getMaxDefinitionLevel(this.#decoder.schemaPath);
    const repeats = levels(getMaxRepetitionLevel(this.#decoder.schemaPath), newer?.repetition_levels_byte_length);
    const defined = levels(present, newer?.definition_levels_byte_length);
    if (newer?.is_compressed) bytes = this.#unpack(bytes, size - (packed - bytes.length));
    let filled = count;
    for (let k = 0; k < defined.length; k++) if (defined[k] !== present) filled--;
    return { count, defined, repeats, values: this.#values(bytes, encoding, filled) };
  }
}

/** The header at this place in the file, and where its page starts. */
function headerAt(source: Source, at: number): { header: Header; start: number } {
  if (!(at >= 0 && at < source.size)) throw new Error("a page lies outside the file");
  for (let length = HEADER_BYTES;; length *= 16) {
    const end = Math.min(source.size, at + length);
    const reader = readerOf(source.read(at, end));
    try {
      const header = parquetHeader(reader);
      if (at + reader.offset < end || end === source.size) return { header, start: at + reader.offset };
    } catch (error) {
      if (end === source.size || length > LONGEST_HEADER) throw error;
    }
  }
}

/** The pages of a column, in order. `spend` is told the bytes that each expands to, before it is unpacked. */
export function* pagesOf(source: Source, leaf: Leaf, spend: (bytes: number) => void): Generator<Page> {
  for (const chunk of leaf.chunks) {
    if (!CODECS.includes(chunk.codec)) {
      throw source.error(`it is compressed with ${describe(chunk.codec)}; save it with snappy, gzip, zstd or lz4`);
    }
    let at = Number(chunk.dictionary_page_offset || chunk.data_page_offset);
    const pages = new ChunkReader(leaf, chunk, spend);
    for (let left = Number(chunk.num_values); left > 0;) {
      const { header, start } = headerAt(source, at);
      at = start + header.compressed_page_size;
      if (!(at >= start && at <= source.size)) throw new Error("a page is cut short");
      const page = pages.next(header, source.read(start, at), left);
      if (!page) continue;
      left -= page.count;
      yield page;
    }
  }
}
