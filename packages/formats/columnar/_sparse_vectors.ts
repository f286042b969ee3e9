// A struct of `indices` and `values`, as Spark's vectors are. Those also have a `size`, and no indices when dense.
import type { DenseMatrix, SparseMatrix } from "@submax/core";
import { describe, range } from "@submax/core/internal";
import { compress } from "../arrays/_compress.ts";
import type { Source } from "../decoding/_source.ts";
import { wrongLength } from "../decoding/_vectors.ts";
import type { StoredColumn } from "../tables/_stored_columns.ts";
import { type Field, listText, notFinite, numberOf } from "./_field.ts";

const DEPTHS: Record<string, number> = { type: 0, size: 0, indices: 1, values: 1 };
/** Spark's `type` for a vector that lists every value. */
const DENSE = 1;
/** A matrix is filled in if that takes at most so many times the room, or is this narrow. */
const FILLED = { growth: 4, columns: 256 };

export function isSparseStruct(fields: readonly Field[]): boolean {
  const fits = ({ path, depth, type }: Field): boolean => DEPTHS[path.at(-1)!] === depth && type.kind === "number";
  return fields[0].path.length > 1 && fields.every(fits) && fields.filter(({ depth }) => depth).length === 2;
}

function filledIn({ rows, columns, starts, indices, values }: SparseMatrix): DenseMatrix {
  const data = new Float64Array(rows * columns);
  for (let i = 0; i < rows; i++) {
    for (let k = starts[i]; k < starts[i + 1]; k++) data[i * columns + indices[k]] = values[k];
  }
  return { rows, columns, data };
}

export function sparseColumn(source: Source, fields: readonly Field[], rows: number): StoredColumn {
  const [type, size, indices, values] = Object.keys(DEPTHS).map((key) =>
    fields.find(({ path }) => path.at(-1) === key)
  );
  const name = fields[0].path.slice(0, -1).join(".");
  const title = `column ${describe(name)}`;
  const isDense = (row: number): boolean => Number(type?.at(row)) === DENSE;

  function matrix(): DenseMatrix | SparseMatrix {
    const [places, amounts] = [indices!, values!].map((field) => field.lists(range(rows)) as (unknown[] | null)[]);
    const entries: [number[], number[], number[]] = [[], [], []];
    let columns = 0;
    for (const [i, list] of amounts.entries()) {
      if (!list) throw source.error(`${title} has no vector`, i + 1);
      const own = isDense(i) ? range(list.length) : (places[i] ?? []).map((place) => numberOf(place, indices!.type));
      const declared = isDense(i) ? list.length : size && Number(size.at(i));
      if (i && declared !== undefined && declared !== columns) {
        throw source.error(wrongLength(title, declared, columns), i + 1);
      }
      columns = declared ?? own.reduce((most, place) => Math.max(most, place + 1), columns);
      if (own.length !== list.length || !own.every((j) => Number.isInteger(j) && j >= 0 && j < columns)) {
        throw source.error(`the indices of ${title} do not fit its values and its size`, i + 1);
      }
      for (const [k, stored] of list.entries()) {
        const value = numberOf(stored, values!.type);
        if (!Number.isFinite(value)) throw source.error(notFinite(title, stored, own[k]), i + 1);
        entries[0].push(i);
        entries[1].push(own[k]);
        entries[2].push(value);
      }
    }
    if (!(columns > 0)) throw source.error(`${title} has no vector`, 1);
    source.checkDeclared("columns", columns, entries[2].length);
    const sparse = compress(source, [rows, columns], entries);
    const full = columns <= FILLED.columns || rows * columns <= FILLED.growth * entries[2].length;
    return size && full ? filledIn(sparse) : sparse;
  }

  function lists(wanted: readonly number[]): string[] {
    const [places, amounts] = [indices!, values!].map((field) =>
      field.lists(wanted).map((list) => list === null ? "" : listText(list, field.type, 1))
    );
    return wanted.map((row, k) =>
      isDense(row) || !amounts[k] ? amounts[k] : `(${size ? `${size.at(row)}, ` : ""}${places[k]}, ${amounts[k]})`
    );
  }
  return { name, lists, matrix };
}
