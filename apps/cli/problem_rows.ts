import type { Objective } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Inputs } from "./inputs.ts";
import type { Rows } from "./report_rows.ts";
import type { ObjectiveSpec } from "./schema.ts";
import { type Metric, readingFor } from "./table_features.ts";

type Cell = number | string | boolean | null;

function inlineTable(rows: readonly (readonly Cell[])[]): Rows["table"] {
  const all = range(rows[0].length);
  const numeric = all.filter((c) => rows.every((row) => row[c] === null || typeof row[c] === "number"));
  const data = Float64Array.from(rows.flatMap((row) => numeric.map((c) => row[c] as number | null ?? NaN)));
  const isNumeric = new Set(numeric);
  return {
    matrix: { rows: rows.length, columns: numeric.length, data },
    categories: all.filter((c) => !isNumeric.has(c)).map((c) => ({
      name: `column ${c + 1}`,
      cells: rows.map((row) => row[c] === null ? null : `${row[c]}`),
    })),
    cells: (wanted) => wanted.map((i) => rows[i].map((cell) => `${cell ?? ""}`)),
  };
}

function withFeatures(spec: ObjectiveSpec): ObjectiveSpec | undefined {
  if (spec.type === "mixture") return spec.parts.map((part) => withFeatures(part.objective)).find(Boolean);
  return "features" in spec && spec.features !== undefined ? spec : undefined;
}

/** The rows behind a problem file's objective. Their file was read for the objective, and is not read again. */
export async function problemRows(whole: ObjectiveSpec, inputs: Inputs, built: Objective): Promise<Rows | undefined> {
  if (built.domain !== "set") return undefined;
  const spec = withFeatures(whole);
  if (!spec || !("features" in spec) || !spec.features) return { compared: built };
  const { features, type } = spec;
  const { metric, similarity = "cosine" } = spec as { metric?: Metric; similarity?: string };
  const table = Array.isArray(features)
    ? inlineTable(features)
    : await inputs.table(features, type === "medoids" ? readingFor(metric) : {});
  return { table, compared: built, measure: type === "medoids" || type === "feature-based" ? metric : similarity };
}
