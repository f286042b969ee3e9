import { type DenseMatrix, type IndexSet, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import { assignRows, type RowAssignment } from "@submax/oracles";
import { type Built, coordinatesOf } from "@submax/problems/internal";
import { mapPlot, type RowMap, type Spot } from "../../report/answer_plots.ts";
import type { Html } from "../../report/html.ts";
import { principalComponents, type Scaling } from "../../report/projection.ts";
import { clipped, counted, MOST_STEPS } from "./parts.ts";

type RowTable = Pick<Table, "matrix" | "names" | "categories" | "header" | "cells">;

/** The rows that a set is chosen from. */
export interface Rows {
  /** Absent where only their distances or similarities are given. */
  readonly table?: RowTable;
  /** The name of the metric or the similarity. */
  readonly measure?: string;
  /** The objective by which rows are near or far. */
  readonly compared: SetFunction;
  /** Whether the user has asked who stands for whom, however long that takes. */
  readonly counted?: boolean;
}

/** A problem file may give the rows inline. */
export type GivenRows = Omit<Rows, "table"> & Pick<Built, "table" | "existingLabels">;

interface Plane extends Pick<RowMap, "labels" | "aspect"> {
  readonly axes: readonly ArrayLike<number>[];
  readonly caption: string;
}

/** A map shows so many rows and chosen rows, or as many of each as hold so many numbers. */
const DRAWN = { rows: 5000, chosen: 2000, numbers: 1e7 };
/** Near the poles a degree of longitude is drawn no shorter than this share of one of latitude. */
const LEAST_ASPECT = 0.2;
const SCALINGS: Record<string, Scaling> = { cosine: "rows", mixed: "columns" };
const SCALED = { rows: ", of rows scaled to length 1", columns: ", of columns scaled to equal spread", none: "" };

export function tabled({ table: rows, ...rest }: GivenRows): Rows {
  if (!Array.isArray(rows)) return { ...rest, table: rows };
  const all = range(rows[0].length);
  const isNumeric = all.map((c) => rows.every((row) => typeof row[c] !== "string"));
  const numeric = all.filter((c) => isNumeric[c]);
  const data = Float64Array.from(rows.flatMap((row) => numeric.map((c) => row[c] as number | null ?? NaN)));
  const table: RowTable = {
    matrix: { rows: rows.length, columns: numeric.length, data },
    categories: all.filter((c) => !isNumeric[c]).map((c) => (
      { name: `column ${c + 1}`, cells: rows.map((row) => row[c] === null ? null : `${row[c]}`) }
    )),
    cells: (wanted) => wanted.map((i) => rows[i].map((cell) => `${cell ?? ""}`)),
  };
  return { ...rest, table };
}

function numbersPerRow({ matrix, categories = [] }: RowTable): number {
  return categories.length + ("data" in matrix ? matrix.columns : matrix.values.length / matrix.rows);
}

export function assignmentOf(
  { table, compared, counted }: Rows,
  selected: IndexSet,
): RowAssignment | "slow" | undefined {
  if (!compared.represent || !selected.length) return undefined;
  const steps = compared.dimension * selected.length * (table ? numbersPerRow(table) : 1);
  return counted || steps <= MOST_STEPS ? assignRows(compared, selected) : "slow";
}

/** In random order, since rows often come sorted or in cycles. */
function sampleOf(count: number, size: number): number[] {
  const rows = range(count);
  new Random(0).shuffle(rows);
  return rows.slice(0, size);
}

/** Places on both sides of the 180th meridian are drawn side by side. */
function unwrapped(longitudes: number[]): number[] {
  const width = (all: number[]): number => {
    const known = all.filter(Number.isFinite);
    return Math.max(...known) - Math.min(...known);
  };
  const eastward = longitudes.map((degrees) => degrees < 0 ? degrees + 360 : degrees);
  return width(eastward) < width(longitudes) / 2 ? eastward : longitudes;
}

/** The rows' own coordinates, where they have any. */
function ownPlane(table: RowTable, measure: string | undefined, wanted: readonly number[]): Plane | undefined {
  if (!("data" in table.matrix)) return undefined;
  const { columns, data }: DenseMatrix = table.matrix;
  const column = (c: number): number[] => wanted.map((i) => data[i * columns + c]);
  const name = (c: number): string => clipped(table.names?.[c] ?? `column ${c + 1}`, 40);
  const places = coordinatesOf(table) ?? (measure === "great-circle" ? [0, 1] : undefined);
  if (places) {
    const latitudes = column(places[0]);
    const known = latitudes.filter(Number.isFinite);
    const middle = (Math.min(...known) + Math.max(...known)) / 2;
    return {
      axes: [unwrapped(column(places[1])), latitudes],
      labels: ["longitude", "latitude"],
      aspect: Math.max(LEAST_ASPECT, Math.cos(middle * Math.PI / 180)),
      caption: "",
    };
  }
  if (table.categories?.length || columns > 2) return undefined;
  if (columns === 1) return { axes: [column(0), wanted], labels: [name(0), "row"], caption: "" };
  const aspect = measure === "mixed" ? undefined : 1;
  return { axes: [column(0), column(1)], labels: [name(0), name(1)], aspect, caption: "" };
}

function projectedPlane(table: RowTable, measure: string | undefined, sample: number[], chosen: IndexSet): Plane {
  const scaling = SCALINGS[measure ?? ""] ?? "none";
  const [first, second] = principalComponents(table, sample, chosen, scaling);
  const share = Math.round(100 * (first.share + second.share));
  return {
    axes: [first.scores, second.scores],
    labels: ["component 1", "component 2"],
    aspect: 1,
    caption: `The axes are the first two principal components${SCALED[scaling]}, and hold ${share}% of the variance.`,
  };
}

/** The rows as dots, with the chosen ones marked. Nothing where no row has a place. */
export function rowMap({ table, measure }: Rows, selected: IndexSet, assignment?: RowAssignment): Html | undefined {
  if (!table) return undefined;
  const total = table.matrix.rows;
  const affordable = Math.ceil(DRAWN.numbers / numbersPerRow(table));
  const sample = sampleOf(total, Math.min(DRAWN.rows, affordable));
  const marked = selected.slice(0, Math.min(DRAWN.chosen, affordable));
  const plane = ownPlane(table, measure, [...sample, ...marked]) ?? projectedPlane(table, measure, sample, marked);
  const at = (k: number): Spot => ({ x: plane.axes[0][k], y: plane.axes[1][k] });
  const isPlaced = ({ x, y }: Spot): boolean => Number.isFinite(x) && Number.isFinite(y);
  const placeOf = new Map(selected.map((row, place) => [row, place]));
  const owners = assignment?.square ? assignment.representative : [];
  const rows = sample.map((row, k) => ({ ...at(k), place: placeOf.get(owners[row]) })).filter(isPlaced);
  const chosen = marked.map((_, place) => ({ ...at(sample.length + place), place, count: assignment?.counts[place] }))
    .filter(isPlaced);
  if (!rows.length) return undefined;
  const caption = [
    sample.length < total
      ? `Dots are a random ${counted(sample.length)} of the ${counted(total)} rows.`
      : "Dots are rows.",
    `Circles are the ${marked.length < selected.length ? `first ${counted(marked.length)} ` : ""}chosen ones${
      assignment ? ", the larger the more rows they stand for" : ""
    }.`,
    rows.length < sample.length ? "Rows that lack a coordinate are left out." : "",
    plane.caption,
  ];
  return mapPlot({ ...plane, rows, chosen }, caption.join(" "));
}
