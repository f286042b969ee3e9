import { findColumn, isNumeric, isText } from "../decoding/_cells.ts";
import { commonest, type Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import type { GraphOptions } from "./graph_file.ts";

export const SOURCE = /^#?(source|src|from|start|origin|sender|follower|head|u(?=$))([ _.-]?(node|id|name))*$/i;
const TARGET =
  /^(target|dst|dest|destination|to|end|receiver|recipient|followe[de]|tail|v(?=$))([ _.-]?(node|id|name))*$/i;
/** Such as node1 and node2. These are good ids too, so they are a header only if they name no node. */
const NUMBERED = /^(node|id|user|vertex|name|person|v|x)[ _.-]?(id)?[ _.-]?[12ab]$/i;
const WEIGHT = /^(weights?|w|p|prob|probability)$/i;

/** Whether some cells name the start and the end of an edge. */
export function namesEnds({ cells }: Pick<Line, "cells">): boolean {
  return cells.some((cell) => SOURCE.test(cell)) && cells.some((cell) => TARGET.test(cell));
}

interface Columns {
  readonly from: number;
  readonly to: number;
  readonly weight?: number;
  readonly type?: number;
  readonly header?: string[];
}

/** Takes any title and header off `rows`, and says which columns hold what. */
export function columnsOf(source: Source, rows: Line[], options: GraphOptions): Columns {
  const width = commonest(rows.map(({ cells }) => cells.length));
  const isFaultyEdge = (k: number, j: number): boolean =>
    /\p{Nd}/u.test(rows[k].cells[j]) &&
    rows.slice(k + 1).some(({ cells }) => cells.slice(0, 2).some((id) => rows[k].cells.includes(id)));
  const wordy = (k: number): boolean => {
    const below = rows.slice(k + 1).filter(({ cells }) => cells.length > 1), { cells } = rows[k];
    return below.length > 0 && !isNumeric(cells[0]) &&
      cells.some((cell, j) =>
        isText(cell) && cell[0] !== "{" && below.every((row) => isNumeric(row.cells[j] ?? "0")) &&
        (j < 2
          ? !isNumeric(cells[1 - j] ?? "") && (below.length > 3 || isNumeric(below[0].cells[1 - j]))
          : below.every((row) => row.cells.length > j) && !isFaultyEdge(k, j))
      );
  };
  const isHeader = (k: number): boolean => {
    const { cells } = rows[k],
      elsewhere = (id: string): boolean => rows.slice(k + 1).some((row) => row.cells.includes(id));
    const numbered = cells.length > 1 && cells.slice(0, 2).every((cell) => NUMBERED.test(cell) && !elsewhere(cell));
    const named = namesEnds(rows[k]) &&
      !cells.some((cell) => (SOURCE.test(cell) || TARGET.test(cell)) && elsewhere(cell));
    return named || numbered || wordy(k) || (cells[0] === "" && k === 0);
  };
  const top = rows.slice(0, Math.min(20, rows.findIndex(({ cells }) => isNumeric(cells[0])) >>> 0));
  const headerAt = (): number => {
    const named = top.findIndex(namesEnds);
    return named >= 0 && isHeader(named) ? named : top.findLastIndex((_, k) => isHeader(k));
  };
  let header: string[] | undefined;
  const at = options.header === undefined ? headerAt() : +options.header - 1;
  if (
    at >= 0 &&
    rows.slice(0, at).every(({ cells }) => !isNumeric(cells[0]) && (cells.length !== width || !cells[1] || wordy(at)))
  ) {
    const above = rows.splice(0, at + 1), { cells } = above.at(-1)!;
    source.notes.push(`line ${above.map(({ line }) => line).join(" and ")} is not data`);
    // R's header has no cell for the row names.
    const short = cells.length === width - 1 && width > 2 && rows.every((row, k) => row.cells[0] === `${k + 1}`);
    header = short ? ["", ...cells] : cells.length >= width ? cells : undefined;
  }
  const find = (given: GraphOptions["source"], pattern: RegExp): number | undefined => {
    if (given !== undefined) return findColumn(source, given, header, header?.length ?? width);
    const j = header?.findIndex((name) => pattern.test(name)) ?? -1;
    return j < 0 ? undefined : j;
  };
  const from = find(options.source, SOURCE), to = find(options.target, TARGET);
  const index = +/^(|unnamed: 0)$/i.test(header?.[0] ?? "-"),
    free = [index, index + 1, index + 2].filter((j) => j !== from && j !== to);
  const ends = { from: from ?? free.shift()!, to: to ?? free.shift()! };
  const weight = options.weight === true
    ? find(undefined, WEIGHT) ?? (isText(rows[0]?.cells[free[0]] ?? "") && ends.to > free[0] ? ends.to + 1 : free[0])
    : options.weight === false
    ? undefined
    : find(options.weight, WEIGHT);
  return { ...ends, weight, header, type: find(undefined, /^type$/i) };
}
