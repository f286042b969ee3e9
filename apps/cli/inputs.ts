import { InputError, type Matrix } from "@submax/core";
import { describe, messageOf, sortIds } from "@submax/core/internal";
import { readCells, readNumber } from "@submax/formats";
import type { EdgeList } from "@submax/oracles";
import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { pathToFileURL } from "node:url";
import type { FileSpec, MatrixSpec, VectorSpec } from "./schema.ts";

/** The elements of a problem, for files that are matched to them. */
export interface Elements {
  readonly dimension: number;
  readonly labels?: readonly string[];
}

/** Reads the files of one problem, relative to its folder. */
export class Inputs {
  readonly folder: string;
  /** Every file read, none of which may be overwritten. */
  readonly paths = new Set<string>();

  constructor(folder: string) {
    this.folder = folder;
  }

  bytes(path: string): Uint8Array {
    this.paths.add(resolve(this.folder, path));
    try {
      return readFileSync(resolve(this.folder, path));
    } catch (error) {
      throw new InputError(`Cannot read ${path}: ${messageOf(error)}`);
    }
  }

  json(path: string): unknown {
    const text = new TextDecoder().decode(this.bytes(path));
    try {
      return JSON.parse(text);
    } catch (error) {
      throw new InputError(`${path} is not JSON: ${messageOf(error)}`);
    }
  }

  async defaultExport<F>(path: string): Promise<F> {
    this.bytes(path);
    const module = await import(pathToFileURL(resolve(this.folder, path)).href).catch((cause) => {
      throw new InputError(`Cannot load ${path}: ${messageOf(cause)}`, { cause });
    });
    if (typeof module.default === "function") return module.default;
    throw new InputError(`The default export of ${path} must be a function, found ${describe(module.default)}`);
  }

  async matrix(spec: MatrixSpec): Promise<Matrix> {
    return await (Array.isArray(spec)
      ? spec
      : readCells(this.bytes(spec)).map((row) => row.map((cell) => readNumber(spec, cell))));
  }

  /** One cell for each element, from `id value` rows or a plain list. */
  async cells(spec: FileSpec, elements?: Elements): Promise<string[]> {
    const rows = await readCells(this.bytes(spec));
    if (!elements || rows.some((row) => row.length !== 2)) return rows.flat();
    const byId = new Map(rows as [string, string][]);
    return Array.from({ length: elements.dimension }, (_, i) => {
      const id = elements.labels?.[i] ?? `${i}`;
      if (!byId.has(id)) throw new InputError(`${spec} has no row for ${id}`);
      return byId.get(id)!;
    });
  }

  async vector(spec: VectorSpec, elements?: Elements): Promise<number[]> {
    return Array.isArray(spec) ? spec : (await this.cells(spec, elements)).map((cell) => readNumber(spec, cell));
  }

  async graph(spec: FileSpec): Promise<EdgeList & { ids: string[] }> {
    const edges = await readCells(this.bytes(spec)),
      ids = sortIds([...new Set(edges.flatMap((edge) => edge.slice(0, 2)))]);
    const number = new Map(ids.map((id, i) => [id, i])),
      end = (side: number): number[] => edges.map((edge) => number.get(edge[side])!);
    return { ids, nodeCount: ids.length, sources: end(0), targets: end(1) };
  }
}
