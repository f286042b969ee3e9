import type { BitMatrix, Matrix, SparseMatrix } from "@submax/core";

/**
 * How alike the elements are. Give `features` or `kernel`.
 *
 * A negative similarity counts as 0, so an opposite row represents nothing. Only log-det uses it as it is.
 *
 * A kernel must be square, for graph cut also symmetric, and for log-det also positive semidefinite. Rounding to four
 * digits is accepted. Past about 1,200 rows the last check is partial, and goes on during the search. Where it is
 * partial, or passes only within that rounding, the result lists it among what the bound assumes. Facility location and
 * saturated coverage warn of a kernel that looks like distances: 0 on its diagonal and positive elsewhere.
 *
 * Every gain and value is in double precision. Facility location caches 16-bit bounds on rows, in up to 640 MB, or 16
 * MB past about 26,000 rows. Log-det holds n × k numbers, twice under `auto`. Saturated coverage and graph cut first
 * sum all n² similarities, unless the features are non-negative and compared by cosine.
 */
export interface SimilarityOptions {
  /** One row for each element, dense, sparse or packed. Similarities are computed on demand, and no n×n matrix is needed. */
  readonly features?: Matrix | SparseMatrix | BitMatrix;
  /**
   * How rows of `features` are compared: `cosine` (the default), `rbf`, which is exp(−γ·distance²), or `euclidean`,
   * which is 1 / (1 + distance). Under `cosine`, a row of zeros has similarity 0 to every row, itself included.
   * `tanimoto`, the default for packed bits, is the bits that two rows share over those that either has.
   */
  readonly similarity?: "cosine" | "rbf" | "euclidean" | "tanimoto";
  /** γ of `rbf`. The default is 1 over the rows' mean squared distance to their centre. */
  readonly gamma?: number;
  /** The similarities themselves, dense or sparse. */
  readonly kernel?: Matrix | SparseMatrix;
  /** The bytes that the objective may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
  /** The threads that compute similarities. The default is one per core, up to 8, for large inputs. */
  readonly threads?: number;
  /** False to compute in plain TypeScript, as happens anyway where WebAssembly SIMD is missing. */
  readonly simd?: boolean;
}
