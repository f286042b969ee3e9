// Reads several files as one table.
import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range, sum } from "@submax/core/internal";
import type { Grid, Line, RowNames, Trait } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { FormatError } from "../decoding/format_error.ts";
import { statisticOf } from "../tables/_summary_rows.ts";
import { checkWidth } from "../tables/_table_shape.ts";
import { aligned, type AlignedShard, type Shard } from "./_shard_rows.ts";
import { joinedFloats, stack } from "./_stack.ts";

type Content = Grid | DenseMatrix | SparseMatrix;

/** Jobs that write shards often leave some without rows. */
const NO_ROWS = /there is no data in it|shape is \(0,/;
/** The folder for rows whose key is null. */
const NO_VALUE = "__HIVE_DEFAULT_PARTITION__";

function unescaped(text: string): string {
  // A percent sign that starts no character stands for itself.
  return text.replace(/(%[\da-f]{2})+/gi, (escapes) => {
    const bytes = Uint8Array.from(escapes.slice(1).split("%"), (digits) => parseInt(digits, 16));
    return new TextDecoder().decode(bytes);
  });
}

/** What the `key=value` folders of a shard say of its rows. */
function keysOf({ source }: Shard): Map<string, string> {
  const pairs = source.options.name!.split("/").slice(0, -1).map((folder) => /^([^=]+)=(.*)$/s.exec(folder));
  return new Map(
    pairs.filter((pair) => pair !== null).map((
      [, key, value],
    ) => [unescaped(key), value === NO_VALUE ? "" : unescaped(value)]),
  );
}

/** What shards of a format with types give beyond their rows of text. `keyCells` has the last cells of each one's rows. */
function storedParts(parts: readonly AlignedShard[], keyCells: readonly string[][]): Partial<Grid> {
  const sources = parts.map(({ source }) => source);
  const starts = [0];
  for (const { grid } of parts) starts.push(starts.at(-1)! + grid.maxRows);
  const partOf = (row: number): number => starts.findLastIndex((start) => start <= row);
  const [{ grid: model, places }] = parts;
  const traits = places!.map((_, j): Trait => {
    const all = parts.map(({ grid, places }) => grid.traits![places![j]] ?? {});
    return {
      ...all[0],
      numbers: all.every(({ numbers }) => numbers) ? () => joinedFloats(all.map((one) => one.numbers!())) : undefined,
      matrix: all.every(({ matrix }) => matrix) ? () => stack(sources, all.map((one) => one.matrix!())) : undefined,
    };
  });
  const named = parts.every(({ grid }) => grid.names);
  const names: RowNames | undefined = !named ? undefined : {
    ...model.names!,
    of: (row) => parts[partOf(row)].grid.names!.of(row - starts[partOf(row)]),
  };
  return {
    traits: [...traits, ...keyCells[0].map(() => ({ aside: true }))],
    abridged: model.abridged,
    names,
    vectors(place, length, title): DenseMatrix | undefined {
      const matrices = parts.map(({ grid, places }) => grid.vectors?.(places![place], length, title));
      return matrices.every((matrix) => matrix !== undefined) ? stack(sources, matrices) as DenseMatrix : undefined;
    },
    cells(rows): string[][] {
      const found = new Map<number, string[]>();
      for (const [k, { grid, places }] of parts.entries()) {
        const own = rows.filter((row) => row >= starts[k] && row < starts[k + 1]);
        const cells = own.length ? grid.cells!(own.map((row) => row - starts[k])) : [];
        for (const [i, row] of own.entries()) {
          found.set(row, [...places!.map((j) => cells[i][j] ?? ""), ...keyCells[k]]);
        }
      }
      return rows.map((row) => found.get(row)!);
    },
  };
}

function* dataRows({ grid, first, places }: AlignedShard, wanted?: readonly number[]): Generator<Line> {
  const own = places && wanted?.map((j) => places[j]).filter((place) => place >= 0);
  for (const row of grid.rows(own)) if (row.line >= first) yield row;
}

function joinedGrid(whole: Source, shards: readonly Shard[]): Grid {
  const { header, parts } = aligned(whole, shards);
  const pairs = parts.map(keysOf);
  const keys = header
    ? [...new Set(pairs.flatMap((own) => [...own.keys()]))].filter((key) => !header.includes(key))
    : [];
  const keyCells = pairs.map((own) => keys.map((key) => own.get(key) ?? ""));
  /** The rows before each shard, once it has been reached. */
  const before: number[] = [];
  whole.locate = (row) => {
    const k = before.findLastIndex((count) => count < row);
    let count = before[k];
    for (const { line } of dataRows(parts[k], [])) if (++count === row) return { shard: parts[k].source, line };
    return { shard: parts[k].source };
  };
  const doubtful: Line[] = [];
  const stored = parts.every(({ grid }) => grid.traits);
  return {
    header: header ? true : parts[0].grid.header,
    delimiter: parts[0].grid.delimiter,
    ids: parts[0].grid.ids,
    quoted: parts[0].grid.quoted,
    maxRows: sum(parts.map(({ grid }) => grid.maxRows)),
    doubtful,
    traits: header && [...header.map(() => ({})), ...keys.map(() => ({ aside: true }))],
    ...stored && storedParts(parts, keyCells),
    *rows(wanted): Generator<Line> {
      if (header) yield { line: 0, cells: [...header, ...keys] };
      let line = 0;
      for (const [k, part] of parts.entries()) {
        const { source, grid, width, places } = part;
        const asItIs = !places || (!keys.length && places.length === width && places.every((place, j) => place === j));
        let last: Line | undefined;
        before[k] = line;
        for (last of dataRows(part, wanted)) {
          const { cells } = last;
          if (!asItIs) checkWidth(source, last, width);
          yield { line: ++line, cells: asItIs ? cells : [...places.map((j) => cells[j] ?? ""), ...keyCells[k]] };
        }
        if (last && k < parts.length - 1 && statisticOf(last.cells)) {
          whole.warn("this row may be one of totals, and is read as data; if so, remove it", line);
        }
        if (!doubtful.length) doubtful.push(...grid.doubtful.slice(0, 1).map(({ cells }) => ({ line: 0, cells })));
      }
    },
  };
}

/** The rows of all the shards of `whole`, in their order. `open` reads one. */
export async function joinShards(whole: Source, open: (shard: Source) => Promise<Content>): Promise<Content> {
  const sources: Source[] = [];
  const contents: Content[] = [];
  for (const shard of whole.shards!) {
    const content = await open(shard).catch((error) => {
      if (!(error instanceof FormatError && NO_ROWS.test(error.message))) throw error;
    });
    if (!content || ("maxRows" in content && content.rows([])[Symbol.iterator]().next().done)) continue;
    sources.push(shard);
    contents.push(content);
  }
  if (!contents.length) throw whole.error("there is no data in it");
  const kinds = contents.map((content) =>
    !("maxRows" in content) ? "an array" : content.traits ? "typed columns" : "text"
  );
  const odd = range(kinds.length).find((k) => kinds[k] !== kinds[0]);
  if (odd !== undefined) {
    const other = `${describe(sources[0].options.name)} holds ${kinds[0]}`;
    throw sources[odd].error(`it holds ${kinds[odd]}, but ${other}; name the shards with a pattern, such as *.parquet`);
  }
  const grids = contents.filter((content) => "maxRows" in content);
  const joined = grids.length
    ? joinedGrid(whole, grids.map((grid, k) => ({ source: sources[k], grid })))
    : stack(sources, contents as (DenseMatrix | SparseMatrix)[]);
  whole.notes.push(...sources[0].notes, `${sources.length} ${sources.length === 1 ? "file" : "files"} as one table`);
  whole.warnings.push(...sources.flatMap(({ warnings }) => warnings));
  return joined;
}
