import { type Html, html, page, table } from "../report/html.ts";
import { type CurvePoint, timePlot, valuePlot } from "../report/plots.ts";
import { type Verdict, verdictText } from "./claims.ts";
import type { ExperimentRecord } from "./experiment.ts";
import { mean, summaries, summarize, type Summary, summaryTable } from "./summary.ts";

function curveOf({ algorithm, runs }: Summary, span: number[]): CurvePoint[] {
  // The default solver starts from the empty set, and that first point would squash the plot.
  const first = Math.max(
    1,
    ...runs.map(({ curve }) => curve.find((point) => point.value >= 0.6 * curve.at(-1)!.value)!.queries),
  );
  const grid = algorithm === "random" ? span : runs.flatMap((run) => run.curve.map((point) => point.queries));
  return [...new Set(grid)].filter((queries) => algorithm === "random" || queries >= first).sort((a, b) => a - b)
    .map((queries) => {
      const values = runs.map(({ curve }) => (curve.findLast((point) => point.queries <= queries) ?? curve[0]).value);
      return { series: algorithm, queries, mean: mean(values), low: Math.min(...values), high: Math.max(...values) };
    });
}

function section(record: ExperimentRecord): Html {
  const all = summaries(record), unit = summarize(record, record.proposed).seconds;
  const span = [1, Math.max(...record.runs.map((run) => run.queries))];
  const times = all.filter(({ algorithm }) => algorithm !== "random")
    .map(({ algorithm, seconds }) => ({ series: algorithm, time: seconds / unit }));
  const mark = { value: record.reference, label: `${record.referenceIs}: ${+record.reference.toPrecision(7)}` };
  return html`
    <h2>${record.name}</h2>
    <p>${record.description} ${record.inPaper ? "" : "Not in the paper."}</p>
    <div class="plots">
      ${valuePlot(all.flatMap((summary) => curveOf(summary, span)), mark)}
      ${timePlot(times, `time relative to ${record.proposed}`)}
    </div>
    ${table(...summaryTable(record))}
  `;
}

export function renderReport(records: ExperimentRecord[], verdicts: Verdict[]): string {
  const rows = verdicts.map((verdict) => [
    verdict.claim,
    verdict.test,
    verdict.measurements.map(({ experiment, ratio }) =>
      html`<div class="line">${experiment}: ${ratio.toFixed(3)}</div>`
    ),
    html`<span class="${verdict.holds === null ? "" : verdict.holds ? "yes" : "no"}">${verdictText(verdict)}</span>`,
  ]);
  return page(
    "submax experiments",
    html`
      <p>
        The experiments of Chen, Zhang, Hassani and Karbasi, <i>Black Box Submodular Maximization</i>. The paper's
        algorithms each make ${records[0]
          .iterations} iterations with batch size 1; auto, the default solver, gets the queries that BCG or DBG make. A curve shows the answer a run would
        give if stopped there: the mean over seeds, in a band from the worst seed to the best. A gradient counts as one
        query. Evaluations made only for the plots count as neither queries nor time.
      </p>
      <h2>The paper's claims</h2>
      ${table(["Claim", "Our test", "Measured", "Verdict"], rows)}
      ${records.map(section)}
    `,
  );
}
