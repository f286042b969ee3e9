import { InputError } from "@submax/core";
import { describe, messageOf } from "@submax/core/internal";
import { type CheckedBox, Inputs } from "@submax/problems/internal";
import { totalmem } from "node:os";
import { resolve } from "node:path";
import process from "node:process";
import { pathToFileURL } from "node:url";
import { readBytes } from "./files.ts";
import type { Flags } from "./flags.ts";
import { divertConsole, say, warn } from "./terminal.ts";
import { folderOfTexts } from "./text_files.ts";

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

  #listTexts(name: string): string[] | undefined {
    const { texts, others = [] } = folderOfTexts(resolve(this.folder, name)) ?? {};
    const more = others.length > 1 ? ` and ${others.length - 1} more` : "";
    if (others.length) this.warn(`${name}: left out, since they are not plain text: ${describe(others[0])}${more}`);
    return texts;
  }

  async #loadModule(name: string): Promise<{ default?: unknown }> {
    await this.bytes(name);
    divertConsole();
    return await import(pathToFileURL(resolve(this.folder, name)).href).catch((cause) => {
      throw new InputError(`Cannot load ${name}: ${messageOf(cause)}`, { cause });
    });
  }
}
