import type { ContinuousFunction } from "@submax/core";
import { maxAbs, range, toVector } from "@submax/core/internal";
import type { ContinuousResult } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { profilePlots, type Ranked } from "../../report/answer_plots.ts";
import { Html, html } from "../../report/html.ts";
import { budgetLine, returnText, startLines } from "../spending.ts";
import { type Cell, clipped, counted, longTable, OPEN_ROWS, plots, spread } from "./parts.ts";

/** The bars make room for caps up to this multiple of the largest amount. Farther ones would dwarf every bar. */
const FARTHEST_CAP = 3;
const PROFILE_POINTS = 1000;

const STYLE = new Html(`<style>
.budget table { width: 100%; table-layout: fixed } .budget td { overflow-wrap: anywhere } .budget th { font-size: .9rem }
.budget :is(th, td) { padding-right: .6rem; white-space: normal } .budget th:nth-child(2) { width: 48% }
.budget th:nth-child(3) { width: 4.9rem } .budget small { color: var(--faint) }
.bar { display: block; width: 100%; height: 18px; overflow: visible }
.room { fill: var(--grey); opacity: .3 } .amount { fill: var(--blue) }
.limit { stroke: var(--text); stroke-width: 1.5 } .start { fill: var(--orange); stroke: var(--paper) }
</style>`);

function bar({ amount, lower, upper, start }: Ranked, top: number): Html {
  const at = (x: number): string => `${short(100 * Math.min(1, x / top), 4)}%`;
  // One line, since a page may hold a thousand.
  const marks = [
    `<rect class="room" x="${at(lower)}" width="${at(Math.min(upper, top) - lower)}" height="18"/>`,
    `<rect class="amount" y="4" width="${at(amount)}" height="10"/>`,
    ...[lower, upper].filter((x) => x > 0 && x <= top).map((x) =>
      `<line class="limit" x1="${at(x)}" x2="${at(x)}" y2="18"/>`
    ),
    start === undefined ? "" : `<circle class="start" cx="${at(start)}" cy="9" r="4.5"/>`,
  ];
  return new Html(`<svg class="bar" aria-hidden="true">${marks.join("")}</svg>`);
}

/** Only a built-in objective has a gradient, so this asks nothing of a black box. */
function gradientAt(objective: ContinuousFunction, x: Float64Array): (number | null)[] | undefined {
  if (!objective.gradient) return undefined;
  const slopes = new Float64Array(x.length);
  objective.gradient(x, slopes);
  return Array.from(slopes, (slope) => Number.isFinite(slope) ? slope : null);
}

/** A bar for each coordinate, with its limits, its start and its marginal return. */
export function budgetSections(
  result: ContinuousResult,
  objective: ContinuousFunction,
  labels?: readonly string[],
): Html {
  const { x, start, margins } = result;
  const { returns = gradientAt(objective, x), returnErrors, budgets = [] } = margins ?? {};
  const lower = toVector("lower", objective.lower ?? 0, x.length, "non-negative");
  const upper = toVector("upper", objective.upper ?? 1, x.length, "non-negative");
  const many = x.length > OPEN_ROWS;
  const order = many ? range(x.length).sort((i, j) => x[j] - x[i]) : range(x.length);
  const ranked = (k: number): Ranked => {
    const i = order[k];
    return { rank: k + 1, amount: x[i], lower: lower[i], upper: upper[i], start: start?.x[i], slope: returns?.[i] };
  };
  const largest = Math.max(maxAbs(x), maxAbs(start?.x ?? []));
  const top = Math.max(largest, maxAbs(upper.filter((cap) => !largest || cap <= FARTHEST_CAP * largest))) || 1;
  const atLower = new Set(margins?.atLower);
  const atUpper = new Set(margins?.atUpper);

  function row(k: number): Cell[] {
    const i = order[k];
    const coordinate = ranked(k);
    const held = atUpper.has(i) ? (atLower.has(i) ? "fixed" : "at its cap") : atLower.has(i) && "at its floor";
    const facts = [
      held,
      `limits ${short(lower[i], 5)} to ${short(upper[i], 5)}`,
      start && `start ${short(start.x[i], 5)}`,
    ];
    const amount = html`${bar(coordinate, top)}<b>${short(x[i], 5)}</b> <small>${
      facts.filter(Boolean).join(", ")
    }</small>`;
    const slope = returns ? [returnText({ returns, returnErrors }, i)] : [];
    return [labels ? clipped(labels[i]) : i, amount, ...slope];
  }

  const lines = [
    ...startLines(result),
    ...budgets.slice(0, OPEN_ROWS).map((budget, r) =>
      budgetLine(budget, budgets.length > 1 ? `Budget ${r}` : "Budget")
    ),
    ...budgets.length > OPEN_ROWS ? [`--json lists all ${counted(budgets.length)} budgets.`] : [],
  ];
  const key = [
    `Blue is the amount, and grey the range between its limits${start ? ". The orange dot is the start" : ""}.`,
    returns
      ? `The marginal return is what one more unit would add${
        returnErrors ? ", ± its standard error" : ""
      }; ? means that the run is unsure of it.`
      : "The run did not learn the marginal returns, and a report makes no queries.",
  ];
  return html`
    ${STYLE}
    <h2>${counted(x.filter((amount) => amount > 0).length)} of ${counted(x.length)} coordinates get a share</h2>
    <p>${lines.map((line) => html`${line}<br>`)}</p>
    ${many ? plots(profilePlots(spread(x.length, PROFILE_POINTS).map(ranked), top)) : ""}
    <p class="note">${key.join(" ")}</p>
    <div class="budget">${longTable(["name", "amount", ...returns ? ["marginal return"] : []], x.length, row)}</div>
  `;
}
