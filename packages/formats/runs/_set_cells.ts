// Reads and writes a set as one cell, such as `north; south` or `["north", "south"]`.
import { describe, range } from "@submax/core/internal";
import { plainNumber } from "../decoding/_cells.ts";
import type { RunsOptions } from "./runs.ts";

/** The first that cuts a cell into labels counts. */
const SEPARATORS = [";", "\n", "|", ",", "+", " "];
const EMPTY = /^(|∅|-|none|\(?empty\)?|(frozen)?set\(\))$/i;
/** A list as JSON, Python, R or PostgreSQL write it. */
const BRACKETED = /^(?:\[(.*)\]|\{(.*)\}|c?\((.*)\))$/s;
const QUOTED = /"(?:[^"\\]|\\.)*"|'(?:[^'\\]|\\.)*'/gs;
const ROW = /^row:(\d+)$/;
/** Stands for a name that several elements have. */
const SHARED = -1;

/** What survives a spreadsheet and a typist: 007 may come back as 7, and North as north. */
function looseName(name: string): string {
  const number = plainNumber(name);
  return Number.isNaN(number) ? name.normalize("NFKC").toLowerCase().replace(/\s+/g, " ") : `${number}`;
}

function indexBy(names: readonly string[]): Map<string, number> {
  const index = new Map<string, number>();
  for (const [i, name] of names.entries()) index.set(name, index.has(name) ? SHARED : i);
  return index;
}

function unquoted(text: string): string {
  try {
    return JSON.parse(text);
  } catch {
    return text.slice(1, -1).replace(/\\(.)/gs, "$1");
  }
}

export class SetCells {
  readonly #options: RunsOptions;
  readonly #names: readonly string[];
  readonly #exact: Map<string, number>;
  readonly #loose: Map<string, number>;
  /** For each separator, the most pieces that it cuts a label into. */
  readonly #spans: number[];
  readonly #hasNumbers: boolean;

  constructor(options: RunsOptions) {
    const names = options.labels?.map((label) => label.trim()) ?? range(options.dimension).map(String);
    this.#options = options;
    this.#names = names;
    this.#exact = indexBy(names);
    this.#loose = indexBy(names.map(looseName));
    this.#spans = SEPARATORS.map((mark) => names.reduce((most, name) => Math.max(most, name.split(mark).length), 1));
    this.#hasNumbers = names.some((name) => !Number.isNaN(plainNumber(name)));
  }

  find(text: string): number | undefined {
    const name = text.trim();
    const index = this.#exact.get(name) ?? this.#loose.get(looseName(name)) ?? Number(ROW.exec(name)?.[1]);
    return name && index !== SHARED && index < this.#names.length ? index : undefined;
  }

  /** Up to two ways to join pieces into labels, since a label may hold the separator. */
  #readings(text: string, k: number): number[][] {
    const pieces = text.split(SEPARATORS[k]);
    if (this.#spans[k] === 1) {
      const set = pieces.filter((piece) => piece.trim()).map((piece) => this.find(piece));
      return set.includes(undefined) ? [] : [set as number[]];
    }
    const upTo: number[][][] = [[[]]];
    for (let end = 1; end <= pieces.length; end++) {
      const found = pieces[end - 1].trim() ? [] : [...upTo[end - 1]];
      for (let start = Math.max(0, end - this.#spans[k]); start < end; start++) {
        const index = this.find(pieces.slice(start, end).join(SEPARATORS[k]));
        if (index !== undefined) found.push(...upTo[start].map((set) => [...set, index]));
      }
      upTo.push(found.filter((set, at) => !at || `${set}` !== `${found[0]}`).slice(0, 2));
    }
    return upTo[pieces.length];
  }

  #unknown(names: readonly string[]): string {
    const name = names.find((one) => one.trim() && this.find(one) === undefined)?.trim() ?? "";
    if (this.#exact.get(name) === SHARED) return `several elements have the label ${describe(name)}; write row:INDEX`;
    if (this.#options.labels) {
      return `no element has the label ${describe(name)}.${this.#options.suggest?.(name) ?? ""}`;
    }
    return `${describe(name)} is no index from 0 to ${this.#names.length - 1}, and the problem has no labels`;
  }

  #separated(text: string): number[] | string {
    for (const k of SEPARATORS.keys()) {
      const [set, other] = this.#readings(text, k);
      if (other) return `${describe(text)} can be cut into labels in two ways; write a list such as ["a", "b"]`;
      if (set) return set;
    }
    const cuts = SEPARATORS.map((mark) => text.split(mark));
    return this.#unknown(cuts.find((pieces) => pieces.some((piece) => this.find(piece) !== undefined)) ?? cuts[0]);
  }

  #listed(inside: string): number[] | string {
    if (/^[\s,;]*$/.test(inside.replace(QUOTED, ""))) {
      const names = (inside.match(QUOTED) ?? []).map(unquoted);
      const set = names.map((name) => this.find(name));
      return set.includes(undefined) ? this.#unknown(names) : set as number[];
    }
    // Programs log indices, and these cannot be mistaken for labels.
    if (!this.#hasNumbers && /^[\d\s,]+$/.test(inside)) return this.#separated(inside.replace(/\d+/g, "row:$&"));
    return this.#separated(inside);
  }

  #elements(cell: string): number[] | string {
    const plain = this.#separated(cell);
    if (typeof plain !== "string") return plain;
    if (EMPTY.test(cell)) return [];
    const list = BRACKETED.exec(cell);
    if (list) return this.#listed(list[1] ?? list[2] ?? list[3]);
    // An apostrophe keeps a spreadsheet from reading a cell as a formula or a number.
    return cell[0] === "'" ? this.#separated(cell.slice(1)) : plain;
  }

  /** The set in ascending order, or what is wrong with the cell. */
  read(cell: string): number[] | string {
    const set = this.#elements(cell);
    if (typeof set === "string") return set;
    set.sort((a, b) => a - b);
    const twice = set.find((i, k) => i === set[k - 1]);
    return twice === undefined ? set : `the set has ${describe(this.#names[twice])} twice`;
  }

  /** The names by which `read` knows these elements. */
  namesOf(set: readonly number[]): string[] {
    return set.map((i) => this.find(this.#names[i]) === i ? this.#names[i] : `row:${i}`);
  }

  /** A cell that reads back as this set, and that a spreadsheet neither runs nor turns into a number or a date. */
  write(set: readonly number[]): string {
    const text = this.namesOf(set).join("; ");
    const atRisk = /^[=+\-@＝＋－＠#%]|^[\d\s.,:/e+%-]+$/i.test(text) && /\d|^[^e]/i.test(text) &&
      !/^(0|[1-9]\d{0,10})$/.test(text);
    const cell = atRisk ? `'${text}` : text;
    const readsBack = text && !/\p{Cc}/u.test(text) && `${this.read(cell)}` === `${set.toSorted((a, b) => a - b)}`;
    return readsBack ? cell : JSON.stringify(this.namesOf(set));
  }
}
