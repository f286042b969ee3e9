import { type DenseMatrix, InputError } from "@submax/core";
import { readTable } from "@submax/formats";

const BANDWIDTH = 0.75;

/** exp(−‖a − b‖² / h²) between the columns of a CSV table, each centred and scaled to unit norm. */
export async function columnKernel(csv: Uint8Array): Promise<number[][]> {
  const table = await readTable(csv, { name: "parkinsons_updrs.data", header: true }), header = table.header ?? [];
  const { rows, columns: count, data } = table.matrix as DenseMatrix;
  if (count !== header.length) throw new InputError(`Every column must hold numbers. ${table.summary}`);
  const columns = header.map((name, j) => {
    const values = Array.from({ length: rows }, (_, i) => data[i * count + j]);
    const mean = values.reduce((total, value) => total + value) / values.length;
    const norm = Math.sqrt(values.reduce((total, value) => total + (value - mean) ** 2, 0));
    if (norm === 0) throw new InputError(`Column ${name} of the Parkinsons table is constant`);
    return values.map((value) => (value - mean) / norm);
  });
  return columns.map((a) =>
    columns.map((b) => Math.exp(-a.reduce((total, value, i) => total + (value - b[i]) ** 2, 0) / BANDWIDTH ** 2))
  );
}
