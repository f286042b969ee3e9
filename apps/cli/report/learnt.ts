import { maxAbs, range } from "@submax/core/internal";
import type { Alternative, Change, ContinuousResult, Learnt, Result, SetResult, Worth } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { Html, html, table } from "../../report/html.ts";
import { curvePlot, ERRORS } from "../../report/learnt_plots.ts";
import { type Cell, counted, inUnit, listed, longTable, plots, type Words } from "./parts.ts";

/** The dots of the worths keep this share of the width free at either end. */
const EDGE = 0.02;

const STYLE = new Html(`<style>
.answer figure.curve { flex-basis: 20rem } .answer figure.curve svg[viewBox] { font-size: 12px }
.curve figcaption { color: var(--text); text-align: center; margin: 0; overflow-wrap: anywhere }
.learnt td { overflow-wrap: anywhere } .learnt small { color: var(--faint) }
.worths table { width: 100%; max-width: 46rem; table-layout: fixed } .worths th:nth-child(2) { width: 50% } .worths th:nth-child(3) { width: 4rem }
.worths td:nth-child(3) { white-space: nowrap }
.whisker { display: block; width: 100%; height: 14px; overflow: visible; stroke: var(--blue); stroke-width: 2 }
.whisker .zero { stroke: var(--grey); stroke-width: 1 } .whisker circle { fill: var(--blue) }
.whisker .guess { fill: var(--paper) }
</style>`);

function changeText({ change, standardError }: Change): Html {
  const signed = (digits: number): string => `${change > 0 ? "+" : ""}${short(change, digits)}`;
  if (standardError === undefined) return html`<b>${signed(5)}</b> <small>measured</small>`;
  return html`${signed(3)} ± ${short(standardError, 2)} <small>estimate</small>`;
}

function reach({ change, standardError = 0 }: Change): number[] {
  return [change - ERRORS * standardError, change + ERRORS * standardError];
}

function whisker(worth: Worth, low: number, high: number): Html {
  const at = (x: number): string => `${short(100 * (EDGE + (1 - 2 * EDGE) * (x - low) / (high - low || 1)), 4)}%`;
  const [from, to] = reach(worth).map(at);
  const marks = [
    `<line class="zero" x1="${at(0)}" x2="${at(0)}" y2="14"/>`,
    `<line x1="${from}" x2="${to}" y1="7" y2="7"/>`,
    `<circle${worth.standardError === undefined ? "" : ' class="guess"'} cx="${at(worth.change)}" cy="7" r="4"/>`,
  ];
  return new Html(`<svg class="whisker" aria-hidden="true">${marks.join("")}</svg>`);
}

function worthsSection({ selected }: SetResult, worths: readonly Worth[], words: Words): Html | string {
  if (!worths.length) return "";
  const ends = [0, ...worths.flatMap(reach)];
  const [low, high] = [Math.min(...ends), Math.max(...ends)];
  const held = new Set(selected);
  function part(heading: string, chosen: boolean): Html | string {
    const some = worths.filter(({ element }) => held.has(element) === chosen);
    const row = (worth: Worth): Cell[] => [
      words.name(worth.element),
      html`${whisker(worth, low, high)}${changeText(worth)}`,
      counted(worth.runs),
    ];
    const against = some[0]?.against;
    const measure = against === undefined ? "what it adds" : `in place of ${words.name(against)}`;
    const header = [heading, inUnit(measure, words), "runs"];
    return some.length ? longTable(header, some.length, (k) => row(some[k]), "") : "";
  }
  const key = [
    worths[0].against === undefined
      ? "The value of the answer with an element, less its value without, whatever the limits allow."
      : "The runs show how elements compare, but not what one more adds. So this is the value of the answer with an " +
        "element, less its value with another there instead: the best that is left out, or the weakest chosen.",
    `A full dot was measured. A hollow one is an estimate, whose line reaches ${ERRORS} standard errors to either side.`,
    "An element is left off where the runs near the answer say nothing about it.",
  ];
  return html`
    <h2>What each is worth</h2>
    <p class="note">${key.join(" ")}</p>
    <div class="learnt worths">${part("chosen", true)}${part("left out", false)}</div>
  `;
}

function curvesSection({ x }: ContinuousResult, curves: Learnt["curves"] = [], words: Words): Html {
  const figures = curves.map((curve) => {
    const caption = html`<b>${words.name(curve.coordinate)}</b>${curve.traded ? ", at the same spending" : ""}`;
    return curvePlot(curve, x[curve.coordinate], inUnit("estimated change", words), caption);
  });
  const key = [
    "Estimates of how the value changes as one amount moves from the answer (the orange dot) over the range that was tried.",
    curves.some(({ traded }) => !traded) && "The others stay as they are.",
    curves.some(({ traded }) => traded) &&
    "“At the same spending”, the others make up the difference, since the runs do not show what more spending adds.",
    `The band reaches ${ERRORS} standard errors to either side.`,
    curves.length < x.length && `These are the ${curves.length} largest of those that varied.`,
  ];
  const note = curves.length
    ? key.filter(Boolean).join(" ")
    : "There are no curves: the runs are too few or too much alike, or the coordinates too many.";
  return html`<h2>How the value responds</h2><p class="note">${note}</p>${curves.length ? plots(figures) : ""}`;
}

/** What an alternative does differently, the largest moves first. */
function differences(result: Result, { selected, x }: Alternative, { name }: Words): Html {
  if ("x" in result) {
    const moves = x!.map((amount, i) => Math.abs(amount - result.x[i]));
    const moved = range(moves.length).filter((i) => moves[i] > maxAbs(moves) / 100).sort((i, j) => moves[j] - moves[i]);
    return html`${listed(moved, (i) => `${name(i)}: ${short(result.x[i], 3)} → ${short(x![i], 3)}`)}`;
  }
  const line = (verb: string, from: readonly number[], less: readonly number[]): Html[] => {
    const shared = new Set(less);
    const elements = from.filter((element) => !shared.has(element));
    return elements.length ? [html`<div><small>${verb}</small> ${listed(elements, name)}</div>`] : [];
  };
  return html`${line("drops", result.selected, selected!)}${line("adds", selected!, result.selected)}`;
}

function alternativesSection(result: Result, alternatives: readonly Alternative[], words: Words): Html | string {
  if (!alternatives.length) return "";
  const rows = alternatives.map((other) => [
    differences(result, other, words),
    changeText(other),
    other.runs ? counted(other.runs) : "none",
  ]);
  return html`
    <h2>The nearest alternatives</h2>
    <div class="learnt">${table(["how it differs", inUnit("change in value", words), "runs"], rows)}</div>
  `;
}

/** The worths or the curves, and the alternatives. */
export function learntSections(result: Result, words: Words): Html | string {
  if (!result.learnt?.count) return "";
  const { worths = [], curves, alternatives, modelled } = result.learnt;
  const source = `Estimates come from a model of ${counted(modelled)} different runs, and are given ± their standard ` +
    "error. They are no proof: those that lead a list tend to flatter, and a function with jumps or strong " +
    "interactions can lie well outside them.";
  return html`
    ${STYLE}
    ${"x" in result ? curvesSection(result, curves, words) : worthsSection(result, worths, words)}
    ${alternativesSection(result, alternatives, words)}
    ${modelled ? html`<p class="note">${source}</p>` : ""}
  `;
}
