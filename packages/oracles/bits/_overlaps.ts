// Counts the bits that two rows share.
import { type BitMatrix, DimensionError, InputError, type SparseMatrix } from "@submax/core";
import { bytesPerRow, checkMemory, DEFAULT_MEMORY, unpacked } from "@submax/core/internal";
import type { Words } from "./_bit_batches.ts";
import { type AnyRows, checkSparseBits, toBits } from "./_bit_rows.ts";
import type { SimilarityOptions } from "../similarity.ts";
import { loneKernel } from "../similarity/_engine.ts";
import { BLOCK } from "../similarity/_kernel.ts";
import { ascending, isSparse, SparsePairs, squaredLengths } from "../similarity/_sparse_features.ts";

type Computing = Pick<SimilarityOptions, "simd" | "maxMemory">;

/** Sparse rows with more columns than this to each entry are quicker and smaller as lists. */
const MOST_COLUMNS_PER_ENTRY = 256;
/** Rows that take fewer bytes than this in all are not worth a WebAssembly memory. */
const WORTH_A_KERNEL = 2 ** 12;
/** The kernel's addresses are signed. */
const MOST_BYTES = 2 ** 31 - 1;

export interface Overlaps {
  readonly cost: number;
  /** How many bits each site has, and each customer. They are one array where the sites are the customers. */
  readonly ones: readonly [sites: Float64Array, customers: Float64Array];
  /** Where the sites are the customers, and are packed. */
  readonly packed?: Words;
  common(site: number, customer: number): number;
}

function packedOverlaps(sites: BitMatrix, customers: BitMatrix, computing: Computing): Overlaps {
  const { simd = true, maxMemory = DEFAULT_MEMORY } = computing;
  const { columns } = customers;
  const width = bytesPerRow(columns);
  const size = BLOCK * Math.ceil(width / BLOCK);
  const firstSite = sites === customers ? 0 : customers.rows * size;
  const needed = firstSite + sites.rows * size;
  checkMemory(`Comparing rows of ${columns} bits`, needed, Math.min(maxMemory, MOST_BYTES), "use fewer rows or bits");
  const { buffer, kernel: { commonBits } } = loneKernel(needed, simd && needed >= WORTH_A_KERNEL);
  const memory = new Uint8Array(buffer);
  const inLastByte = 255 << 8 * width - columns;
  function load({ rows, bytes }: BitMatrix, first: number): Float64Array {
    return new Float64Array(rows).map((_, i) => {
      const at = first + i * size;
      memory.set(bytes.subarray(i * width, (i + 1) * width), at);
      memory[at + width - 1] &= inLastByte;
      return commonBits(at, at, size);
    });
  }
  const served = load(customers, 0);
  return {
    cost: 15 + size / 8,
    ones: [sites === customers ? served : load(sites, firstSite), served],
    packed: sites === customers ? { words: new Int32Array(buffer, 0, needed / 4), width: size / 4 } : undefined,
    common: (i, j) => commonBits(firstSite + i * size, j * size, size),
  };
}

function listedOverlaps(sites: SparseMatrix, customers: SparseMatrix): Overlaps {
  const pairs = new SparsePairs(sites, customers);
  const served = squaredLengths(customers);
  return {
    cost: pairs.pairCost,
    ones: [sites === customers ? served : squaredLengths(sites), served],
    common: (i, j) => pairs.dot(i, j),
  };
}

/** Checks the rows of `features` and of `sites`, which errors call `name`. */
export function overlapsOf(features: AnyRows, sites: AnyRows, name: string, computing: Computing): Overlaps {
  function both<M extends BitMatrix | SparseMatrix>(checked: (name: string, rows: AnyRows) => M): [M, M] {
    const own = checked("features", features);
    if (!own.rows || !own.columns) throw new InputError("features must have a row and a column");
    const other = sites === features ? own : checked(name, sites);
    if (!other.rows || other.columns === own.columns) return [other, own];
    throw new DimensionError(`${name} has ${other.columns} bits, but features has ${own.columns}`);
  }
  if (!isSparse(features) || features.rows * features.columns <= MOST_COLUMNS_PER_ENTRY * features.values.length) {
    return packedOverlaps(...both(toBits), computing);
  }
  return listedOverlaps(
    ...both((name, rows) => isSparse(rows) ? ascending(checkSparseBits(name, rows)) : unpacked(toBits(name, rows))),
  );
}

/** The bits that just one of two rows has, over those that either has. Two empty rows are at distance 0. */
export function jaccardOf({ common, ones: [offered, wanted] }: Overlaps): (site: number, customer: number) => number {
  return (i, j) => jaccard(common(i, j), offered[i] + wanted[j]);
}

/** The same from the bits that two rows share, and the sum of their counts. */
export function jaccard(shared: number, both: number): number {
  return both ? (both - 2 * shared) / (both - shared) : 0;
}
