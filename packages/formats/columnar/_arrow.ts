// Reads Arrow's IPC files and streams, which Feather 2 is another name for.
import type { DenseMatrix } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import * as arrow from "@uwdata/flechette";
import { decompress } from "fzstd";
import type { Grid } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { wrongLength } from "../decoding/_vectors.ts";
import { LIMITS } from "../decoding/limits.ts";
import { checkArrow } from "./_arrow_check.ts";
import { arrowType, chainsIn, isList, namesIn } from "./_arrow_types.ts";
import { type Field, guarded, notFinite, numberOf } from "./_field.ts";
import { gridOfFields } from "./_field_grid.ts";
import { unpackFrame } from "./_lz4.ts";

type Batch = arrow.Batch<unknown>;

const FORMAT = "Arrow";
/** Buffers are viewed in place, as numbers of up to so many bytes. */
const ALIGNMENT = 8;
const BYTES_PER_VALUE = 4;
const CODECS = [
  { id: arrow.CompressionType.LZ4_FRAME, unpack: unpackFrame },
  {
    id: arrow.CompressionType.ZSTD,
    unpack: (packed: Uint8Array, size: number) => decompress(packed, new Uint8Array(size)),
  },
];

function decode(source: Source): arrow.Table {
  const bytes = source.bytes.byteOffset % ALIGNMENT ? new Uint8Array(source.bytes) : source.bytes;
  checkArrow(bytes);
  // The library has one list of codecs for the whole program.
  const before = CODECS.map(({ id }) => arrow.getCompressionCodec(id));
  let total = 0;
  for (const { id, unpack } of CODECS) {
    const within = (packed: Uint8Array, size: number): Uint8Array => {
      total += size;
      source.checkExpansion(bytes.length, total);
      return unpack(packed, size);
    };
    arrow.setCompressionCodec(id, { decode: within, encode: (plain) => plain });
  }
  try {
    return arrow.tableFromIPC(bytes, { useBigInt: true, useDecimalInt: true, useDate: true });
  } finally {
    for (const [k, { id }] of CODECS.entries()) arrow.setCompressionCodec(id, before[k]!);
  }
}

function spanOf({ type, offsets, sizes, children }: Batch, row: number): [number, number] {
  const start = "stride" in type ? row * type.stride : Number(offsets[row]);
  const size = "stride" in type ? type.stride : sizes ? Number(sizes[row]) : Number(offsets[row + 1]) - start;
  if (!(start >= 0 && size >= 0 && start + size <= children[0].length)) throw new Error("a list is cut short");
  return [start, start + size];
}

function isNull(batch: Batch, row: number): boolean {
  return batch.nullCount > 0 && !batch.isValid(row);
}

/** A row's value in the column that `steps` lead to, each being the place of a child. */
function valueIn(batch: Batch, row: number, steps: readonly number[]): unknown {
  if (!steps.length) return batch.at(row);
  if (isNull(batch, row)) return null;
  const child = batch.children[steps[0]];
  const rest = steps.slice(1);
  if (batch.type.typeId === arrow.Type.Struct) return valueIn(child, row, rest);
  const [start, end] = spanOf(batch, row);
  if (end - start > LIMITS.columns) throw new Error(`a list is over the limit of ${LIMITS.columns} entries`);
  return range(end - start).map((k) => valueIn(child, start + k, rest));
}

/** The batch's own floats, if they can be copied as they are. */
function floatsOf({ values, nullCount, length }: Batch): Float32Array | Float64Array | undefined {
  const floats = values instanceof Float32Array || values instanceof Float64Array;
  return floats && !nullCount && values.length === length ? values : undefined;
}

function fieldOf(source: Source, batches: readonly Batch[], chain: arrow.Field[]): Field {
  const steps = chain.slice(1).map((field, k) => (chain[k].type as arrow.StructType).children.indexOf(field));
  const type = arrowType(chain);
  const Numbers = type.single ? Float32Array : Float64Array;
  const starts = [0];
  for (const { length } of batches) starts.push(starts.at(-1)! + length);
  const rows = starts.at(-1)!;
  const leaves = batches.map((batch) => steps.reduce((parent, step) => parent.children[step], batch));
  const entries = sum(leaves.map(({ length }) => length));
  source.checkExpansion(source.size, BYTES_PER_VALUE * entries);
  let current = 0;
  const at = (row: number): unknown =>
    guarded(source, FORMAT, () => {
      while (row < starts[current]) current--;
      while (row >= starts[current + 1]) current++;
      return valueIn(batches[current], row - starts[current], steps);
    });

  function numbers(): Float32Array | Float64Array {
    const data = new Numbers(rows);
    for (const [b, batch] of batches.entries()) {
      const floats = floatsOf(batch);
      if (floats) data.set(floats, starts[b]);
      else for (let i = 0; i < batch.length; i++) data[starts[b] + i] = numberOf(valueIn(batch, i, steps), type);
    }
    return data;
  }

  function vectors(columns: number, title: string): DenseMatrix {
    const data = new Numbers(Math.min(rows * columns, entries));
    for (const [b, batch] of batches.entries()) {
      const floats = steps.length === 1 ? floatsOf(leaves[b]) : undefined;
      for (let i = 0, row = starts[b]; i < batch.length; i++, row++) {
        const list = floats && !isNull(batch, i)
          ? floats.subarray(...spanOf(batch, i))
          : valueIn(batch, i, steps) as unknown[] | null;
        if (!list?.length) throw source.error(`${title} has no vector`, row + 1);
        if (list.length !== columns) throw source.error(wrongLength(title, list.length, columns), row + 1);
        data.set(Array.isArray(list) ? list.map((value) => numberOf(value, type)) : list, row * columns);
        for (let j = 0; j < columns; j++) {
          if (!Number.isFinite(data[row * columns + j])) throw source.error(notFinite(title, list[j], j), row + 1);
        }
      }
    }
    return { rows, columns, data };
  }

  const buffers = leaves.flatMap((leaf) => [leaf.values, ...(leaf as { data?: Uint8Array[] }).data ?? []]);
  return {
    path: namesIn(chain),
    type,
    depth: chain.filter((field) => isList(field.type) || field.type.typeId === arrow.Type.Map).length,
    bytes: sum(buffers.map((buffer) => (buffer as Uint8Array | undefined)?.byteLength ?? 0)),
    at,
    lists: (wanted) => wanted.map(at),
    numbers: () => guarded(source, FORMAT, numbers),
    vectors: (length, title) => guarded(source, FORMAT, () => vectors(length, title)),
  };
}

export function readArrow(source: Source): Grid {
  return guarded(source, FORMAT, () => {
    const { schema, children, numRows } = decode(source);
    if (children.some(({ length }) => length !== numRows)) throw new Error("its columns differ in length");
    const fields = schema.fields.flatMap((field, j) =>
      chainsIn(field).map((chain) => fieldOf(source, children[j].data, chain))
    );
    source.notes.push(FORMAT);
    return gridOfFields(source, fields, numRows, schema.metadata?.get("pandas"));
  });
}
