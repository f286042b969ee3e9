import type { Result } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { closingPlot, type Point } from "../../report/answer_plots.ts";
import { type Html, html } from "../../report/html.ts";
import { runsPlot } from "../../report/learnt_plots.ts";
import { proviso } from "../present.ts";
import { withUnit } from "../terms.ts";
import type { Trace } from "../trace.ts";
import { counted, inUnit, plots, type Words } from "./parts.ts";

/** The first answers and bounds are far off, so the axis is fitted to those after this share of the time. */
const OPENING = 0.15;
/** The axis reaches at least this share of the answer to either side of it, and no farther than this many gaps. */
const REACH = { least: 0.05, gaps: 4 };

/** What the bound says, and what it takes on trust. */
function claim(result: Result, words: Words): string {
  const { upperBound, lowerBound, distanceBound, spent, spentBound, assumes = [], confidence } = result;
  let statement = upperBound !== null && `No feasible answer is worth more than ${short(upperBound)}`;
  if (upperBound !== null && words.value) {
    statement = `No feasible answer takes the ${words.value} above ${withUnit(upperBound, words)}`;
  }
  if (typeof lowerBound === "number") statement = `No feasible answer costs less than ${short(lowerBound)}`;
  if (distanceBound !== undefined) {
    statement = distanceBound > 0 &&
      `No feasible answer has a ${words.distance} under ${withUnit(distanceBound, words)}`;
  }
  if (spent !== undefined) {
    statement = spentBound !== undefined && `No answer reaches the target by spending less than ${short(spentBound)}`;
  }
  if (!statement) return "The run proved no bound, so a better answer may exist.";
  const chance = confidence ? `, with ${short(100 * confidence)}% confidence, since that comes from samples` : "";
  const trust = assumes.length
    ? "The run saw nothing against that, but cannot prove it: if it is false, the bound may be too."
    : "The bound takes nothing about the problem on trust.";
  return `${statement}${chance}${proviso(assumes, lowerBound !== undefined)}. ${trust}`;
}

function domainOf(answers: readonly Point[], bounds: readonly Point[]): number[] {
  const { x: end, y: answer } = answers.at(-1)!;
  const late = (points: readonly Point[]): number[] =>
    points.filter((_, k) => (points[k + 1]?.x ?? end) >= OPENING * end).map(({ y }) => y);
  const reach = Math.max(Math.abs(answer), REACH.gaps * Math.abs((bounds.at(-1)?.y ?? Infinity) - answer));
  const all = [...answers, ...bounds].map(({ y }) => y);
  const near = [-1, 1].map((side) => answer + side * REACH.least * Math.abs(answer));
  const shown = [...late(answers), ...late(bounds), ...near];
  const low = Math.max(Math.min(...shown), Math.min(...all), answer - reach);
  const high = Math.min(Math.max(...shown), Math.max(...all), answer + reach);
  return low < high ? [low, high] : [near[0], near[1] || 1];
}

function closingFigure({ value, distance }: Result, { moments }: Trace, words: Words): Html | undefined {
  const series = (key: "value" | "bound"): Point[] =>
    moments.filter((moment) => Number.isFinite(moment[key])).map((moment) => ({
      x: moment.seconds,
      y: distance === undefined ? moment[key] : Math.max(0, distance + (value - moment[key])),
    }));
  const answers = series("value");
  const bounds = series("bound");
  if (answers.length < 2) return undefined;
  const key = bounds.length
    ? html`, and <b style="color: var(--orange)">the bound</b>. Where the bound holds, the optimum lies between them`
    : "";
  return closingPlot(
    {
      answers,
      bounds,
      measure: inUnit(distance === undefined ? words.value ?? "value" : words.distance, words),
      domain: domainOf(answers, bounds),
    },
    html`<b style="color: var(--blue)">The answer</b> as the run went on${key}.`,
  );
}

/** A black box is paid for by the run, and not by the second. */
function runsFigure(result: Result, words: Words): Html | undefined {
  const { learnt, queries, failures = [] } = result;
  if (!learnt || learnt.count < 2) return undefined;
  const { count, past, runs, records } = learnt;
  const bound = result.spent === undefined ? result.lowerBound ?? result.upperBound ?? undefined : undefined;
  const levels = { bound, answer: records.length ? undefined : result.value };
  const line = records.length ? "the best feasible run so far" : Number.isFinite(result.value) && "the answer's value";
  const key = [
    runs.length < count ? `Dots are ${counted(runs.length)} of ${counted(count)} runs` : "Dots are runs",
    runs.some(({ feasible }) => !feasible) ? ", hollow where not known to be feasible. " : ". ",
    line
      ? html`
        The line is <b style="color: var(--blue)">${line}</b>.
      `
      : "",
    bound === undefined ? "" : html`
      The dashes are <b style="color: var(--orange)">the final bound</b>.
    `,
    past ? `The first ${counted(past)}, on grey, are past runs. ` : "",
    count - past < queries - failures.length ? `Not all of the ${counted(queries)} queries were kept.` : "",
  ];
  return runsPlot(learnt, levels, inUnit("value", words), html`${key}`);
}

/** What is proven, and how the answer and the bound closed in on each other. */
export function proofSection(result: Result, trace: Trace, words: Words): Html {
  const figure = runsFigure(result, words) ?? closingFigure(result, trace, words);
  return html`
    <h2>How good it is</h2>
    <p>${claim(result, words)}</p>
    ${trace.withdrawn ? html`<p>An earlier bound was withdrawn during the run, and is not shown.</p>` : ""}
    ${figure ? plots(figure) : ""}
  `;
}
