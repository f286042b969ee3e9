import { type Html, html, page, table } from "../report/html.ts";
import { type CurvePoint, timePlot, valuePlot } from "../report/plots.ts";
import { type Verdict, verdictText } from "./claims.ts";
import type { ExperimentRecord } from "./experiment.ts";
import { notes } from "./problem/notes.ts";
import { mean, referenceMark, summaries, type Summary, summaryTable, valueAtNoDistance } from "./summary.ts";

/** The default solver starts from the empty set, which would squash the plot. Curves begin at this share of their end. */
const FIRST_SHARE = 0.6;

/** The mean over seeds, carried on to `end` queries. */
function curveOf({ algorithm, runs }: Summary, end: number, ceiling: number | undefined): CurvePoint[] {
  const shown = (value: number): number => ceiling === undefined ? value : ceiling - value;
  const near = (value: number, last: number): boolean =>
    ceiling === undefined
      ? value >= Math.min(last, FIRST_SHARE * last)
      : value >= last || FIRST_SHARE * shown(value) <= shown(last);
  const first = Math.max(
    1,
    ...runs.map(({ curve }) => curve.find((point) => near(point.value, curve.at(-1)!.value))!.queries),
  );
  const grid = [first, end, ...runs.flatMap((run) => run.curve.map((point) => point.queries))];
  return [...new Set(grid)].filter((queries) => queries >= first).sort((a, b) => a - b).map((queries) => {
    const values = runs.map(({ curve }) =>
      shown((curve.findLast((point) => point.queries <= queries) ?? curve[0]).value)
    );
    return { series: algorithm, queries, mean: mean(values), low: Math.min(...values), high: Math.max(...values) };
  });
}

function comparison(record: ExperimentRecord): Html {
  const all = summaries(record);
  const end = Math.max(...record.runs.map((run) => run.queries));
  const ceiling = valueAtNoDistance(record);
  const curves = all.flatMap((one) =>
    curveOf(one, record.problemFile || one.algorithm === "random" ? end : 0, ceiling)
  );
  const unit = all.find(({ algorithm }) => algorithm === record.proposed) ?? all[0];
  const times = all.filter((one) => one.algorithm !== "random" || one === unit)
    .map(({ algorithm, seconds }) => ({ series: algorithm, time: seconds / unit.seconds }));
  return html`
    <div class="plots">
      ${valuePlot(curves, referenceMark(record), ceiling === undefined ? "value" : "distance")}
      ${timePlot(times, `time relative to ${unit.algorithm}`)}
    </div>
    <div class="line">${table(...summaryTable(record))}</div>
  `;
}

function section(record: ExperimentRecord): Html {
  const { name, description, inPaper, problemFile, maxQueries, runs } = record;
  return html`
    <h2>${name}</h2>
    <p>
      ${description} ${inPaper || problemFile ? "" : "Not in the paper."}
      ${maxQueries === undefined ? "" : `Each run may make ${maxQueries} queries.`}
    </p>
    ${runs.length ? comparison(record) : html`<p class="no">No run was completed.</p>`} ${notes(record)}
  `;
}

function paperIntroduction({ iterations, maxQueries }: ExperimentRecord, verdicts: Verdict[]): Html {
  const rows = verdicts.map((verdict) => [
    verdict.claim,
    verdict.test,
    verdict.measurements.map(({ experiment, ratio }) =>
      html`<div class="line">${experiment}: ${ratio.toFixed(3)}</div>`
    ),
    html`<span class="${verdict.holds === null ? "" : verdict.holds ? "yes" : "no"}">${verdictText(verdict)}</span>`,
  ]);
  const effort = maxQueries === undefined
    ? `each make ${iterations} iterations with batch size 1; auto, the default solver, gets the queries that BCG or DBG make`
    : `each make up to ${iterations} iterations with batch size 1`;
  return html`
    <p>
      The experiments of Chen, Zhang, Hassani and Karbasi, <i>Black Box Submodular Maximization</i>. The paper's
      algorithms ${effort}.
    </p>
    <h2>The paper's claims</h2>
    ${table(["Claim", "Our test", "Measured", "Verdict"], rows)}
  `;
}

export function renderReport(records: ExperimentRecord[], verdicts: Verdict[]): string {
  const builtIn = records.find((record) => !record.problemFile);
  return page(
    "submax experiments",
    html`
      <p>
        A curve shows the answer a run would give if stopped there: the mean over seeds, in a band from the worst seed
        to the best. A gradient counts as one query. Evaluations made only for the plots count as neither queries nor
        time.
      </p>
      ${builtIn ? paperIntroduction(builtIn, verdicts) : ""} ${records.map(section)}
    `,
  );
}
