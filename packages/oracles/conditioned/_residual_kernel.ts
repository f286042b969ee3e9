import { InputError } from "@submax/core";
import { checkMemory, range } from "@submax/core/internal";
import { dotAt, factorInPlace } from "../_dense.ts";
import type { Row } from "../similarity/_rows.ts";
import type { Similarity } from "../similarity/_similarity.ts";
import type { Outside } from "./_conditions.ts";

/** What is left of a kernel once some outside rows P are known. */
export interface Residual {
  /** K − K[·, P]·(I + K[P, P])⁻¹·K[P, ·], whose log-det is the conditional gain. It is positive semidefinite too. */
  readonly kernel: Similarity;
  /** How far rounding may have moved an eigenvalue. */
  readonly error: number;
  /** The gain in log-det of each row of P, after those before it. */
  readonly gains: Float64Array;
}

/** The Schur complement of a kernel that is computed from features. */
export function residualKernel(kernel: Similarity, known: Outside, maxMemory: number): Residual {
  const n = kernel.rows;
  const m = known.rows;
  const { compare, width } = kernel.outside!;
  checkMemory(`Log-det given ${m} rows`, 8 * m * (n + m), maxMemory, "give fewer, or use facility-location");
  const among = compare(known, "themselves");
  const joint = new Float64Array(m * m);
  for (let p = 0; p < m; p++) {
    joint.set(among.row(p).values, p * m);
    joint[p * m + p] += 1;
  }
  const factor = factorInPlace(joint, m);
  if (!factor) throw new InputError("existing or query has numbers too large to compare; rescale them");
  // Each element's similarities to P, with the factor divided out.
  const solved = new Float64Array(n * m);
  const across = compare(known, "elements");
  for (let p = 0; p < m; p++) {
    const { values } = across.row(p);
    for (let i = 0; i < n; i++) solved[i * m + p] = values[i];
  }
  factor.forwardAll(range(n).map((i) => solved.subarray(i * m, (i + 1) * m)));
  const explained = (i: number, j: number): number => dotAt(solved, i * m, solved, j * m, m);
  const values = new Float64Array(n);
  return {
    kernel: {
      rows: n,
      columns: n,
      cost: kernel.cost + n * m,
      computed: true,
      square: true,
      at: (i, j) => kernel.at(i, j) - explained(i, j),
      row(i): Row {
        const row = kernel.row(i);
        for (let j = 0; j < n; j++) values[j] = row.values[j] - explained(i, j);
        return { indices: row.indices, values };
      },
    },
    // The factor is the exact one of a joint kernel whose entries are each off by a rounding for each term.
    error: 4 * (n + m) * (m + width + 10) * Number.EPSILON,
    gains: factor.pivots.map((pivot) => 2 * Math.log(pivot)),
  };
}
