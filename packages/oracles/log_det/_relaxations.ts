import type { ConcaveRelaxation, SizeRange } from "@submax/core";
import type { Similarity } from "../similarity/_similarity.ts";
import { LazyFactor } from "./_factor.ts";
import { factorizationBound } from "./_factorization.ts";
import { Linx } from "./_linx.ts";

/** A tangent cannot pause, so these keep it to about a tenth of a second. */
const MOST = { linxRows: 400, rank: 250, productWork: 2e8 };
/** The factor is held twice while it is made, and linx holds four square matrices. */
const BYTES_PER_ENTRY = { factor: 16, linx: 32 };

/** What the bounds may rely on, and use. */
interface Allowed {
  /** No eigenvalue of the kernel is below −`deficit`. Undefined unless it is known to be positive semidefinite. */
  readonly deficit: number | undefined;
  readonly maxBytes: number;
}

/** The `relaxations` capability of log det(I + K[S, S]). */
export function logDetRelaxations(
  kernel: Similarity,
  diagonal: Float64Array,
  { deficit, maxBytes }: Allowed,
): (sizes: SizeRange) => ConcaveRelaxation[] {
  const n = kernel.rows;
  const affordable = Math.min(Math.sqrt(MOST.productWork / n), maxBytes / (BYTES_PER_ENTRY.factor * n));
  const mostRank = Math.floor(Math.min(n, MOST.rank, affordable));
  const factor = deficit === undefined ? undefined : new LazyFactor(kernel, diagonal, deficit, mostRank);
  const linxFits = n <= MOST.linxRows && BYTES_PER_ENTRY.linx * n * n <= maxBytes;
  return ({ most }) => {
    const relaxations: ConcaveRelaxation[] = [];
    if (factor && most > 0) relaxations.push(factorizationBound(factor, most));
    if (linxFits) relaxations.push(new Linx(kernel, diagonal));
    return relaxations;
  };
}
