// Files of each binary format, made without the readers' help.
import { strToU8, zipSync } from "fflate";
import { times } from "../../tests/support.ts";
import type { Table } from "./mod.ts";

export const utf8 = (text: string) => new TextEncoder().encode(text);

export function utf16(text: string, little = true): Uint8Array {
  const view = new DataView(new ArrayBuffer(2 * text.length));
  for (let k = 0; k < text.length; k++) view.setUint16(2 * k, text.charCodeAt(k), little);
  return new Uint8Array(view.buffer);
}

export function npy(
  rows: number[][],
  descr = "<f8",
  fortran = false,
  shape = `${rows.length}, ${rows[0].length}`,
): Uint8Array {
  const header = `{'descr': '${descr}', 'fortran_order': ${fortran ? "True" : "False"}, 'shape': (${shape}), }`.padEnd(
    117,
  );
  const values = fortran ? rows[0].flatMap((_, j) => rows.map((row) => row[j])) : rows.flat(), size = +descr[2];
  const bytes = new Uint8Array(128 + size * values.length),
    view = new DataView(bytes.buffer, 128),
    little = descr[0] !== ">";
  bytes.set([0x93, ...utf8("NUMPY"), 1, 0, 118, 0, ...utf8(`${header}\n`)]);
  const method = `set${{ f: "Float", i: "Int", u: "Uint" }[descr[1]]}${8 * size}` as "setFloat64";
  values.forEach((value, k) =>
    descr[1] !== "f" && size === 8
      ? view.setBigInt64(8 * k, BigInt(value), little)
      : view[method](size * k, value, little)
  );
  return bytes;
}

export function npz(arrays: Record<string, Uint8Array>): Uint8Array {
  const files = Object.entries(arrays).map(([name, bytes]) => [`${name}.npy`, bytes]);
  return zipSync(Object.fromEntries(files), { level: 0, mtime: 1e12 });
}

export function xlsx(...sheets: (string | number | Date | null)[][][]): Uint8Array {
  const strings: string[] = [];
  const cell = (value: string | number | Date | null, at: string) =>
    value === null
      ? ""
      : value instanceof Date
      ? `<c r="${at}" s="1"><v>${+value / 864e5 + 25569}</v></c>`
      : typeof value === "number"
      ? `<c r="${at}"><v>${value}</v></c>`
      : `<c r="${at}" t="s"><v>${strings.push(value) - 1}</v></c>`;
  const parts = Object.fromEntries(sheets.map((rows, s) => [
    `xl/worksheets/${s}.xml`,
    `<worksheet>${
      rows.map((row, i) =>
        `<row r="${i + 1}">${row.map((value, j) => cell(value, "ABCDEF"[j] + (i + 1))).join("")}</row>`
      ).join("")
    }</worksheet>`,
  ]));
  parts["xl/workbook.xml"] = `<workbook>${
    sheets.map((_, s) => `<sheet name="S${s}" r:id="${s}"/>`).join("")
  }</workbook>`;
  parts["xl/_rels/workbook.xml.rels"] = `<R>${
    sheets.map((_, s) => `<Relationship Id="${s}" Target="worksheets/${s}.xml"/>`).join("")
  }</R>`;
  parts["xl/sharedStrings.xml"] = `<sst>${strings.map((text) => `<si><t>${text}</t></si>`).join("")}</sst>`;
  parts["xl/styles.xml"] = '<styleSheet><cellXfs><xf numFmtId="0"/><xf numFmtId="14"/></cellXfs></styleSheet>';
  return zipSync(Object.fromEntries(Object.entries(parts).map(([name, text]) => [name, strToU8(text)])), {
    level: 0,
    mtime: 1e12,
  });
}

export function rowsOf({ matrix }: Table): number[][] {
  return times(matrix.rows, (i) =>
    times(matrix.columns, (j) => {
      if ("data" in matrix) return matrix.data[i * matrix.columns + j];
      const k = matrix.indices.indexOf(j, matrix.starts[i]);
      return k >= 0 && k < matrix.starts[i + 1] ? matrix.values[k] : 0;
    }));
}

/** A file that testdata/make.py wrote. */
export function sample(name: string): Uint8Array {
  return Deno.readFileSync(new URL(`testdata/${name}`, import.meta.url));
}
