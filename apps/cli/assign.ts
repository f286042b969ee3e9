import { range } from "@submax/core/internal";
import { writeCsv } from "@submax/formats";
import type { RowAssignment } from "@submax/oracles";

/** The names of the rows that can be chosen, and of those that were chosen before. */
export interface Names {
  readonly labels?: readonly string[];
  readonly existingLabels?: readonly string[];
  /** Those of the rows that are served, where they are others. */
  readonly servedLabels?: readonly string[];
  /** Adds a column that says whether a row is within it. */
  readonly radius?: number;
}

/** The cells of a million rows at once would take a gigabyte. */
const ROWS_AT_ONCE = 2000;
const BYTE_ORDER_MARK = "\ufeff";

type Column = (row: number) => string | number;

/** A line for each row. Its cells are empty where it has no representative. */
export async function assignmentCsv(assignment: RowAssignment, names: Names): Promise<string> {
  const { labels, existingLabels, servedLabels, radius } = names;
  const { representative, existing, distance, similarity, square } = assignment;
  const own = square ? labels : servedLabels;
  const isOld = (row: number): boolean => !!existing && existing[row] >= 0;
  const ifAny = (cell: Column): Column => (row) => isOld(row) || representative[row] >= 0 ? cell(row) : "";
  const nameOf: Column = (row) => (isOld(row) ? existingLabels?.[existing![row]] : labels?.[representative[row]]) ?? "";
  const columns: Record<string, Column | undefined> = {
    index: (row) => row,
    label: own && ((row) => own[row]),
    representative: ifAny((row) => isOld(row) ? existing![row] : representative[row]),
    representative_label: (labels ?? existingLabels) && nameOf,
    representative_in: existing && ifAny((row) => isOld(row) ? "existing" : "selected"),
    distance: distance && ifAny((row) => distance[row]),
    within_radius: distance && radius !== undefined ? (row) => `${distance[row] <= radius}` : undefined,
    similarity: similarity && ifAny((row) => similarity[row]),
  };
  const header = Object.keys(columns).filter((name) => columns[name]);
  const cells = header.map((name) => columns[name]!);
  const pieces = [await writeCsv([header])];
  for (let first = 0; first < representative.length; first += ROWS_AT_ONCE) {
    const rows = range(Math.min(ROWS_AT_ONCE, representative.length - first));
    pieces.push(await writeCsv(rows.map((k) => cells.map((cell) => cell(first + k)))));
  }
  const mark = pieces.some((piece) => piece.startsWith(BYTE_ORDER_MARK)) ? BYTE_ORDER_MARK : "";
  return mark + pieces.map((piece) => piece.startsWith(BYTE_ORDER_MARK) ? piece.slice(1) : piece).join("");
}
