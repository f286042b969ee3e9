import { type Figure, figureHtml } from "../report/figures/figure.ts";
import { type Html, html, page, table } from "../report/html.ts";
import { type Verdict, verdictText } from "./claims.ts";
import type { ExperimentRecord } from "./experiment.ts";
import { notes } from "./problem/notes.ts";
import { summaryTable } from "./summary.ts";

function comparison(record: ExperimentRecord, figures: Figure[]): Html {
  return html`
    <div class="plots">${figures.map(figureHtml)}</div>
    <div class="line">${table(...summaryTable(record))}</div>
  `;
}

function section(record: ExperimentRecord, figures: Figure[]): Html {
  const { name, description, inPaper, problemFile, maxQueries, runs } = record;
  return html`
    <h2>${name}</h2>
    <p>
      ${description} ${inPaper || problemFile ? "" : "Not in the paper."}
      ${maxQueries === undefined ? "" : `Each run may make ${maxQueries} queries.`}
    </p>
    ${runs.length ? comparison(record, figures) : html`<p class="no">No run was completed.</p>`} ${notes(record)}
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

export function renderReport(records: ExperimentRecord[], verdicts: Verdict[], figures: Figure[][]): string {
  const builtIn = records.find((record) => !record.problemFile);
  return page(
    "submax experiments",
    html`
      <p>
        A curve shows the answer a run would give if stopped there. A gradient counts as one query. Evaluations made only for the plots count as neither queries nor
        time.
      </p>
      ${builtIn ? paperIntroduction(builtIn, verdicts) : ""} ${records.map((record, k) => section(record, figures[k]))}
    `,
  );
}
