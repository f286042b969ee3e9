// Finds the columns that say where a row is.
import type { DenseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { wordsOfName } from "../_helpers.ts";

type Named = Pick<Table, "names" | "matrix">;

/** Two columns that give a place. */
export interface Pair {
  readonly metric: "great-circle" | "euclidean";
  readonly columns: number[];
}

/** What a column is called, and the most that a cell of it may hold. */
interface Axis {
  readonly name: RegExp;
  readonly most?: number;
}

const DEGREES: Axis[] = [{ name: /latitude|lat/, most: 90 }, { name: /longitude|long|lng|lon/, most: 360 }];
const ON_A_GRID: Axis[] = [{ name: /easting/ }, { name: /northing/ }];
const X_AND_Y: Axis[] = [{ name: /x/ }, { name: /y/ }];
/** Beside other columns, an x and a y may be any two measures, unless they are as large as a map's metres. */
const LEAST_PROJECTED = 1e4;
const OF_A_PLACE = /coord|utm|proj|point|centroid/i;

function everyCell({ rows, columns, data }: DenseMatrix, column: number, holds: (size: number) => boolean): boolean {
  return range(rows).every((i) => holds(Math.abs(data[i * columns + column])));
}

/** The columns whose names differ only in the axis, as `INTPTLAT` and `INTPTLON`, or else the only two with its words. */
function pairsOn(axes: Axis[], names: string[], matrix: DenseMatrix): number[][] {
  const [firsts, seconds] = axes.map(({ name, most }) =>
    range(names.length).filter((c) => name.test(names[c].toLowerCase()))
      .filter((c) => !most || everyCell(matrix, c, (size) => !(size > most)))
  );
  const restOf = (c: number, axis: number): string => names[c].toLowerCase().replace(axes[axis].name, "#");
  const byRest = new Map(seconds.map((c) => [restOf(c, 1), c]));
  const twins = firsts.filter((c) => byRest.has(restOf(c, 0))).map((c) => [c, byRest.get(restOf(c, 0))!]);
  const worded = [firsts, seconds].map((columns, axis) =>
    columns.filter((c) => wordsOfName(names[c]).some((word) => word && !word.replace(axes[axis].name, "")))
  );
  if (twins.length) return twins;
  return worded.every(({ length }) => length === 1) && worded[0][0] !== worded[1][0] ? [worded.flat()] : [];
}

/** The pairs in degrees, or else those in a plane. */
export function coordinatePairs({ names = [], matrix }: Named): Pair[] {
  if (!("data" in matrix) || !matrix.columns) return [];
  const onGlobe = pairsOn(DEGREES, names, matrix);
  if (onGlobe.length) return onGlobe.map((columns) => ({ metric: "great-circle", columns }));
  const isProjected = (c: number): boolean =>
    OF_A_PLACE.test(names[c]) ||
    (names[c].length === 1 && everyCell(matrix, c, (size) => !(size < LEAST_PROJECTED)));
  const projected = pairsOn(X_AND_Y, names, matrix).filter((pair) => matrix.columns === 2 || pair.every(isProjected));
  return [...pairsOn(ON_A_GRID, names, matrix), ...projected].map((columns) => ({ metric: "euclidean", columns }));
}

/** The places of the latitude and the longitude, if the table has just one pair of them. */
export function coordinatesOf(table: Named): number[] | undefined {
  const [pair, other] = coordinatePairs(table);
  return pair?.metric === "great-circle" && !other ? pair.columns : undefined;
}

/** A warning for a table whose coordinates this metric takes for plain numbers. `advice` says how to go by a pair. */
export function plainCoordinates(
  table: Named,
  metric: string | undefined,
  advice: (columns: string[], metric: string) => string,
): string | undefined {
  const pairs = coordinatePairs(table);
  const [first] = pairs;
  if (!first || metric === "great-circle" || (metric === first.metric && table.matrix.columns === 2)) return undefined;
  const [names, ...others] = pairs.map(({ columns }) => columns.map((c) => table.names![c]));
  // A bare x and y are a place only for want of another meaning.
  if (table.matrix.columns === 2 && names.join().toLowerCase() === "x,y") return undefined;
  const listed = `${names.map((name) => describe(name)).join(" and ")}${others.length ? ", among others," : ""}`;
  return `${listed} are coordinates, but are compared as plain numbers. ${advice(names, first.metric)}`;
}
