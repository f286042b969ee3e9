import { describe } from "@submax/core/internal";
import { findColumn, isUnset, plainNumber } from "../decoding/_cells.ts";
import type { Source } from "../decoding/_source.ts";
import { LIMITS } from "../decoding/limits.ts";
import type { Table, TableOptions, Values } from "./table.ts";

/** The parts of a line, which stand for its columns. */
const HEADER = ["label", "qid", "features", "comment"];
const [LABEL, QID, FEATURES, COMMENT] = HEADER.keys();
const START = /^([-+.,\de]*)(?:\s+qid:(\d+))?(?:\s+|$)/i;
const PAIR = /^\d+:[-+.\de]+$/i;
const CLOCK = /^\d\d?:[0-5]\d$/;

/** The cells of a line, or nothing for one that is blank or a comment. A row of several labels may have none. */
function cellsOf(line: string): string[] | undefined {
  const hash = line.indexOf("#");
  const text = (hash < 0 ? line : line.slice(0, hash)).trim();
  if (text === "") return undefined;
  const [start = "", label = "", qid = ""] = START.exec(text) ?? [];
  return [label, qid, text.slice(start.length), hash < 0 ? "" : line.slice(hash + 1).trim()];
}

function pairsOf(cells: string[]): string[] {
  return cells[FEATURES] === "" ? [] : cells[FEATURES].split(/\s+/);
}

/** Whether the first lines hold `index:value` pairs, and these are not just times of day beside a number. */
export function isSvmlight(source: Source): boolean {
  if (source.options.delimiter !== undefined) return false;
  const head = source.head(2 ** 16);
  const rows = head.split(/[\r\n]+/).map(cellsOf).filter((cells) => cells !== undefined).map(pairsOf);
  const pairs = rows.find((row) => row.length)?.slice(0, 2) ?? [];
  if (!pairs.length || !PAIR.test(pairs[0])) return false;
  if (/\.(svm|libsvm|svmlight)(\.gz)?$/i.test(source.options.name ?? "")) return true;
  return pairs.every((pair) => PAIR.test(pair)) &&
    rows.some((row) => row.some((pair) => PAIR.test(pair) && !CLOCK.test(pair)));
}

function* linesOf(source: Source): Generator<[line: number, cells: string[]]> {
  let line = 0;
  for (const lines of source.lines()) {
    for (const text of lines) {
      const cells = ++line > (source.options.skip ?? 0) ? cellsOf(text) : undefined;
      if (cells) yield [line, cells];
    }
  }
}

/** Reads svmlight's and LIBSVM's lines, `label index:value …`. Indices count from 1, unless one of them is 0. */
export function readSvmlight(source: Source, options: TableOptions): Table {
  const { keep = [], label } = options;
  if (options.columns || options.ignore) throw source.error("columns cannot be picked from a sparse matrix");
  let room = 0;
  for (const chunk of source.chunks()) room += chunk.split(":").length - 1;
  const indices = new Int32Array(room);
  const values = new Float64Array(room);
  const starts = [0];
  const lines: number[] = [];
  const others: string[][] = [];
  let size = 0;
  let least = options.firstIndex ?? 1;
  let most = 0;
  for (const [line, cells] of linesOf(source)) {
    if (lines.push(line) > LIMITS.rows) throw source.error(`it is over the limit of ${LIMITS.rows} rows`, line);
    const seen = new Set<number>();
    for (const pair of pairsOf(cells)) {
      const colon = pair.indexOf(":");
      const index = Number(pair.slice(0, colon));
      const value = PAIR.test(pair) ? plainNumber(pair.slice(colon + 1)) : NaN;
      if (Number.isNaN(value)) {
        throw source.error(`expected index:value with a finite value, found ${describe(pair)}`, line);
      }
      if (seen.has(index)) throw source.error(`index ${index} is given twice`, line);
      if (index > most) source.checkDeclared("columns", index, room, line);
      seen.add(index);
      if (index === 0 && options.firstIndex) throw source.error("it has index 0, but indices count from 1", line);
      if (index === 0) least = 0;
      most = Math.max(most, index);
      indices[size] = index;
      values[size++] = value;
    }
    starts.push(size);
    others.push(cells.with(FEATURES, ""));
  }
  if (!size) throw source.error("there is no data in it");

  const find = (name: string | number): number => findColumn(source, name, HEADER, HEADER.length);
  const column = (j: number): Values => ({
    text: () =>
      others.map((cells, i) => {
        if (isUnset(cells[j])) throw source.error(`the ${HEADER[j]} has no value`, lines[i]);
        return cells[j];
      }),
    numbers: () =>
      others.map((cells, i) => {
        const value = plainNumber(cells[j]);
        if (Number.isNaN(value)) throw source.error(`the ${HEADER[j]} ${describe(cells[j])} is not a number`, lines[i]);
        return value;
      }),
  });
  const named = label !== undefined ? find(label) : others.every((cells) => cells[COMMENT]) ? COMMENT : undefined;
  const [rows, columns] = [lines.length, most + 1 - least];
  const matrix = {
    rows,
    columns,
    starts: Int32Array.from(starts),
    indices: indices.subarray(0, size).map((index) => index - least),
    values: values.subarray(0, size),
  };
  return {
    matrix,
    labels: named === undefined ? undefined : others.map((cells) => cells[named]),
    kept: keep.map((name) => column(find(name))),
    header: [...HEADER],
    firstIndex: least,
    warnings: source.warnings,
    summary: source.summary([
      `${rows} rows, ${columns} columns used`,
      `svmlight, counted from ${least}`,
      `left out: ${describe(HEADER[LABEL])}${others[0][QID] ? `, ${describe(HEADER[QID])}` : ""}`,
      ...named === undefined ? [] : [`labels from ${describe(HEADER[named])}`],
    ]),
    cells(wanted): string[][] {
      const found = new Map(wanted.map((i) => [lines[i], [] as string[]]));
      for (const [line, cells] of linesOf(source)) if (found.has(line)) found.set(line, cells);
      return wanted.map((i) => found.get(lines[i])!);
    },
  };
}
