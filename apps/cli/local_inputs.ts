import { InputError } from "@submax/core";
import { checkMemory, describe, messageOf, standInOf } from "@submax/core/internal";
import { type FilePart, unpackedSize } from "@submax/formats";
import { type CheckedBox, Inputs } from "@submax/problems/internal";
import { totalmem } from "node:os";
import { basename, resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { readBytes } from "./files.ts";
import type { Flags } from "./flags.ts";
import { dataFiles, rootOf, standsForFiles } from "./shards/data_files.ts";
import { isReadInPlace, partAt } from "./shards/file_parts.ts";
import { divertConsole, say, warn } from "./terminal.ts";
import { folderOfTexts, namesWithin } from "./text_files.ts";

const USUAL_MEMORY_SHARE = 0.8;

/** The bytes that a job may use: `given`, such as "500MB" or "4" for 4 GB, or else most of what the machine has. */
export function memoryLimit(given: string | undefined): number {
  if (given === undefined) return USUAL_MEMORY_SHARE * Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  const [, amount, unit] = /^(\d+\.?\d*) *([MGT]?)i?B?$/i.exec(given) ?? [];
  if (!(+amount > 0)) throw new InputError(`--max-memory must be a size such as 500MB or 4GB, found "${given}"`);
  return +amount * 1000 ** (2 + "MGT".indexOf(unit.toUpperCase() || "G"));
}

/** The files of one problem, relative to its folder. Standard error is told how each was read. */
export class LocalInputs extends Inputs {
  readonly folder: string;
  /** Every file read, none of which may be overwritten. */
  readonly paths = new Set<string>();

  constructor(folder: string, flags: Flags, reword?: (message: string) => string) {
    super({
      maxMemory: memoryLimit(flags.text("max-memory")),
      onNote: say,
      onWarning: warn,
      readFile: (name) => this.#readFile(name),
      openFiles: (name, shards) => this.#openFiles(name, shards),
      listTexts: (name) => this.#listTexts(name),
      loadModule: (name) => this.#loadModule(name),
      openBlackBox: async (box) => (await import("./black_box.ts")).openBlackBox(box as CheckedBox, this),
    }, reword);
    this.folder = folder;
  }

  #readFile(name: string): Promise<Uint8Array> {
    const path = name === "-" ? name : resolve(this.folder, name);
    if (name === "-" && this.paths.has(path)) throw new InputError("Standard input can be read only once");
    this.paths.add(path);
    return readBytes(path, name, this.maxMemory);
  }

  #shardsAt(path: string, names?: readonly string[]): FilePart[] {
    const root = rootOf(path);
    return (names ?? namesWithin(root, dataFiles([path]))).map((name) => {
      const file = resolve(root, name);
      const part = partAt(file, name);
      if (!part) throw new InputError(`Cannot read ${name}: there is no plain file ${file}`);
      this.paths.add(file);
      return part;
    });
  }

  async #openFiles(name: string, shards?: readonly string[]): Promise<FilePart[] | undefined> {
    const path = resolve(this.folder, name);
    const single = partAt(path, basename(path));
    if (single ? !isReadInPlace(single) : !standsForFiles(path)) return undefined;
    if (single) this.paths.add(path);
    const parts = single ? [single] : this.#shardsAt(path, shards);
    const remedy = single ? "use fewer rows or columns" : "select can read them one at a time, with --shards 1";
    checkMemory(`Reading ${name}`, 2 * await unpackedSize(parts), this.maxMemory, remedy);
    return parts;
  }

  #listTexts(name: string): string[] | undefined {
    const { texts, others = [] } = folderOfTexts(resolve(this.folder, name)) ?? {};
    const more = others.length > 1 ? ` and ${others.length - 1} more` : "";
    if (others.length) this.warn(`${name}: left out, since they are not plain text: ${describe(others[0])}${more}`);
    return texts;
  }

  async #loadModule(name: string): Promise<{ default?: unknown }> {
    const standIn = standInOf(await this.bytes(name));
    if (standIn) throw new InputError(`Cannot load ${name}: this is ${standIn}`);
    divertConsole();
    return await import(pathToFileURL(resolve(this.folder, name)).href).catch((cause) => {
      throw new InputError(`Cannot load ${name}: ${messageOf(cause)}`, { cause });
    });
  }
}
