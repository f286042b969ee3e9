// Refuses a table whose likely features cannot be read, since its other numbers would give a confident, wrong answer.
import { describe } from "@submax/core/internal";
import { isMissing, isNumeric } from "../decoding/_cells.ts";
import type { Grid, Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { openColumns } from "./_table_columns.ts";
import { type Shape, titleOf } from "./_table_shape.ts";
import type { TableOptions } from "./table.ts";

export const VECTOR_NAME = /(^|[ _.-])(embeddings?|emb|vectors?|features)$/i;
const SHAPE_NAME = /geom|coord|polygon|shape|wkt|bbox/i;
const ERROR_NAME = /(^|\.)error(\.message|_?message)?$/i;
const FRACTION = /-?\d*\.\d+(e[+-]?\d+)?/gi;
/** A cell with this many fractions, which make up half of it, is meant as numbers. */
const MANY_FRACTIONS = 8;
/** One word of this length, under a vector's name, is numbers in some code. */
const CODED = /^[\w+/=\\-]{32}[\w+/=\\-]*$/;
const MOST_NAMED = 8;

function isVectorLike(cell: string, name: string): boolean {
  const fractions = cell.match(FRACTION) ?? [];
  const numeric = 2 * fractions.join().length > cell.length;
  if (VECTOR_NAME.test(name)) return CODED.test(cell) || fractions.length >= (numeric ? 3 : MANY_FRACTIONS);
  return numeric && fractions.length >= MANY_FRACTIONS && !SHAPE_NAME.test(name) && !/^[A-Z]{5}/.test(cell);
}

/** What a row says went wrong, if it is a service's reply. */
function errorIn({ header = [] }: Shape, { cells }: Line): string | undefined {
  return cells.find((cell, j) => ERROR_NAME.test(header[j] ?? "") && /\p{L}/u.test(cell) && !isMissing(cell));
}

/** For a table in which no column of vectors was found. */
export function checkNoneLost(source: Source, shape: Shape, options: TableOptions): void {
  if (options.columns || options.featureless) return;
  const { header = [], body } = shape;
  const kinds = typeof options.categories === "object" ? options.categories.map(String) : [];
  const open = openColumns(source, shape, options).filter((j) =>
    !kinds.includes(header[j]) && !isNumeric(body[0].cells[j] ?? "")
  );
  for (const j of open) {
    const filled = body.filter(({ cells }) => !isMissing(cells[j] ?? ""));
    const like = filled.filter(({ cells }) => cells[j].length > 10 && isVectorLike(cells[j], header[j] ?? ""));
    if (2 * like.length <= filled.length) continue;
    const cause = `${titleOf(shape, j)} seems to hold the features, but ${describe(like[0].cells[j])} is no vector`;
    const remedy = "write one list such as [0.1, 0.2] in each row, or leave the column out with ignore";
    throw source.error(`${cause} that can be read; ${remedy}`, like[0].line);
  }
  if (header.some((name) => /^(custom_id|recordId)$/.test(name)) && body.every((row) => errorIn(shape, row))) {
    throw source.error(`these requests failed, the first with ${describe(errorIn(shape, body[0]))}`, body[0].line);
  }
}

/** The error for a row without a vector. It names all such rows, so that they can be mended at once. */
export function missingVectors(source: Source, grid: Grid, shape: Shape, place: number, first: Line): Error {
  const others: number[] = [];
  for (const { line, cells } of grid.rows()) if (line > first.line && isMissing(cells[place] ?? "")) others.push(line);
  const error = errorIn(shape, first);
  const why = error ? `, since its request failed with ${describe(error)}` : "";
  const more = others.length > MOST_NAMED ? ` and ${others.length - MOST_NAMED} more` : "";
  const unit = `${source.lineOfRow ? "row" : "line"}${others.length > 1 ? "s" : ""}`;
  const also = others.length
    ? `; there is none in ${unit} ${others.slice(0, MOST_NAMED).join(", ")}${more} either`
    : "";
  return source.error(`${titleOf(shape, place)} has no vector${why}${also}`, first.line);
}
