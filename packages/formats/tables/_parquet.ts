import { type DenseMatrix, SubmaxError } from "@submax/core";
import { describe, messageOf } from "@submax/core/internal";
import type { FileMetaData, SchemaElement, SchemaTree } from "hyparquet";
import { parquetMetadata, parquetSchema } from "hyparquet/src/metadata.js";
import { getMaxDefinitionLevel, getMaxRepetitionLevel } from "hyparquet/src/schema.js";
import { plainNumber } from "../decoding/_cells.ts";
import type { Grid } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { numberText, vectorText, wrongLength } from "../decoding/_vectors.ts";
import { LIMITS } from "../decoding/limits.ts";
import { type Leaf, type Page, pagesOf } from "./_parquet_pages.ts";
import { gridOfColumns, type StoredColumn } from "./_stored_columns.ts";

/** A file whose footer has been read. */
interface ParquetFile {
  readonly source: Source;
  readonly rows: number;
  pages(leaf: Leaf): Iterable<Page>;
}

/** The least that a value takes once it is decoded, however few bits a run gave it. */
const BYTES_PER_VALUE = 4;

/** Runs a step in which hyparquet may meet damage, which it reports with errors of any class. */
function guarded<T>(source: Source, step: () => T): T {
  try {
    return step();
  } catch (error) {
    throw error instanceof SubmaxError ? error : source.error(`the Parquet file is damaged: ${messageOf(error)}`);
  }
}

function isSingle({ type, logical_type }: SchemaElement): boolean {
  return type === "FLOAT" || logical_type?.type === "FLOAT16";
}

function textOf(value: unknown, single: boolean): string {
  if (typeof value === "number") return numberText(value, single);
  if (value instanceof Date) return value.toJSON()?.replace(/T00:00:00\.000Z$/, "") ?? "";
  if (value instanceof Uint8Array) {
    return `0x${Array.from(value, (byte) => byte.toString(16).padStart(2, "0")).join("")}`;
  }
  return `${value ?? ""}`.trim();
}

function pathsIn(source: Source, path: SchemaTree[]): SchemaTree[][] {
  if (path.length > LIMITS.nesting) throw source.error(`it is nested past the limit of ${LIMITS.nesting}`);
  const { children, element } = path.at(-1)!;
  return element.type && !children.length ? [path] : children.flatMap((child) => pathsIn(source, [...path, child]));
}

/** A column's name, with those of the structs that it lies in, but not the two levels that spell a list. */
function nameOf(path: SchemaTree[]): string {
  const isList = (node?: SchemaTree): boolean =>
    (node?.element.converted_type ?? node?.element.logical_type?.type) === "LIST";
  const named = path.filter((_, k) =>
    k > 0 && !isList(path[k - 1]) && !(isList(path[k - 2]) && path[k - 1].children.length === 1)
  );
  // That is pandas' name for an index that has none.
  return named.map(({ element }) => element.name).join(".").replace(/^__index_level_0__$/, "index");
}

function plainColumn({ source, rows, pages }: ParquetFile, leaf: Leaf): StoredColumn {
  const present = getMaxDefinitionLevel(leaf.path);
  const { element } = leaf.path.at(-1)!;
  const cells: unknown[] = [];
  for (const { count, defined, values } of pages(leaf)) {
    for (let k = 0, next = 0; k < count; k++) cells.push(!present || defined[k] === present ? values[next++] : null);
  }
  const name = nameOf(leaf.path);
  if (cells.length !== rows) throw source.error(`${describe(name)} has ${cells.length} values for ${rows} rows`);
  return { name, cell: (row) => textOf(cells[row], isSingle(element)) };
}

/** The definition level from which an entry is in the innermost list, and does not just mark it as empty or null. */
function entryLevel(path: SchemaTree[]): number {
  return getMaxDefinitionLevel(
    path.slice(0, 1 + path.findLastIndex(({ element }) => element.repetition_type === "REPEATED")),
  );
}

function listTexts(file: ParquetFile, leaf: Leaf, wanted: readonly number[]): string[] {
  const present = getMaxDefinitionLevel(leaf.path);
  const depth = getMaxRepetitionLevel(leaf.path);
  const inList = entryLevel(leaf.path);
  const single = isSingle(leaf.path.at(-1)!.element);
  const texts = new Map(wanted.map((row) => [row, [] as string[]]));
  const last = wanted.reduce((a, b) => Math.max(a, b), -1);
  let row = -1;
  let parts: string[] | undefined;
  for (const { count, defined, repeats, values } of file.pages(leaf)) {
    for (let k = 0, next = 0; k < count && row <= last; k++) {
      if (!repeats[k]) parts = texts.get(++row);
      const value = defined[k] === present ? values[next++] : null;
      if (!parts) continue;
      if (parts.length > 2 * LIMITS.columns) {
        throw file.source.error(`a list is over the limit of ${LIMITS.columns} entries`, row + 1);
      }
      const closed = Math.max(0, depth - repeats[k]);
      if (repeats[k]) parts.push(`${"]".repeat(closed)}, ${"[".repeat(closed)}`);
      if (defined[k] < inList) continue;
      parts.push(value === null || typeof value === "string" ? JSON.stringify(value) : textOf(value, single));
    }
    if (row > last) break;
  }
  return wanted.map((i) => `${"[".repeat(depth)}${texts.get(i)!.join("")}${"]".repeat(depth)}`);
}

function readVectors({ source, rows, pages }: ParquetFile, leaf: Leaf, columns: number, title: string): DenseMatrix {
  const present = getMaxDefinitionLevel(leaf.path);
  const inList = entryLevel(leaf.path);
  // The entries are within the limits, which rows times a length taken from the first few need not be.
  const room = Math.min(rows * columns, entriesOf(leaf));
  const data = isSingle(leaf.path.at(-1)!.element) ? new Float32Array(room) : new Float64Array(room);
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
      const value = typeof found === "number" ? found : plainNumber(`${found}`);
      if (value - value !== 0) {
        throw source.error(
          `${title} holds ${found} as entry ${at - (row - 1) * columns + 1}, which is not a finite number`,
          row,
        );
      }
      data[at++] = value;
    }
  }
  checkLength();
  if (row !== rows) throw source.error(`${title} has ${row} vectors for ${rows} rows`);
  return { rows, columns, data };
}

function listColumn(file: ParquetFile, leaf: Leaf): StoredColumn {
  let matrix: DenseMatrix | undefined;
  const flat = getMaxRepetitionLevel(leaf.path) === 1;
  return {
    name: nameOf(leaf.path),
    lists: (rows) =>
      matrix && flat
        ? rows.map((i) => vectorText(matrix!, i))
        : guarded(file.source, () => listTexts(file, leaf, rows)),
    vectors(length, title): DenseMatrix {
      matrix = guarded(file.source, () => readVectors(file, leaf, length, title));
      return matrix;
    },
  };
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

/** Reads Parquet. A struct gives a column for each of its fields, and a list is decoded when it is asked for. */
export function readParquet(source: Source): Grid {
  return guarded(source, () => {
    const metadata = parquetMetadata(source.bytes, { geoparquet: false });
    const leaves = leavesOf(source, metadata);
    const rows = Number(metadata.num_rows);
    if (!(rows > 0) || !leaves.length) throw source.error("there is no data in it");
    if (rows > LIMITS.rows || leaves.length > LIMITS.columns) {
      throw source.error(`it is over the limit of ${LIMITS.rows} rows or ${LIMITS.columns} columns`);
    }
    if (!leaves.every((leaf) => entriesOf(leaf) >= rows)) {
      throw new Error("a column has fewer values than there are rows");
    }
    source.checkExpansion(
      source.bytes.length,
      BYTES_PER_VALUE * leaves.reduce((total, leaf) => total + entriesOf(leaf), 0),
    );

    // A column may be walked more than once, and counts once.
    const spent = new Map<Leaf, number>();
    let total = 0;
    const pages = (leaf: Leaf): Iterable<Page> => {
      total -= spent.get(leaf) ?? 0;
      spent.set(leaf, 0);
      return pagesOf(source, leaf, (bytes) => {
        spent.set(leaf, spent.get(leaf)! + bytes);
        total += bytes;
        source.checkExpansion(source.bytes.length, total);
      });
    };
    const file = { source, rows, pages };
    source.notes.push("Parquet");
    const columns = leaves.map((leaf) =>
      getMaxRepetitionLevel(leaf.path) ? listColumn(file, leaf) : plainColumn(file, leaf)
    );
    return gridOfColumns(source, columns, rows);
  });
}
