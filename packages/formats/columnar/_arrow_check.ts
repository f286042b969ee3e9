// Checks the lists in Arrow's metadata, since flechette walks however many entries one claims to have.
import { LIMITS } from "../decoding/limits.ts";

/** What a table of FlatBuffers holds in the slots that lead to lists: a table, a list of tables, or one of structs. */
type Layout = Record<number, { table: Kind } | { list: Kind } | { stride: number }>;
type Kind = "leaf" | "union" | "field" | "schema" | "batch" | "dictionary" | "message" | "footer";

const BLOCK_BYTES = 24;
const LAYOUTS: Record<Kind, Layout> = {
  leaf: {},
  union: { 1: { stride: 4 } },
  field: { 5: { list: "field" }, 6: { list: "leaf" } },
  schema: { 1: { list: "field" }, 2: { list: "leaf" } },
  batch: { 1: { stride: 16 }, 2: { stride: 16 }, 4: { stride: 8 } },
  dictionary: { 1: { table: "batch" } },
  message: { 4: { list: "leaf" } },
  footer: { 1: { table: "schema" }, 2: { stride: BLOCK_BYTES }, 3: { stride: BLOCK_BYTES }, 4: { list: "leaf" } },
};
/** The slot that says which kind of table the next one holds, and those kinds by their codes. */
const CHOICES: Partial<Record<Kind, { slot: number; kinds: Record<number, Kind> }>> = {
  field: { slot: 2, kinds: { 14: "union" } },
  message: { slot: 1, kinds: { 1: "schema", 2: "dictionary", 3: "batch" } },
};
const SLOTS = { bodyLength: 3, blocks: [2, 3] };
/** The footer's length, and ARROW1. */
const TAIL = 10;

class Walker {
  readonly #view: DataView;
  /** Tables may be shared, but no sound file has more of them than bytes. */
  #tablesLeft: number;

  constructor(bytes: Uint8Array) {
    this.#view = new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
    this.#tablesLeft = bytes.length;
  }

  #int(at: number): number {
    return this.#view.getInt32(at, true);
  }

  #follow(at: number): number {
    return at + this.#int(at);
  }

  /** Where a table has the value of a slot, if it has one. */
  #slot(table: number, slot: number): number | undefined {
    const index = table - this.#int(table);
    const entry = 4 + 2 * slot;
    const offset = entry < this.#view.getInt16(index, true) ? this.#view.getInt16(index + entry, true) : 0;
    return offset ? table + offset : undefined;
  }

  /** Where the entries of a list are. */
  #entries(pointer: number | undefined, stride: number): number[] {
    if (pointer === undefined) return [];
    const start = this.#follow(pointer) + 4;
    const length = this.#int(start - 4);
    if (length < 0 || start + stride * length > this.#view.byteLength) throw new Error("a list is cut short");
    return Array.from({ length }, (_, k) => start + stride * k);
  }

  #table(pointer: number | undefined, kind: Kind, depth: number = 0): void {
    if (pointer === undefined) return;
    if (this.#tablesLeft-- < 0 || depth > LIMITS.nesting) throw new Error("its schema is nested without end");
    const table = this.#follow(pointer);
    for (const [slot, holds] of Object.entries(LAYOUTS[kind])) {
      const at = this.#slot(table, +slot);
      if ("table" in holds) this.#table(at, holds.table, depth + 1);
      else if ("stride" in holds) this.#entries(at, holds.stride);
      else for (const entry of this.#entries(at, 4)) this.#table(entry, holds.list, depth + 1);
    }
    const choice = CHOICES[kind];
    const code = choice && this.#slot(table, choice.slot);
    if (code) {
      this.#table(this.#slot(table, choice.slot + 1), choice.kinds[this.#view.getUint8(code)] ?? "leaf", depth + 1);
    }
  }

  /** Checks a message, and gives where the next starts. */
  #message(at: number): number {
    const start = this.#int(at) === -1 ? at + 8 : at + 4;
    const length = this.#int(start - 4);
    if (!length) return Infinity;
    this.#table(start, "message");
    const slot = this.#slot(this.#follow(start), SLOTS.bodyLength);
    const body = slot ? Number(this.#view.getBigInt64(slot, true)) : 0;
    if (length < 0 || body < 0) throw new Error("a message has no length");
    return start + length + body;
  }

  stream(): void {
    for (let at = 0; at < this.#view.byteLength;) at = this.#message(at);
  }

  file(): void {
    const end = this.#view.byteLength - TAIL;
    const footer = end - this.#int(end);
    this.#table(footer, "footer");
    for (const slot of SLOTS.blocks) {
      const blocks = this.#entries(this.#slot(this.#follow(footer), slot), BLOCK_BYTES);
      for (const block of blocks) this.#message(Number(this.#view.getBigInt64(block, true)));
    }
  }
}

/** Throws at a file or a stream whose metadata points outside itself. */
export function checkArrow(bytes: Uint8Array): void {
  const walker = new Walker(bytes);
  try {
    if (String.fromCharCode(...bytes.subarray(0, 6)) === "ARROW1") walker.file();
    else walker.stream();
  } catch (cause) {
    throw cause instanceof RangeError ? new Error("it is cut short, or points outside itself", { cause }) : cause;
  }
}
