import { type Figure, figureHtml } from "../report/figures/figure.ts";
import { type Html, html, page, table } from "../report/html.ts";
import { REMARK } from "./problems.ts";
import type { ConvergenceRecord, ProblemRecord } from "./record.ts";
import { baselineText, onsetTable, rateTable, valueTable } from "./tables.ts";

const SERIES = [
  ["batch 1", "BCG or DBG with B = l = 1, as in the paper's experiments, and the default δ"],
  [REMARK, "T, B, l and δ from the remark after each theorem, for the least ε that the budget pays for"],
  ["δ = …", "Batch 1 with this δ"],
  ["fill", "Ours: spends the whole constraint even where the estimate is negative"],
  ["residual", "Ours: corrects a running gradient along each direction, in place of momentum"],
  ["coupled", "Ours: draws both sets of a difference from the same random numbers"],
  ["zga", "Projected ascent on the same estimates as batch 1"],
];

function remarkText({ series }: ProblemRecord): string {
  const last = series.find(({ name }) => name === REMARK)?.budgets.at(-1);
  if (!last) return "At these budgets the remark's δ is too large for the constraint.";
  return `The remark's longest run has T = ${last.iterations} and δ = ${last.delta.toPrecision(2)}.`;
}

function section(problem: ProblemRecord, figures: Figure[]): Html {
  return html`
    <h2>${problem.name}</h2>
    <p>${problem.description} ${baselineText(problem)} ${remarkText(problem)} ${errorText(problem)}</p>
    <div class="plots">${figures.map(figureHtml)}</div>
    ${table(...valueTable(problem))}
  `;
}

function claimSections(record: ConvergenceRecord): Html[] {
  const [header, rows] = onsetTable(record);
  const tests = new Map(record.claims.map(({ claim, test }) => [claim, test]));
  return Array.from(tests, ([claim, test]) =>
    html`
      <h3>${claim}</h3>
      <p>Our test: the mean value is ${test}.</p>
      ${table(header.slice(1), rows.filter((row) => row[0] === claim).map((row) => row.slice(1)))}
    `);
}

/** A rate says little without the level: an error larger than the gradient leaves its direction to chance. */
function errorText({ series }: ProblemRecord): string {
  const ratios = series.flatMap(({ name, gradient }) => {
    const last = gradient?.errors.at(-1);
    return last ? [`${+Math.sqrt(last.error / last.squaredNorm).toPrecision(2)} for ${name}`] : [];
  });
  return `At the last measurement, the error's length over the gradient's is ${ratios.join(", ")}.`;
}

export function convergenceReport(record: ConvergenceRecord, figures: Figure[][]): string {
  return page(
    "submax convergence",
    html`
      <p>
        BCG and DBG of <i>Black Box Submodular Maximization</i> as their queries grow. Their step is 1/T, so each point is a
        run of its own, planned for that budget. A point is the mean over seeds, in a band from the worst to the best; the
        longest runs have one seed, so a narrow lead there may be chance. On sets, a run's value is the mean over many
        roundings of its last point.
      </p>
      ${table(["series", "what it runs"], SERIES)}
      <h2>When the paper's value claims start to hold</h2>
      <p>
        The least budget tried at which a claim holds and keeps holding at all larger ones. Where it never does, the bracket gives the last value over what it is compared with.
      </p>
      ${claimSections(record)}
      <h2>The gradient's error</h2>
      <p>
        The proofs bound the squared error of the averaged gradient at iteration t by a multiple of t to the power −2/3.
        These are the powers fitted to the longest run of each series. They also reflect that the estimates' variance
        changes as the point moves.
      </p>
      ${table(...rateTable(record))} ${record.problems.map((problem, k) => section(problem, figures[k]))}
    `,
  );
}
