// Relevant yet varied rows for a query, as a service would ask for them: from the raw rows each time, in a warm process.
import { uniformMatroid } from "@submax/constraints";
import { maximize, type SetResult } from "@submax/optimizers";
import { facilityLocation, graphCut, logDet } from "@submax/oracles";
import { clusteredRows } from "./instances.ts";
import { against, fastest, show } from "./measure.ts";

const SIZE = { rows: 1000, columns: 768, k: 10 };
const TARGET_MILLISECONDS = 100;
/** The answers are compared with those of a run that is given this long. */
const PATIENT_SECONDS = 1;

const FORMS = [
  ["log-det, diversity 0.5 (as select)", logDet, 0.5],
  ["log-det, mutual information", logDet, undefined],
  ["graph cut, diversity 0.1", graphCut, 0.1],
  ["graph cut, mutual information", graphCut, undefined],
  ["facility location, diversity 0.5", facilityLocation, 0.5],
  ["facility location, mutual information", facilityLocation, undefined],
] as const;

export async function run(): Promise<void> {
  const { rows, columns, k } = SIZE;
  const { data } = clusteredRows(rows + 1, columns, 1);
  const features = { rows, columns, data: data.subarray(columns) };
  const query = { rows: 1, columns, data: data.subarray(0, columns) };
  const lines: string[][] = [];
  for (const [name, form, diversity] of FORMS) {
    const solve = (maxSeconds?: number): Promise<SetResult> =>
      maximize({ objective: form({ features, query, diversity }), constraint: uniformMatroid({ k }), maxSeconds });
    const patient = await solve(PATIENT_SECONDS);
    const { value, upperBound } = await solve();
    const shares = [value / patient.value, value / upperBound!].map((share) => share.toFixed(4));
    lines.push([name, ...shares, ...against(await fastest(() => solve(), 8), "at most", TARGET_MILLISECONDS)]);
  }
  const header = ["objective", `of a ${PATIENT_SECONDS} s run`, "of the bound", "ms", "target", ""];
  show(`${k} of ${rows} × ${columns} for a query, with auto`, header, lines);
}
