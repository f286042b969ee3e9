import { range } from "@submax/core/internal";
import { NPY, npyHeader } from "../arrays/_npy.ts";
import type { Source } from "../decoding/_source.ts";
import type { Piece } from "./piece.ts";

/** The magic, the version and the length come before a header's text. */
const PREAMBLE = 10;
/** NumPy starts the data at a multiple of this. */
const ALIGNMENT = 64;

function headFor(descr: string, sides: readonly number[]): Uint8Array {
  const text = `{'descr': '${descr}', 'fortran_order': False, 'shape': (${sides.join(", ")},), }`;
  const length = ALIGNMENT * Math.ceil((PREAMBLE + text.length + 1) / ALIGNMENT) - PREAMBLE;
  const head = `${NPY}\x01\0${String.fromCharCode(length & 255, length >> 8)}${text.padEnd(length - 1)}\n`;
  return Uint8Array.from(head, (letter) => letter.charCodeAt(0));
}

/** `source` holds the start of the file. Nothing for an array in Fortran order, whose rows are not in one place. */
export function npyPieces(source: Source, size: number, count: number): Piece[] | undefined {
  const { descr, sides: [rows, ...others], fortran, start } = npyHeader(source);
  const rowBytes = others.reduce((product, side) => product * side, Number(descr.slice(2)));
  if (fortran || !rows || !rowBytes) return undefined;
  if (start + rows * rowBytes !== size) {
    throw source.error(`the array needs ${rows * rowBytes} bytes of data, found ${size - start}`);
  }
  const pieces = Math.min(count, rows);
  return range(pieces).map((k) => {
    const [before, end] = [k, k + 1].map((edge) => Math.floor(edge * rows / pieces));
    const head = headFor(descr, [end - before, ...others]);
    return { head, from: start + before * rowBytes, to: start + end * rowBytes, before };
  });
}
