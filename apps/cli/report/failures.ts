import { support } from "@submax/core/internal";
import type { PastRun, Result } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { type Html, html } from "../../report/html.ts";
import { type Cell, clipped, counted, listed, longTable, type Words } from "./parts.ts";

const LONGEST_MESSAGE = 300;
/** A failed run is named in full up to this many elements or coordinates. */
const MOST_NAMED = 40;

/** The past runs that failed, and then the queries that did. */
export function failuresSection(result: Result, history: readonly PastRun[] = [], { name }: Words): Html | string {
  const past = history.filter(({ value }) => value === "failed")
    .map((run) => ({ ...run, message: `Marked as failed in ${run.place ?? "the history"}` }));
  const all: (Pick<PastRun, "selected" | "x"> & { message: string })[] = [...past, ...result.failures ?? []];
  if (!all.length) return "";
  function row(k: number): Cell[] {
    const { selected, x, message } = all[k];
    const tried = x
      ? listed(support(x), (i) => `${name(i)}: ${short(x[i], 5)}`, MOST_NAMED)
      : listed(selected!, name, MOST_NAMED);
    return [tried || "nothing", clipped(message, LONGEST_MESSAGE)];
  }
  return html`
    <h2>${counted(all.length)} ${all.length > 1 ? "runs" : "run"} failed</h2>
    <div class="failures">${longTable(["what was tried", "what went wrong"], all.length, row, "")}</div>
  `;
}
