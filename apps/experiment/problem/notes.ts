import { type Html, html, table } from "../../report/html.ts";
import type { ExperimentRecord } from "../experiment.ts";
import { runWarnings } from "../summary.ts";
import { SAMPLES } from "./scoring.ts";

/** The most entries of an answer, and the most warnings, that the page lists. */
const MOST_LISTED = 40;

function shortened(entries: readonly string[]): readonly string[] {
  const more = entries.length - MOST_LISTED;
  return more > 0 ? [...entries.slice(0, MOST_LISTED), `and ${more} more in results.json`] : entries;
}

function bestAnswer({ algorithm, seed, selected, x = [], labels }: NonNullable<ExperimentRecord["best"]>): Html {
  const entries = selected?.map((element, k) => labels?.[k] ?? `${element}`) ??
    x.map((amount, i) => `${labels?.[i] ?? `x${i}`} = ${+amount.toPrecision(5)}`);
  return html`<p>The best answer, from ${algorithm} with seed ${seed}: ${
    shortened(entries).join(", ") || "nothing"
  }.</p>`;
}

function howMeasured({ problemFile, runs, interrupted }: ExperimentRecord): string[] {
  return [
    problemFile?.blackBox && "Times are the algorithms' own, without the wait for the function.",
    runs.some((run) => run.replayed) && "Queries that the journal answered count as queries.",
    problemFile?.noisy &&
    `Each answer's value is the mean of ${SAMPLES.answer} fresh samples, and each earlier point's of ${SAMPLES.checkpoint}.`,
    interrupted && "The experiment was interrupted, so some runs are missing.",
  ].filter((sentence) => typeof sentence === "string");
}

function listing(title: string, header: string[], rows: (string | number)[][]): Html | string {
  return rows.length ? html`<h3>${title}</h3>${table(header, rows)}` : "";
}

/** What goes under an experiment's table: the best answer, and whatever was left out or went wrong. */
export function notes(record: ExperimentRecord): Html {
  const { best, problemFile, skipped = [], failures = [] } = record;
  const measured = howMeasured(record);
  const warnings = shortened([...problemFile?.warnings ?? [], ...runWarnings(record)]);
  const parts = [
    measured.length ? html`<p>${measured.join(" ")}</p>` : "",
    best ? bestAnswer(best) : "",
    listing(
      "Runs that failed",
      ["algorithm", "seed", "error"],
      failures.map((one) => [one.algorithm, one.seed, one.error]),
    ),
    listing("Algorithms that do not apply", ["algorithm", "reason"], skipped.map((one) => [one.algorithm, one.reason])),
    warnings.length
      ? html`
        <h3>Warnings</h3>
        <ul>${warnings.map((warning) => html`<li>${warning}</li>`)}</ul>
      `
      : "",
  ];
  return html`${parts}`;
}
