import { type DenseMatrix, type IndexSet, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Table } from "@submax/formats";
import type { SetResult } from "@submax/optimizers";
import { assignRows, type RowAssignment } from "@submax/oracles";
import { type Built, coordinatesOf, listOfRows } from "@submax/problems/internal";
import { mapPlot, type Point, type RowMap, type Spot } from "../../report/answer_plots.ts";
import type { Html } from "../../report/html.ts";
import { principalComponents, type Scaling } from "../../report/projection.ts";
import type { Terms } from "../terms.ts";
import { clipped, counted, MOST_STEPS } from "./parts.ts";
import { reachOf, ringsAround } from "./reach.ts";

type RowTable = Pick<Table, "matrix" | "names" | "categories" | "header" | "cells" | "bits">;

/** The rows that a set is chosen from. */
export interface Rows extends Pick<Built, "siting"> {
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
  /** The metric that distances on the plane follow, if any. */
  readonly metric?: string;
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

/** The rows' own coordinates, where they have any, and then those of `others`, which are as the objective took them. */
function ownPlane(
  table: RowTable,
  measure: string | undefined,
  wanted: readonly number[],
  others: readonly ArrayLike<unknown>[],
): Plane | undefined {
  if (!("data" in table.matrix)) return undefined;
  const { columns, data }: DenseMatrix = table.matrix;
  const name = (c: number): string => clipped(table.names?.[c] ?? `column ${c + 1}`, 40);
  const places = coordinatesOf(table) ?? (measure === "great-circle" ? [0, 1] : undefined);
  const column = (c: number): number[] => {
    const place = measure === "great-circle" ? places!.indexOf(c) : c;
    return [...wanted.map((i) => data[i * columns + c]), ...others.map((row) => Number(row[place] ?? NaN))];
  };
  const metric = measure === "great-circle" || columns === 2 ? measure ?? "euclidean" : undefined;
  if (places) {
    const latitudes = column(places[0]);
    const known = latitudes.filter(Number.isFinite);
    const middle = (Math.min(...known) + Math.max(...known)) / 2;
    return {
      axes: [unwrapped(column(places[1])), latitudes],
      labels: ["longitude", "latitude"],
      aspect: Math.max(LEAST_ASPECT, Math.cos(middle * Math.PI / 180)),
      caption: "",
      metric,
    };
  }
  if (table.categories?.length || columns > 2) return undefined;
  if (columns === 1) return { axes: [column(0), [...wanted, ...others.keys()]], labels: [name(0), "row"], caption: "" };
  const aspect = measure === "mixed" ? undefined : 1;
  return { axes: [column(0), column(1)], labels: [name(0), name(1)], aspect, caption: "", metric };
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

/** Where each kind of thing is drawn. */
interface Layout {
  readonly plane: Plane;
  readonly rows: Point[];
  readonly chosen: Point[];
  readonly candidates: Point[];
  readonly existing: Point[];
}

/** Rows of other files have a place only on the table's own coordinates. */
function layOut(table: RowTable, { measure, siting }: Rows, sample: number[], marked: IndexSet): Layout | undefined {
  const sites = siting?.candidates ? listOfRows(siting.candidates) : undefined;
  const chosen = sites ? marked.map((i) => sites[i]) : [];
  const candidates = sites ? sampleOf(sites.length, DRAWN.chosen).map((i) => sites[i]) : [];
  const existing = siting?.existing ? listOfRows(siting.existing).slice(0, DRAWN.chosen) : [];
  const own = ownPlane(table, measure, sites ? sample : [...sample, ...marked], [
    ...chosen,
    ...candidates,
    ...existing,
  ]);
  if (sites && !own) return undefined;
  const plane = own ?? projectedPlane(table, measure, sample, marked);
  const points = Array.from(plane.axes[0], (x, k) => ({ x, y: plane.axes[1][k] }));
  return {
    plane,
    rows: points.splice(0, sample.length),
    chosen: points.splice(0, marked.length),
    candidates: points.splice(0, candidates.length).filter(isPlaced),
    existing: points.filter(isPlaced),
  };
}

function isPlaced({ x, y }: Point): boolean {
  return Number.isFinite(x) && Number.isFinite(y);
}

/** The rows as dots, with the chosen ones marked. Nothing where no row has a place. */
export function rowMap(given: Rows, result: SetResult, terms: Terms, assignment?: RowAssignment): Html | undefined {
  const { siting } = given;
  const { selected } = result;
  const table = siting?.candidates ? tabled({ ...given, table: siting.served.table }).table : given.table;
  if (!table || table.bits) return undefined;
  const total = table.matrix.rows;
  const affordable = Math.ceil(DRAWN.numbers / numbersPerRow(table));
  const reach = reachOf(siting, result, terms, assignment);
  // The few rows that are out of reach are what a reader looks for.
  const missed = new Set(reach?.missed);
  const drawn = sampleOf(total, Math.min(DRAWN.rows, affordable));
  const sample = [...new Set([...drawn, ...reach?.missed.slice(0, Math.min(DRAWN.chosen, affordable)) ?? []])];
  const marked = selected.slice(0, Math.min(DRAWN.chosen, affordable));
  const layout = layOut(table, given, sample, marked);
  if (!layout) return undefined;
  const { plane, candidates, existing } = layout;
  const placeOf = new Map(selected.map((row, place) => [row, place]));
  const owners = assignment?.square || siting?.candidates ? assignment?.representative ?? [] : [];
  const rows = sample.map((row, k): Spot => ({
    ...layout.rows[k],
    place: placeOf.get(owners[row]),
    missed: missed.has(row),
  }))
    .filter(isPlaced);
  const chosen = layout.chosen.map((point, place) => ({ ...point, place, count: assignment?.counts[place] }))
    .filter(isPlaced);
  if (!rows.length) return undefined;
  const rings = reach ? ringsAround([...chosen, ...existing], reach.distance, plane.metric) : [];
  const caption = [
    drawn.length < total
      ? `Dots are a random ${counted(drawn.length)} of the ${counted(total)} rows.`
      : "Dots are rows.",
    `Circles are the ${marked.length < selected.length ? `first ${counted(marked.length)} ` : ""}chosen ones${
      assignment ? ", the larger the more rows they stand for" : ""
    }.`,
    candidates.length ? "Hollow squares are candidates." : "",
    existing.length ? "Triangles are existing sites." : "",
    rings.length ? `Rings show a reach of ${reach!.text}.` : "",
    missed.size ? `Red crosses are rows out of reach, of which there are ${counted(missed.size)}.` : "",
    rows.length < sample.length ? "Rows that lack a coordinate are left out." : "",
    plane.caption,
  ];
  return mapPlot({ ...plane, rows, chosen, candidates, existing, rings }, caption.filter(Boolean).join(" "));
}
