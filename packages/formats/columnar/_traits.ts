// What follows from the types of a table's columns for its features and its labels.
import { describe, range } from "@submax/core/internal";
import { findColumn, listed } from "../decoding/_cells.ts";
import type { Grid } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import type { ColumnName } from "../decoding/read_options.ts";
import type { Shape } from "../tables/_table_shape.ts";
import type { TableOptions } from "../tables/table.ts";

/** Fewer columns of numbers than this, beside an image, only describe it: its class, its width and its height. */
const OWN_FEATURES = 8;
/** Such descriptions are whole numbers. This many columns of fractions in the first rows are measurements. */
const OWN_MEASURES = 2;

function placesOf(
  source: Source,
  { header, width }: Shape,
  ...names: (ColumnName | readonly ColumnName[] | undefined)[]
): number[] {
  return names.flat().filter((name) => name !== undefined).map((name) => findColumn(source, name, header, width));
}

/** The columns that their types leave out, unless the options name them. Refuses those that cannot be used as named. */
export function leftAside(source: Source, { traits }: Grid, shape: Shape, options: TableOptions): number[] {
  if (!traits) return [];
  const { columns, numbers, keep, label, text, bits, categories } = options;
  const named = placesOf(
    source,
    shape,
    columns,
    numbers,
    keep,
    label,
    text,
    typeof categories === "object" ? categories : [],
  );
  const name = (j: number): string => describe(shape.header![j]);
  const unread = named.find((j) => traits[j].unread);
  if (unread !== undefined) {
    throw source.error(
      `column ${name(unread)} holds ${traits[unread].unread}, which cannot be read as numbers or text`,
    );
  }
  const packed = bits ? undefined : placesOf(source, shape, columns).find((j) => traits[j].bytes);
  if (packed !== undefined) {
    throw source.error(
      `column ${name(packed)} holds bytes; if they are fingerprints, compare them by jaccard or hamming`,
    );
  }
  // Where bits are asked for, bytes that are too many for a digest are the likeliest place.
  const mayBeBits = (j: number): boolean => !!(bits && !columns && traits[j].bytes && traits[j].lost);
  const aside = range(shape.width).filter((j) => traits[j].aside && !named.includes(j) && !mayBeBits(j));
  const ids = columns ? [] : aside.filter((j) => traits[j].id).map((j) => shape.header![j]);
  if (ids.length) source.notes.push(`ids by their type: ${listed(ids)} (if they are data, set numbers to them)`);
  return aside;
}

/** Refuses to compare rows by a few plain columns, where the likely features are in one that is not read. */
export function checkLeftovers(
  source: Source,
  { traits }: Grid,
  shape: Shape,
  options: TableOptions,
  numbersIn: () => readonly number[],
): void {
  if (!traits || options.columns || options.featureless || typeof options.categories === "object") return;
  const settled = placesOf(source, shape, options.ignore, options.keep, options.label);
  const lost = range(shape.width).find((j) => traits[j].lost && !settled.includes(j));
  if (lost === undefined) return;
  const numbers = numbersIn();
  if (numbers.length >= OWN_FEATURES) return;
  const name = describe(shape.header![lost]);
  const measures = numbers.filter((j) => shape.body.some(({ cells }) => Number(cells[j]) % 1));
  if ((traits[lost].unread || traits[lost].bytes) && measures.length >= OWN_MEASURES) {
    return source.warn(`column ${name} holds ${traits[lost].lost}, so rows are compared by their few numbers alone`);
  }
  const remedy = traits[lost].bytes
    ? "if they are fingerprints, compare them by jaccard or hamming"
    : "add a column of embeddings or other flat vectors";
  throw source.error(
    `column ${name} holds ${traits[lost].lost}, which cannot be compared as they are; ${remedy}, ` +
      "or set columns to others to compare by, or leave it out with ignore",
  );
}

/** The format's names for the rows, unless they only count and the `others` tell the rows apart. */
export function indexLabels({ names }: Grid, rows: number, others?: readonly string[]): string[] | undefined {
  if (!names || (names.counted && new Set(others).size === rows)) return undefined;
  return range(rows).map(names.of);
}
