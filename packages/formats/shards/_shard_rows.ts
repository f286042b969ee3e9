// Finds where each shard's rows start, and which of its columns is which of the table's.
import { describe, range } from "@submax/core/internal";
import { isText, listed } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { belowTitle, counts, shapeOf } from "../tables/_table_shape.ts";
import { headsVectors } from "../tables/_vector_table.ts";

export interface Shard {
  readonly source: Source;
  readonly grid: Grid;
}

export interface AlignedShard extends Shard {
  /** The line of its first row of data. */
  readonly first: number;
  readonly width: number;
  /** Its place for each column of the table, or -1. Nothing where the table has no header. */
  readonly places?: readonly number[];
}

interface Top extends Shard {
  readonly rows: Line[];
  readonly width: number;
  /** The cells of the first row. */
  readonly names: string[];
}

function topOf({ source, grid }: Shard): Top {
  if (grid.header) {
    const [top] = grid.rows([]);
    return { source, grid, rows: [top], width: top.cells.length, names: top.cells };
  }
  const { rows, width } = belowTitle(source, grid);
  return { source, grid, rows, width, names: rows[0].cells.slice(0, width) };
}

/** The table's header, and the rows that it takes in a shard. A first row that all shards have is one. */
function headerOf(tops: readonly Top[], model: Top): { header?: string[]; height: number } {
  const { source, grid, names, rows } = model;
  if (grid.header) {
    // Records leave out the fields that they lack.
    const all = grid.traits ? names : [...new Set(tops.flatMap((top) => top.grid.header ? top.names : []))];
    return { header: all, height: 1 };
  }
  const repeated = tops.length > 1 && (names.some(isText) || counts(names, 0)) &&
    tops.every((top) => names.every((name) => top.names.includes(name)));
  const { header, body } = shapeOf(source, grid, (first, width) => repeated || headsVectors(first, width));
  return { header, height: rows.findIndex(({ line }) => line === body[0].line) };
}

/** The shards under one header. That is the first's, which the others repeat in any order, or leave out. */
export function aligned(whole: Source, shards: readonly Shard[]): { header?: string[]; parts: AlignedShard[] } {
  const tops = shards.map(topOf);
  const model = tops.find(({ grid, rows }) => grid.header || rows.length > 1) ?? tops[0];
  const { header, height } = headerOf(tops, model);
  const parts = tops.map(({ source, grid, rows, width, names }): AlignedShard => {
    const shard = { source, grid, width, first: rows[0].line };
    if (!header) return shard;
    const same = names.length === model.names.length && names.every((name, j) => name === model.names[j]);
    const headed = grid.header ?? (same || names.some((name) => isText(name) && header.includes(name)));
    const first = !headed ? shard.first : grid.header ? shard.first + 1 : rows[height]?.line ?? Infinity;
    if (!headed || (same && width === header.length)) {
      if (width === header.length) return { ...shard, first, places: range(width) };
      throw source.error(`it has ${width} columns, but ${model.source.options.name} has ${header.length}`);
    }
    const places = header.map((name) => names.indexOf(name));
    const lacking = header.find((_, j) => places[j] < 0 && !model.grid.traits?.[j].index);
    if (lacking !== undefined && (grid.traits || !grid.header)) {
      throw source.error(`it has no column ${describe(lacking)}, but ${model.source.options.name} has`);
    }
    const extra = names.filter((name, j) => !header.includes(name) && !grid.traits?.[j].index);
    if (extra.length) whole.warn(`left out, since ${model.source.options.name} lacks them: ${listed(extra)}`);
    return { ...shard, first, places };
  });
  return { header, parts };
}
