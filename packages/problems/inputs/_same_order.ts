// Lines up tables that are about the same elements, or refuses those that disagree.
import { type DenseMatrix, InputError, type Matrix } from "@submax/core";
import { describe } from "@submax/core/internal";
import type { About } from "./_by_id.ts";

/** Where each of `wanted` is among `ids`, if the two are the same ids, each once. */
function placesIn(ids?: readonly string[], wanted?: readonly string[]): number[] | undefined {
  if (!ids || ids.length !== wanted?.length) return undefined;
  const place = new Map(ids.map((id, i) => [id, i]));
  const places = wanted.map((id) => place.get(id) ?? -1);
  return !places.includes(-1) && new Set(places).size === ids.length ? places : undefined;
}

/** Refuses two lists of ids that stand for the same elements, but give some name different places. */
export function checkSameOrder(what: string, first?: readonly string[], second?: readonly string[]): void {
  if (!first || first.length !== second?.length) return;
  const known = new Set(first);
  // Numbers may only count the rows, from 0 or from 1, and labels that repeat are kinds.
  const names = known.size === first.length && first.some((id) => Number.isNaN(Number(id)));
  if (!names && !placesIn(first, second)) return;
  const at = second.findIndex((id, i) => known.has(id) && id !== first[i]);
  if (at < 0) return;
  throw new InputError(
    `${what} must list the elements in the same order, but ${describe(second[at])} is element ` +
      `${first.indexOf(second[at])} in one and ${at} in the other. Graphs and long tables go by ascending id.`,
  );
}

/** The parts of a mixture share their elements. A long table has only those that it lists, so its ids must be the same. */
export function checkParts(parts: readonly Pick<About, "labels" | "pairs">[], whole: string = "mixture"): void {
  const [first, ...others] = parts.filter(({ labels }) => labels);
  for (const other of others) {
    const own = new Set(first.labels);
    const theirs = new Set(other.labels);
    const lone = [...own, ...theirs].find((id) => own.has(id) !== theirs.has(id));
    if (lone !== undefined && (first.pairs || other.pairs)) {
      throw new InputError(`The parts of a ${whole} must have the same elements, but one lacks ${describe(lone)}`);
    }
    checkSameOrder(`The parts of a ${whole}`, first.labels, other.labels);
  }
}

/** A table with its columns in the order of the elements that they stand for. */
export function withColumnsOf(name: string, matrix: DenseMatrix, names: string[] | undefined, of: About): Matrix {
  // A row that was cut from a table of distances has that table's other columns too.
  const among = names && of.labels && names.length > of.labels.length && of.labels.map((id) => names.indexOf(id));
  if (of.extra && among && !among.includes(-1)) {
    const at = (k: number): number => Math.floor(k / among.length) * matrix.columns + among[k % among.length];
    const data = new Float64Array(matrix.rows * among.length).map((_, k) => matrix.data[at(k)]);
    return { rows: matrix.rows, columns: among.length, data };
  }
  const byId = placesIn(names, of.names) ?? placesIn(names, of.labels);
  if (!byId) checkSameOrder(`The columns of ${name} and the objective`, of.names ?? of.labels, names);
  const places = byId ?? of.order;
  const { columns, data } = matrix;
  if (places?.length !== columns) return matrix;
  return { ...matrix, data: data.map((_, k) => data[k - k % columns + places[k % columns]]) };
}
