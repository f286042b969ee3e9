import { InputError, type Matrix } from "@submax/core";
import { toDense } from "@submax/core/internal";
import type { Distances } from "../similarity/_distances.ts";
import type { Cells } from "../similarity/_mixed_metric.ts";
import { outsideRows } from "./_conditions.ts";
import { joinedRows } from "./_joined_rows.ts";

export interface Sites {
  readonly features?: Cells;
  readonly metric?: Parameters<typeof joinedRows>[1];
  readonly existing?: Cells;
}

export function fromExisting(
  { features, metric = "euclidean", existing }: Sites,
  customers: number,
): Pick<Distances, "sites" | "at"> {
  if (features) {
    const { metric: { between }, embedded, own } = joinedRows(features, metric, "existing", existing!);
    return { sites: embedded.rows - own, at: (i, j) => between(embedded, own + i, embedded, j) };
  }
  const given = toDense("existing", existing as Matrix, "non-negative");
  outsideRows("existing", given, { name: "distances", columns: customers });
  return { sites: given.rows, at: (i, j) => given.data[i * customers + j] };
}

/** Each customer's nearest existing site and the distance to it, if there is any. */
export function nearestExisting(
  { sites, at }: Pick<Distances, "sites" | "at">,
  customers: number,
): { representative: Int32Array; distance: Float64Array } | undefined {
  if (!sites) return undefined;
  const representative = new Int32Array(customers);
  const least = new Float64Array(customers).fill(Infinity);
  for (let i = 0; i < sites; i++) {
    for (let j = 0; j < customers; j++) {
      const distance = at(i, j);
      if (distance >= least[j]) continue;
      least[j] = distance;
      representative[j] = i;
    }
  }
  if (least.every(Number.isFinite)) return { representative, distance: least };
  throw new InputError("existing has numbers too large to square; rescale them");
}
