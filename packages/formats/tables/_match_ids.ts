// Puts rows of `id value` in the order of the elements that they are about.
import { range } from "@submax/core/internal";
import { foldedId, isNumeric, isText, listed, plainId } from "../decoding/_cells.ts";
import type { Line } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { counts } from "./_table_shape.ts";

/** The options of `readColumn` that say what the ids must be. */
interface Wanted {
  readonly count?: number;
  readonly ids?: readonly string[];
  readonly otherIds?: readonly string[];
  readonly unmatched?: "warn";
  readonly extra?: "warn";
  readonly partial?: boolean;
}

/** The column that may hold the ids. */
export interface IdColumn {
  readonly at: number;
  /** Whether the header or the options say that it holds ids, or it can hardly be anything else. */
  readonly certain: boolean;
  /** Whether it has no name, as the index that pandas and R add. */
  readonly index: boolean;
}

interface Matched {
  readonly rows: Line[];
  readonly byId: boolean;
}

interface Attempt {
  readonly ordered: (Line | undefined)[];
  readonly unknown: Line[];
  readonly repeated: Line[];
  readonly missing: string[];
  readonly faults: number;
}

function attempt(rows: Line[], at: number, ids: readonly string[], key: (id: string) => string): Attempt {
  const exact = new Map(ids.map((id, i) => [id, i]));
  const place = new Map(ids.map((id, i) => [key(id), i]));
  const ordered = new Array<Line | undefined>(ids.length);
  const unknown: Line[] = [];
  const repeated: Line[] = [];
  for (const row of rows) {
    const i = exact.get(row.cells[at]) ?? place.get(key(row.cells[at]));
    if (i === undefined) unknown.push(row);
    else if (ordered[i]) repeated.push(row);
    else ordered[i] = row;
  }
  const missing = ids.filter((_, i) => !ordered[i]);
  return { ordered, unknown, repeated, missing, faults: unknown.length + repeated.length + missing.length };
}

function faultsOf({ unknown, repeated, missing }: Attempt, at: number): string {
  const withLines = (what: string, found: Line[]): string[] =>
    found.length ? [`${what} ids, from line ${found[0].line}: ${listed(found.map(({ cells }) => cells[at]))}`] : [];
  const lacking = missing.length ? [`missing ids: ${listed(missing)}`] : [];
  return [...lacking, ...withLines("repeated", repeated), ...withLines("unknown", unknown)].join("; ");
}

/** The rows in the order of the first naming that fits. Otherwise lists what is wrong under the nearest. */
export function matchById(source: Source, rows: Line[], column: IdColumn, options: Wanted): Matched {
  const { at, certain, index } = column;
  const { ids, otherIds, count = ids?.length, unmatched } = options;
  const names = rows.map(({ cells }) => cells[at]);
  const given = [ids, otherIds].filter((list) => list !== undefined);
  const distinct = given.filter((list) => new Set(list).size === list.length);
  const counted = counts(names, 0) || counts(names, 1);
  const inOrder = { rows, byId: false };
  const matched = ({ ordered }: Attempt): Matched => ({ rows: ordered as Line[], byId: true });
  const complete = rows.length === count;
  if (count === undefined || (complete && index && counted && !distinct.length)) return inOrder;
  // Labels that repeat can be matched only by a file that has them in the same order.
  if (complete && !distinct.length && given.some((list) => list.every((id, i) => id === names[i]))) return inOrder;

  // Row numbers cannot be mistaken for ids that are not numbers.
  const byNumber = !distinct[0]?.some(isNumeric) && (certain || !unmatched);
  const firsts = !byNumber ? [] : unmatched ? [0, 1] : [0];
  const namings = [...distinct, ...firsts.map((first) => range(count).map((i) => `${i + first}`))];
  const attempts = namings.map((naming) => attempt(rows, at, naming, plainId));
  const best = attempts.length ? attempts.reduce((a, b) => b.faults < a.faults ? b : a) : undefined;
  if (best && !best.faults) return matched(best);
  const respelled = distinct.map((naming) => attempt(rows, at, naming, foldedId)).find(({ faults }) => !faults);
  if (respelled) {
    source.warn(`the ids ${listed(best!.unknown.map(({ cells }) => cells[at]))} match only without case and marks`);
    return matched(respelled);
  }
  const some = options.partial && attempts.slice(0, distinct.length).find((one) => one.faults === one.missing.length);
  if (some) return { rows: Array.from(some.ordered, (row) => row ?? { line: 0, cells: [] }), byId: true };
  if (options.extra && distinct.length && !attempts[0].missing.length && !attempts[0].repeated.length) {
    source.warn(`${faultsOf(attempts[0], at)}; no pair has them, so they are left out`);
    return matched(attempts[0]);
  }
  if (unmatched && complete) {
    const known = new Set(ids);
    const misplaced = names.filter((name, i) => known.has(name) && name !== ids![i]);
    if (counted || !misplaced.length) {
      const why = distinct.length ? faultsOf(attempts[0], at) : `nothing else has the ids ${listed(names)}`;
      const doubtful = !(index && counted) && (certain || names.some(isText));
      if (doubtful) source.warn(`the values are taken in the file's order; ${why}`);
      return inOrder;
    }
    if (!distinct.length) throw source.error(`the labels repeat, and these are out of order: ${listed(misplaced)}`);
  }
  throw source.error(best ? faultsOf(best, at) : `expected ${count} values, found ${rows.length}`);
}
