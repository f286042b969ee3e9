import type { ContinuousFunction, SetFunction } from "@submax/core";
import type { MaximizeOptions, Result } from "@submax/optimizers";
import { PLOT_STYLE } from "../../report/answer_plots.ts";
import { Html, html, page } from "../../report/html.ts";
import { effort, headline } from "../present.ts";
import { termsOf } from "../terms.ts";
import type { Trace } from "../trace.ts";
import { budgetSections } from "./budget.ts";
import { frontierSection } from "./frontier.ts";
import { failuresSection } from "./failures.ts";
import { learntSections } from "./learnt.ts";
import { clipped, counted, type Words } from "./parts.ts";
import { proofSection } from "./proof.ts";
import { type GivenRows, tabled } from "./rows.ts";
import { setSections } from "./set.ts";

/** What a report is about. */
export interface Subject {
  readonly title: string;
  /** What the values are measured in. */
  readonly unit?: string;
  readonly problem: MaximizeOptions;
  /** Doubts about the files, which standard error has had already. */
  readonly warnings: readonly string[];
  /** The rows that the elements of a set stand for. */
  readonly rows: GivenRows;
}

const NOTICES = { most: 30, longest: 2000 };

const STYLE = new Html(`<style>
.headline { font-size: 1.25rem; font-weight: 600; margin-bottom: .25rem } .headline + p { margin-top: 0 }
.notice { border-left: 4px solid var(--orange); padding: .1rem .8rem; white-space: pre-line }
.notice.error { border-color: var(--bad) } summary { cursor: pointer; color: var(--blue) }
.failures td { overflow-wrap: anywhere; width: 50% }
.chosen :is(th, td) { white-space: nowrap; padding-right: .9rem }
@media (max-width: 40rem) {
  .headline { font-size: 1.05rem } .chosen td:nth-child(2) { white-space: normal; min-width: 7rem }
}
</style>`);

function notices(warnings: readonly string[], error?: string): Html {
  const notice = (kind: string, text: string): Html =>
    html`<p class="notice ${kind.toLowerCase()}"><b>${kind}:</b> ${clipped(text, NOTICES.longest)}</p>`;
  const others = warnings.length - NOTICES.most;
  return html`${[
    error === undefined ? [] : notice("Error", error),
    warnings.slice(0, NOTICES.most).map((warning) => notice("Warning", warning)),
    others > 0 ? notice("Warning", `${counted(others)} more are on standard error.`) : [],
  ]}`;
}

/** The page of a run that has an answer, even if it then met an `error`. */
export function renderReport(subject: Subject, result: Result, trace: Trace, error?: string): string {
  const { title, unit, problem: { objective, labels, history } } = subject;
  const terms = termsOf(subject, result);
  const words: Words = { ...terms, unit: unit ?? terms.unit, name: (i) => labels ? clipped(labels[i]) : `${i}` };
  const answer = "x" in result
    ? budgetSections(result, objective as ContinuousFunction, labels)
    : setSections({ result, objective: objective as SetFunction, labels, words, rows: tabled(subject.rows), trace });
  return page(
    title,
    html`
      ${STYLE}${PLOT_STYLE}
      <p class="headline">${headline(result, terms)}</p>
      <p class="note">${unit ? html`Values are in ${clipped(unit)}.<br>` : ""}${effort(result)}</p>
      ${notices(result.warnings, error)}
      ${answer}
      ${frontierSection(result, words)}
      ${proofSection(result, trace, words)}
      ${learntSections(result, words)}
      ${failuresSection(result, history, words)}
    `,
  );
}

/** The page of a run that ended without any answer. */
export function renderFailure({ title, warnings }: Subject, error: string): string {
  return page(title, html`${STYLE}<p class="headline">The run ended without an answer</p>${notices(warnings, error)}`);
}
