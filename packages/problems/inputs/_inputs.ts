import { type BitMatrix, type DenseMatrix, InputError, type Matrix, type SparseMatrix } from "@submax/core";
import { checkMemory, DEFAULT_MEMORY, describe, fromRagged, isBits, unpacked } from "@submax/core/internal";
import * as formats from "@submax/formats";
import { fileOf, type FileSpec, type Host } from "../spec.ts";
import { type About, inOrderOf, readById } from "./_by_id.ts";
import { type ByName, filledIn, isByName, valuesByName, zeros } from "./_by_name.ts";
import { heldAs } from "./_pairwise.ts";
import { withColumnsOf } from "./_same_order.ts";
import { withWords } from "./_text_rows.ts";

export type MatrixSpec = FileSpec | number[][];
export type VectorSpec = FileSpec | number[] | ByName;

/** Covers, probabilities, a kernel or distances, and what they are about. */
export interface Relation {
  readonly matrix: Matrix | SparseMatrix;
  readonly rows: About;
  readonly columns: About;
  /** The file, where the spec says what it holds between its own rows. */
  readonly table?: formats.Table;
}

type ReadFile = Pick<formats.Table, "summary" | "warnings">;
type Reader<T, O> = (bytes: formats.FileContent, options: O) => Promise<T>;

export function nameOf(path: string): string {
  return path === "-" ? "standard input" : path;
}

/** Reads the files of one problem, and tells the host how each was read. */
export class Inputs {
  readonly host: Host;
  readonly maxMemory: number;
  /** The tables and graphs read so far, as the problem names them. */
  readonly dataFiles: Set<string> = new Set();
  /** The names that the problem gives to its elements. */
  labels?: readonly string[];
  /** Gives the coordinates that `upper` leaves out the most that the constraint allows. */
  reach?: (given: readonly number[], elements: About) => Promise<number[]>;
  readonly #reword?: (message: string) => string;
  readonly #read = new Map<string, Promise<unknown>>();
  readonly #kept = new Map<string, formats.Values>();
  readonly #adopted = new Map<FileSpec, formats.Table>();
  readonly #doubts: (readonly string[])[] = [];
  readonly #warned = new Set<string>();

  /** `reword` puts a reader's advice in other terms, where its options do not go beside a path. */
  constructor(host: Host, reword?: (message: string) => string) {
    this.host = host;
    this.maxMemory = host.maxMemory ?? DEFAULT_MEMORY;
    this.#reword = reword;
  }

  async bytes(path: string): Promise<Uint8Array> {
    if (!this.host.readFile) throw new InputError(`Cannot read ${path}: the host has no readFile`);
    return await this.host.readFile(path);
  }

  /** What a table is read from, be it one file or several. */
  async content(spec: FileSpec): Promise<formats.FileContent> {
    const { path, shards } = fileOf(spec);
    const parts = path === "-" ? undefined : await this.host.openFiles?.(path, shards);
    if (parts || !shards) return parts ?? await this.bytes(path);
    const read: formats.FilePart[] = [];
    for (const name of shards) {
      const bytes = await this.bytes(`${path}/${name}`);
      read.push({ name, size: bytes.length, read: (from, to) => bytes.subarray(from, to) });
    }
    return read;
  }

  async defaultExport(path: string): Promise<unknown> {
    if (!this.host.loadModule) throw new InputError(`Cannot load ${path}: the host has no loadModule`);
    return (await this.host.loadModule(path)).default;
  }

  async exportedFunction<F>(path: string): Promise<F> {
    const found = await this.defaultExport(path);
    if (typeof found === "function") return found as F;
    throw new InputError(`The default export of ${path} must be a function, found ${describe(found)}`);
  }

  async #readFile<T extends ReadFile, O>(reader: Reader<T, O>, spec: FileSpec, defaults: O): Promise<T> {
    const { path, ...given } = fileOf(spec);
    const options = { ...defaults, ...given, name: nameOf(path) };
    const file = await reader(await this.content(spec), options).catch((error) => {
      if (!this.#reword && error instanceof formats.FormatError && /\bset \w+|with ignore/.test(error.message)) {
        error.message += `\nOptions go beside the path, as in { "path": ${JSON.stringify(path)}, "header": true }.`;
      }
      throw error;
    });
    this.announce(path, file);
    return file;
  }

  note(message: string): void {
    this.host.onNote?.(message);
  }

  /** Says how a file was read, and what is doubtful about it. */
  announce(path: string, file: ReadFile): void {
    this.dataFiles.add(path);
    this.note(file.summary);
    // The list may yet grow, as a column is read.
    if (file.warnings) this.#doubts.push(file.warnings);
    this.warnings();
  }

  warn(message: string): void {
    if (!this.#warned.has(message)) this.host.onWarning?.(message);
    this.#warned.add(message);
  }

  /** Every doubt so far. The host has had each once. */
  warnings(): string[] {
    for (const message of this.#doubts.flat()) this.warn(this.#reword?.(message) ?? message);
    return [...this.#warned];
  }

  /** Parts of a problem often share a file, which is then read once. */
  once<T>(key: unknown[], read: () => Promise<T>): Promise<T> {
    const text = JSON.stringify(key);
    if (!this.#read.has(text)) this.#read.set(text, read());
    return this.#read.get(text) as Promise<T>;
  }

  /** Lets a spec stand for the table that was read in order to write it. */
  adopt(spec: FileSpec, table: formats.Table): void {
    this.#adopted.set(spec, table);
  }

  adopted(spec: FileSpec): formats.Table | undefined {
    return this.#adopted.get(spec);
  }

  /** The text files of a folder, or nothing for any other path. */
  async textFiles(spec: FileSpec): Promise<formats.Table | undefined> {
    const { path, files, shards, encoding, keep, text, columns, label, ignore } = fileOf(spec);
    const names = files ?? (path === "-" || shards ? undefined : await this.host.listTexts?.(path));
    if (!names) return undefined;
    const [column] = [keep, text, columns, label, ignore].flat().filter((one) => one !== undefined);
    if (column !== undefined) throw new InputError(`${path} holds text files, so it has no column ${describe(column)}`);
    const read: formats.TextFile[] = [];
    for (const name of names) read.push({ name, bytes: await this.bytes(`${path}/${name}`) });
    return await formats.readTexts(read, { name: path, encoding });
  }

  async #readTable(spec: FileSpec, defaults: formats.TableOptions): Promise<formats.Table> {
    const { path } = fileOf(spec);
    const folder = await this.textFiles(spec);
    if (!folder) {
      const reader: Reader<formats.Table, formats.TableOptions> = async (bytes, options) =>
        withWords(await formats.readTable(bytes, options), nameOf(path));
      return await this.#readFile(reader, spec, defaults);
    }
    const table = withWords(folder, path);
    this.announce(path, table);
    return table;
  }

  async table(spec: FileSpec, defaults: formats.TableOptions = {}): Promise<formats.Table> {
    const table = await this.once([spec, defaults], () => this.#readTable(spec, defaults));
    this.setAside(spec, table);
    return table;
  }

  /** Remembers the columns that a spec keeps. */
  setAside(spec: FileSpec, table: formats.Table): void {
    const { path, keep = [] } = fileOf(spec);
    for (const [k, column] of keep.entries()) this.#kept.set(`${path}\0${column}`, table.kept[k]);
  }

  /** The column that a spec names, if a table has set it aside with `keep`. It has that table's rows. */
  kept(spec: FileSpec): formats.Values | undefined {
    const { path, column } = fileOf(spec);
    return column === undefined ? undefined : this.#kept.get(`${path}\0${column}`);
  }

  /** From a wide or a long table. */
  async relation(spec: MatrixSpec, options: formats.MatrixOptions): Promise<Relation> {
    const names = this.labels;
    if (Array.isArray(spec)) {
      const matrix = (options.holds === "distances" && fromRagged(spec)) || spec;
      return { matrix, rows: { dimension: matrix.length, names }, columns: { dimension: matrix[0]?.length } };
    }
    const { path, pairwise = "none" } = fileOf(spec);
    if (pairwise !== "none") {
      const { holds } = options;
      if (options.pairwise || (holds !== "distances" && holds !== "similarities")) {
        throw new InputError(`${path}: pairwise is only for distances or a kernel`);
      }
      const table = this.adopted(spec) ?? await this.table(spec);
      const rows = { dimension: table.matrix.rows, labels: table.labels, names, path };
      return { matrix: heldAs(holds, table), rows, columns: { ...rows, extra: true }, table };
    }
    const file = await this.#readFile(formats.readMatrix, spec, options);
    const { matrix, labels, columnLabels, columnOrder: order, pairs } = file;
    // A square table without a header has the same things across as down.
    const same = options.square || (options.holds === "distances" && !columnLabels && matrix.rows === matrix.columns);
    const ids = same ? { labels: columnLabels ?? labels, names: order ? undefined : names } : { labels: columnLabels };
    // An item that no pair lists is covered by nothing, so its weight counts for nothing.
    const extra = pairs && (options.holds === "covers" || options.holds === "probabilities");
    const rows = { dimension: matrix.rows, labels, names, path, pairs };
    return { matrix, rows, columns: { dimension: matrix.columns, ...ids, order, pairs, extra } };
  }

  async #column(
    reader: Reader<formats.Column, formats.ColumnOptions>,
    spec: FileSpec,
    about?: About,
  ): Promise<formats.Values> {
    const kept = this.kept(spec);
    if (kept) return kept;
    const column = await this.#readFile(reader, spec, {});
    if (about?.pairs && !column.byId) {
      this.warn(`${fileOf(spec).path}: it has no ids, so its values go to the long table's ids in ascending order`);
    }
    return column;
  }

  /** A vector that is matched by id to what it is about, where both have ids. */
  async matched(spec: VectorSpec, about: About, field?: string): Promise<number[]> {
    if (Array.isArray(spec)) return inOrderOf(about, spec);
    if (isByName(spec)) return await filledIn(valuesByName(spec, about, field), about);
    const { path } = fileOf(spec);
    const partial = !!about.rest;
    const column = await this.#column(
      (bytes, given) => readById(bytes, { ...given, partial }, about, path),
      spec,
      about,
    );
    return await filledIn(column.numbers(), about);
  }

  /** For fields that take one number for all, or one each. */
  async amounts(
    spec: VectorSpec | number | undefined,
    about: About = {},
    field?: string,
  ): Promise<number[] | number | undefined> {
    return spec === undefined || typeof spec === "number" ? spec : await this.matched(spec, about, field);
  }

  /** A limit on each coordinate. One that is left out has no floor, and no cap but the constraint. */
  side(
    field: "lower" | "upper" | "step",
    spec: VectorSpec | number | undefined,
    about: About = {},
  ): Promise<number[] | number | undefined> {
    const { reach } = this;
    const rests = {
      lower: zeros,
      upper: reach && ((given: readonly number[]) => reach(given, about)),
      step: undefined,
    };
    return this.amounts(spec, { ...about, rest: rests[field] }, field);
  }

  /** A value for each element, where ids that do not match are an error. */
  column(spec: FileSpec, elements?: About, meaning?: string): Promise<formats.Values> {
    const { dimension: count, labels, names } = elements ?? {};
    const options = { count, ids: names ?? labels, otherIds: names && labels, meaning, partial: !!elements?.rest };
    return this.#column((bytes, given) => formats.readColumn(bytes, { ...options, ...given }), spec, elements);
  }

  async vector(spec: VectorSpec, elements?: About, meaning?: string): Promise<number[]> {
    if (Array.isArray(spec)) return spec;
    if (isByName(spec)) return await this.matched(spec, elements ?? {}, meaning);
    return await filledIn((await this.column(spec, elements, meaning)).numbers(), elements ?? {});
  }

  /** A plain array, with no header and no column that names the rows. */
  async numbers(spec: MatrixSpec): Promise<Matrix> {
    return Array.isArray(spec)
      ? spec
      : this.dense((await this.table(spec, { header: false, index: false, totals: false })).matrix);
  }

  /** A dense matrix, with its columns in the order of the things that they stand for. */
  async across(spec: MatrixSpec, about: About = {}): Promise<{ matrix: Matrix; rows: About }> {
    if (Array.isArray(spec)) {
      return { matrix: spec.map((row) => inOrderOf(about, row)), rows: { dimension: spec.length } };
    }
    const { path } = fileOf(spec);
    const { matrix, labels, header, names } = await this.table(spec);
    const rows = { dimension: matrix.rows, labels, path };
    return { matrix: withColumnsOf(path, this.dense(matrix), header && names, about), rows };
  }

  dense<M extends object>(given: M | SparseMatrix | BitMatrix): Exclude<M, SparseMatrix | BitMatrix> | DenseMatrix {
    const matrix = isBits(given) ? unpacked(given) : given;
    if (!("starts" in matrix)) return matrix as Exclude<M, SparseMatrix | BitMatrix>;
    const { rows, columns, starts, indices, values } = matrix;
    const job = `Filling in a sparse ${rows} by ${columns} matrix`;
    const bytes = Float64Array.BYTES_PER_ELEMENT * rows * columns;
    checkMemory(job, bytes, this.maxMemory, "give a sparse kernel, or use feature-based");
    const data = new Float64Array(rows * columns);
    for (let i = 0; i < rows; i++) {
      for (let k = starts[i]; k < starts[i + 1]; k++) data[i * columns + indices[k]] = values[k];
    }
    return { rows, columns, data };
  }

  graph(spec: FileSpec, options: formats.GraphOptions): Promise<formats.GraphFile> {
    return this.#readFile(formats.readGraph, spec, options);
  }
}
