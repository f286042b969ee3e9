import { InputError } from "@submax/core";
import { parse } from "csv-parse/sync";

const BANDWIDTH = 0.75;

/** exp(−‖a − b‖² / h²) between the columns of a CSV table, each centred and scaled to unit norm. */
export function columnKernel(csv: string): number[][] {
  const [header, ...rows]: string[][] = parse(csv, { bom: true, skip_empty_lines: true, trim: true });
  if (!rows.length) throw new InputError("The Parkinsons table has no rows");
  const columns = header.map((name, j) => {
    const values = rows.map((row, i) => {
      if (row[j] !== "" && Number.isFinite(+row[j])) return +row[j];
      throw new InputError(`Row ${i + 1} of the Parkinsons table has "${row[j]}" for ${name}; expected a number`);
    });
    const mean = values.reduce((total, value) => total + value) / values.length;
    const norm = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0));
    if (norm === 0) throw new InputError(`Column ${name} of the Parkinsons table is constant`);
    return values.map((value) => (value - mean) / norm);
  });
  return columns.map((a) =>
    columns.map((b) => Math.exp(-a.reduce((total, value, i) => total + (value - b[i]) ** 2, 0) / BANDWIDTH ** 2))
  );
}
