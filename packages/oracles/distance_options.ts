import type { BitMatrix, Matrix, SparseMatrix } from "@submax/core";

/** Options for `medoids`, which the other objectives that go by distance share. Give `features` or `distances`. */
export interface MedoidsOptions {
  /**
   * One row for each element. Distances are computed on demand, and no n×n matrix is needed. Under `mixed`, text is a
   * category. Under `mixed` and `great-circle`, null, undefined and NaN are missing cells.
   */
  readonly features?:
    | Matrix
    | SparseMatrix
    | BitMatrix
    | readonly ArrayLike<number | string | boolean | null | undefined>[];
  /**
   * How rows of `features` are compared. The default is `euclidean`. `cosine` is 1 − cos. `great-circle` takes a
   * latitude and a longitude in degrees, and gives kilometres. `mixed` is Euclidean on z-scores and categories.
   * `jaccard`, or `tanimoto`, and `hamming` compare bits: 0 and 1, booleans, strings of binary or hexadecimal digits, or
   * packed rows. The default is `jaccard` for packed rows, and `cosine` for those of `tfIdf`.
   */
  readonly metric?:
    | "euclidean"
    | "manhattan"
    | "cosine"
    | "great-circle"
    | "mixed"
    | "jaccard"
    | "tanimoto"
    | "hamming";
  /** Under `mixed`: false where the numbers are z-scores already, as those of a part of a larger table. */
  readonly rescale?: boolean;
  /** The distances themselves: a row for each site that can be chosen, and a column for each customer. */
  readonly distances?: Matrix;
  /** True to take `distances` as they stand. Otherwise a triangle, ragged or beside zeros, holds both ways. */
  readonly asGiven?: boolean;
  /** How much each row of `features`, or each column of `distances`, counts. The default is 1. */
  readonly weights?: number | ArrayLike<number>;
  /** Sites that are already open, as rows like those of `features` or `distances`. The value is then the distance saved. */
  readonly existing?: Exclude<MedoidsOptions["features"], SparseMatrix> | SparseMatrix;
  /** Where the sites differ from the rows to be served: rows like those of `features`, which are then the elements. */
  readonly candidates?: MedoidsOptions["features"];
  /** The bytes that the objective may use. A job that needs more is refused. The default is 8 GB. */
  readonly maxMemory?: number;
  /** The threads that compute distances. The default is one per core, up to 8, for large inputs. */
  readonly threads?: number;
  /** False to compute in plain TypeScript, as happens anyway where WebAssembly SIMD is missing. */
  readonly simd?: boolean;
}
