import { type DenseMatrix, InputError, type Matrix, type SparseMatrix } from "@submax/core";
import { checkMemory, describe, messageOf } from "@submax/core/internal";
import * as formats from "@submax/formats";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import { type About, inOrderOf, pathOf, readById } from "./by_id.ts";
import { readBytes } from "./files.ts";
import { withColumnsOf } from "./same_order.ts";
import type { FileSpec, MatrixSpec, VectorSpec } from "./schema.ts";
import { say, warn } from "./terminal.ts";

/** The elements of a problem, for files that are matched to them. */
export interface Elements extends About {
  readonly dimension: number;
}

type ReadFile = Pick<formats.Table, "summary" | "warnings">;

/** Reads the files of one problem, relative to its folder, and says on standard error how each was read. */
export class Inputs {
  readonly folder: string;
  readonly maxMemory: number;
  /** Every file read, none of which may be overwritten. */
  readonly paths = new Set<string>();
  /** The tables and graphs read so far, as the problem names them. */
  readonly dataFiles = new Set<string>();
  /** The names that the problem gives to its elements. */
  labels?: readonly string[];
  readonly #tables = new Map<string, formats.Table>();
  readonly #doubts: (readonly string[])[] = [];
  readonly #warned = new Set<string>();

  constructor(folder: string, maxMemory: number) {
    this.folder = folder;
    this.maxMemory = maxMemory;
  }

  async bytes(name: string): Promise<Uint8Array> {
    const path = name === "-" ? name : resolve(this.folder, name);
    if (name === "-" && this.paths.has(path)) throw new InputError("Standard input can be read only once");
    this.paths.add(path);
    return await readBytes(path, name, this.maxMemory);
  }

  async #read<T extends ReadFile, O>(
    reader: (bytes: Uint8Array, options: O) => Promise<T>,
    spec: FileSpec,
    defaults: O,
  ): Promise<T> {
    const { path, ...given } = typeof spec === "string" ? { path: spec } : spec;
    const file = await reader(await this.bytes(path), {
      ...defaults,
      ...given,
      name: path === "-" ? "standard input" : path,
    })
      .catch((error) => {
        if (error instanceof formats.FormatError && /\bset \w+|with ignore/.test(error.message)) {
          error.message += this.hint(path);
        }
        throw error;
      });
    this.announce(path, file);
    return file;
  }

  /** Where a reader's options go. */
  hint(path: string): string {
    return `\nOptions go beside the path, as in { "path": ${JSON.stringify(path)}, "header": true }.`;
  }

  /** A reader's message, in the terms of this command. */
  reworded(message: string): string {
    return message;
  }

  /** Says how a file was read, and what is doubtful about it. */
  announce(path: string, file: ReadFile): void {
    this.dataFiles.add(path);
    say(file.summary);
    // The list may yet grow, as a column is read.
    if (file.warnings) this.#doubts.push(file.warnings);
    this.warnings();
  }

  /** Adds a doubt that no reader has raised to standard error and to the result. */
  warn(message: string): void {
    if (!this.#warned.has(message)) warn(message);
    this.#warned.add(message);
  }

  /** Every doubt about the files so far. Each has been on standard error once. */
  warnings(): string[] {
    for (const message of this.#doubts.flat()) this.warn(this.reworded(message));
    return [...this.#warned];
  }

  async defaultExport<F>(path: string): Promise<F> {
    await this.bytes(path);
    const module = await import(pathToFileURL(resolve(this.folder, path)).href).catch((cause) => {
      throw new InputError(`Cannot load ${path}: ${messageOf(cause)}`, { cause });
    });
    if (typeof module.default === "function") return module.default;
    throw new InputError(`The default export of ${path} must be a function, found ${describe(module.default)}`);
  }

  /** The parts of a mixture often share a file, which is then read once. */
  async table(spec: FileSpec, defaults: formats.TableOptions = {}): Promise<formats.Table> {
    const key = JSON.stringify([spec, defaults]);
    if (!this.#tables.has(key)) this.#tables.set(key, await this.#read(formats.readTable, spec, defaults));
    return this.#tables.get(key)!;
  }

  async rows(spec: MatrixSpec): Promise<{ matrix: Matrix | SparseMatrix; labels?: string[] }> {
    return Array.isArray(spec) ? { matrix: spec } : await this.table(spec);
  }

  /** Covers, probabilities, a kernel or distances, from a wide or a long table, and what its columns are. */
  async relation(
    spec: MatrixSpec,
    holds: formats.MatrixOptions["holds"],
    square?: boolean,
    long?: boolean,
  ): Promise<{ matrix: Matrix | SparseMatrix; labels?: string[]; pairs?: boolean; columns: About }> {
    if (Array.isArray(spec)) return { matrix: spec, columns: { dimension: spec[0]?.length } };
    const file = await this.#read(formats.readMatrix, spec, { holds, square, pairs: long });
    const { matrix, labels, columnLabels, columnOrder: order, pairs } = file;
    // A square table without a header has the same things across as down.
    const same = square || (holds === "distances" && !columnLabels && matrix.rows === matrix.columns);
    const ids = same
      ? { labels: columnLabels ?? labels, names: order ? undefined : this.labels }
      : { labels: columnLabels };
    return { matrix, labels, pairs, columns: { dimension: matrix.columns, ...ids, order, pairs } };
  }

  /** A vector that is matched by id to what it is about, where both have ids. */
  async matched(spec: VectorSpec, about: About): Promise<number[]> {
    if (Array.isArray(spec)) return inOrderOf(about, spec);
    const reader = (bytes: Uint8Array, options: formats.ColumnOptions): Promise<formats.Column> =>
      readById(bytes, options, about, spec);
    return this.#checked(await this.#read(reader, spec, {}), spec, about).numbers();
  }

  #checked(column: formats.Column, spec: FileSpec, about?: About): formats.Column {
    if (about?.pairs && !column.byId) {
      this.warn(`${pathOf(spec)}: it has no ids, so its values go to the long table's ids in ascending order`);
    }
    return column;
  }

  /** A dense matrix, with its columns in the order of the things that they stand for. */
  async across(spec: MatrixSpec, about: About): Promise<{ matrix: Matrix; labels?: string[] }> {
    if (Array.isArray(spec)) return { matrix: spec.map((row) => inOrderOf(about, row)) };
    const { matrix, labels, header, names } = await this.table(spec);
    return { matrix: withColumnsOf(pathOf(spec), this.dense(matrix) as DenseMatrix, header && names, about), labels };
  }

  dense(matrix: Matrix | SparseMatrix): Matrix {
    if (!("starts" in matrix)) return matrix;
    const { rows, columns, starts, indices, values } = matrix, job = `Filling in a sparse ${rows} by ${columns} matrix`;
    checkMemory(job, 8 * rows * columns, this.maxMemory, "give a sparse kernel, or use feature-based");
    const full: DenseMatrix = { rows, columns, data: new Float64Array(rows * columns) };
    for (let i = 0; i < rows; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) full.data[i * columns + indices[k]] = values[k];
    }
    return full;
  }

  async column(spec: FileSpec, elements?: Elements, meaning?: string): Promise<formats.Column> {
    const { dimension: count, labels, names } = elements ?? {};
    const options = { count, ids: names ?? labels, otherIds: names && labels, meaning };
    return this.#checked(await this.#read(formats.readColumn, spec, options), spec, elements);
  }

  async vector(spec: VectorSpec, elements?: Elements, meaning?: string): Promise<number[]> {
    return Array.isArray(spec) ? spec : (await this.column(spec, elements, meaning)).numbers();
  }

  /** For fields that take one number for all, or one each. */
  async amounts(spec: VectorSpec | number | undefined, about: About): Promise<number[] | number | undefined> {
    return spec === undefined || typeof spec === "number" ? spec : await this.matched(spec, about);
  }

  graph(spec: FileSpec, options: formats.GraphOptions): Promise<formats.GraphFile> {
    return this.#read(formats.readGraph, spec, options);
  }
}
