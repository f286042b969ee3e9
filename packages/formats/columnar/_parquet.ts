import type { DenseMatrix } from "@submax/core";
import { describe, sum } from "@submax/core/internal";
import type { FileMetaData, SchemaTree } from "hyparquet";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import type { Grid } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { wrongLength } from "../decoding/_vectors.ts";
import { LIMITS } from "../decoding/limits.ts";
import { type Field, guarded, notFinite, numberOf, type ValueType } from "./_field.ts";
import { gridOfFields, holdsFiles } from "./_field_grid.ts";
import { hintsIn } from "./_parquet_hints.ts";
import { type Leaf, type Page, pagesOf } from "./_parquet_pages.ts";
import { parquetType } from "./_parquet_types.ts";

/** A file whose footer has been read. */
interface ParquetFile {
  readonly source: Source;
  readonly rows: number;
  pages(leaf: Leaf): Iterable<Page>;
}

const FORMAT = "Parquet";
/** The least that a value takes once it is decoded, however few bits a run gave it. */
const BYTES_PER_VALUE = 4;
/** The footer's length, and PAR1. */
const TAIL = 8;

function pathsIn(source: Source, path: SchemaTree[]): SchemaTree[][] {
  if (path.length > LIMITS.nesting) throw source.error(`it is nested past the limit of ${LIMITS.nesting}`);
  const { children, element } = path.at(-1)!;
  return element.type && !children.length ? [path] : children.flatMap((child) => pathsIn(source, [...path, child]));
}

/** A column's name and those of the structs that it lies in, but not the two levels that spell a list. */
function namesOf(path: SchemaTree[]): string[] {
  const isList = (node?: SchemaTree): boolean =>
    (node?.element.converted_type ?? node?.element.logical_type?.type) === "LIST";
  const named = path.filter((_, k) =>
    k > 0 && !isList(path[k - 1]) && !(isList(path[k - 2]) && path[k - 1].children.length === 1)
  );
  return named.map(({ element }) => element.name);
}

/** The values of a column that is in no list, a page at a time. */
function* plainPages({ source, rows, pages }: ParquetFile, leaf: Leaf): Generator<ArrayLike<unknown>> {
  const present = getMaxDefinitionLevel(leaf.path);
  if (entriesOf(leaf) !== rows) {
    throw source.error(`${describe(namesOf(leaf.path).join("."))} has ${entriesOf(leaf)} values for ${rows} rows`);
  }
  for (const { count, defined, values } of pages(leaf)) {
    let next = 0;
    yield values.length === count
      ? values
      : Array.from({ length: count }, (_, k) => !present || defined[k] === present ? values[next++] ?? null : null);
  }
}

/** Decodes no further than the row that is asked for, and holds only its page. */
function valueReader(file: ParquetFile, leaf: Leaf): (row: number) => unknown {
  let pages = plainPages(file, leaf);
  let page: ArrayLike<unknown> = [];
  let first = 0;
  function turnTo(row: number): void {
    if (row < first) [pages, page, first] = [plainPages(file, leaf), [], 0];
    while (row >= first + page.length) {
      first += page.length;
      page = pages.next().value;
    }
  }
  return (row) => {
    if (row < first || row >= first + page.length) guarded(file.source, FORMAT, () => turnTo(row));
    return page[row - first];
  };
}

function readNumbers(file: ParquetFile, leaf: Leaf, type: ValueType): Float32Array | Float64Array {
  const data = type.single ? new Float32Array(file.rows) : new Float64Array(file.rows);
  let at = 0;
  for (const page of plainPages(file, leaf)) {
    if (page instanceof Float32Array || page instanceof Float64Array) data.set(page, at);
    else for (let k = 0; k < page.length; k++) data[at + k] = numberOf(page[k], type);
    at += page.length;
  }
  return data;
}

/** For each list that a column lies in, the definition level from which it has an entry, and is not empty or null. */
function entryLevels(path: SchemaTree[]): number[] {
  return path.flatMap(({ element }, k) =>
    k && element.repetition_type === "REPEATED" ? [getMaxDefinitionLevel(path.slice(0, k + 1))] : []
  );
}

function readLists(file: ParquetFile, leaf: Leaf, wanted: readonly number[]): unknown[] {
  const present = getMaxDefinitionLevel(leaf.path);
  const levels = entryLevels(leaf.path);
  const lists = new Map<number, unknown[] | null>(wanted.map((row) => [row, null]));
  const last = wanted.reduce((a, b) => Math.max(a, b), -1);
  let row = -1;
  /** The row's list, its last entry if that is a list, and so on. */
  let open: unknown[][] = [];
  for (const { count, defined, repeats, values } of file.pages(leaf)) {
    for (let k = 0, next = 0; k < count && row <= last; k++) {
      const value = defined[k] === present ? values[next++] : null;
      if (!repeats[k]) {
        row++;
        open = lists.has(row) && defined[k] >= levels[0] - 1 ? [[]] : [];
        if (open.length) lists.set(row, open[0]);
      }
      if (!open.length) continue;
      for (let d = Math.max(0, repeats[k] - 1); defined[k] >= levels[d]; d++) {
        const innermost = d === levels.length - 1;
        if (!innermost) open[d + 1] = [];
        if (open[d].push(innermost ? value : open[d + 1]) <= LIMITS.columns) continue;
        throw file.source.error(`a list is over the limit of ${LIMITS.columns} entries`, row + 1);
      }
    }
    if (row > last) break;
  }
  return wanted.map((i) => lists.get(i));
}

function readVectors(
  { source, rows, pages }: ParquetFile,
  leaf: Leaf,
  type: ValueType,
  columns: number,
  title: string,
): DenseMatrix {
  const present = getMaxDefinitionLevel(leaf.path);
  const inList = entryLevels(leaf.path).at(-1)!;
  // The entries are within the limits, which rows times a length taken from the first few need not be.
  const room = Math.min(rows * columns, entriesOf(leaf));
  const data = type.single ? new Float32Array(room) : new Float64Array(room);
  let row = 0;
  let at = 0;
  const checkLength = (): void => {
    if (at !== row * columns) throw source.error(wrongLength(title, at - (row - 1) * columns, columns), row);
  };
  for (const { count, defined, repeats, values } of pages(leaf)) {
    for (let k = 0; k < count; k++) {
      if (!repeats[k]) {
        checkLength();
        row++;
      }
      if (defined[k] < inList) throw source.error(`${title} has no vector`, row);
      const found = defined[k] === present ? values[k] : null;
      const value = typeof found === "number" && !type.convert ? found : numberOf(found, type);
      if (value - value !== 0) throw source.error(notFinite(title, found, at - (row - 1) * columns), row);
      data[at++] = value;
    }
  }
  checkLength();
  if (row !== rows) throw source.error(`${title} has ${row} vectors for ${rows} rows`);
  return { rows, columns, data };
}

function entriesOf({ chunks }: Leaf): number {
  return chunks.reduce((total, chunk) => total + Math.max(0, Number(chunk.num_values)), 0);
}

function leavesOf(source: Source, metadata: FileMetaData): Leaf[] {
  return pathsIn(source, [parquetSchema(metadata)]).map((path, j) => ({
    path,
    chunks: metadata.row_groups.map(({ columns }) => {
      if (columns[j].file_path || !columns[j].meta_data) {
        throw source.error("its columns are encrypted, or in other files");
      }
      return columns[j].meta_data;
    }),
  }));
}

function fieldOf(file: ParquetFile, leaf: Leaf, type: ValueType): Field {
  const safely = <T>(step: () => T): T => guarded(file.source, FORMAT, step);
  return {
    path: namesOf(leaf.path),
    type,
    depth: getMaxRepetitionLevel(leaf.path),
    bytes: sum(leaf.chunks.map((chunk) => Number(chunk.total_uncompressed_size))),
    at: valueReader(file, leaf),
    numbers: () => safely(() => readNumbers(file, leaf, type)),
    lists: (rows) => safely(() => readLists(file, leaf, rows)),
    vectors: (length, title) => safely(() => readVectors(file, leaf, type, length, title)),
  };
}

function footerOf(source: Source): FileMetaData {
  const tail = source.read(Math.max(0, source.size - TAIL), source.size);
  if (String.fromCharCode(...tail.subarray(-4)) !== "PAR1") throw new Error("its end is missing, or it is encrypted");
  const length = new DataView(tail.buffer, tail.byteOffset).getUint32(0, true);
  if (length > source.size - TAIL) throw new Error("its footer is longer than the file");
  return parquetMetadata(source.read(source.size - TAIL - length, source.size), { geoparquet: false });
}

function fileOf(source: Source, rows: number): ParquetFile {
  // A column may be walked more than once, and counts once.
  const spent = new Map<Leaf, number>();
  let total = 0;
  const pages = (leaf: Leaf): Iterable<Page> => {
    total -= spent.get(leaf) ?? 0;
    spent.set(leaf, 0);
    return pagesOf(source, leaf, (bytes) => {
      spent.set(leaf, spent.get(leaf)! + bytes);
      total += bytes;
      source.checkExpansion(source.size, total);
    });
  };
  return { source, rows, pages };
}

/** The bytes that the columns take once they are unpacked, without those that are never read. */
export function parquetSize(source: Source): number {
  return guarded(source, FORMAT, () => {
    const metadata = footerOf(source);
    const file = fileOf(source, Number(metadata.num_rows));
    return sum(
      leavesOf(source, metadata).map((leaf) => {
        const field = fieldOf(file, leaf, parquetType(leaf.path.at(-1)!.element));
        return holdsFiles(field, file.rows) ? 0 : Math.max(field.bytes, BYTES_PER_VALUE * entriesOf(leaf));
      }),
    );
  });
}

/** Reads Parquet. A column's pages are read, from the disk too, only as far as they are asked for. */
export async function readParquet(source: Source): Promise<Grid> {
  const metadata = guarded(source, FORMAT, () => footerOf(source));
  const hints = await hintsIn(metadata);
  return guarded(source, FORMAT, () => {
    const leaves = leavesOf(source, metadata);
    const rows = Number(metadata.num_rows);
    if (!leaves.every((leaf) => entriesOf(leaf) >= rows)) {
      throw new Error("a column has fewer values than there are rows");
    }
    source.checkExpansion(source.size, BYTES_PER_VALUE * sum(leaves.map(entriesOf)));
    const file = fileOf(source, rows);
    const fields = leaves.map((leaf) => {
      const type = hints.typeOf(namesOf(leaf.path), parquetType(leaf.path.at(-1)!.element));
      return fieldOf(file, leaf, type);
    });
    source.notes.push(FORMAT);
    return gridOfFields(source, fields, rows, hints.pandas);
  });
}
