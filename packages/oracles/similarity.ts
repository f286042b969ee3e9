import type { BitMatrix, Matrix, SparseMatrix } from "@submax/core";

/** How alike the elements are. Give `features` or `kernel`. */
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
