import type { IndexSet, SetFunction } from "@submax/core";
import { sum } from "@submax/core/internal";
import type { SetResult } from "@submax/optimizers";
import { short } from "@submax/problems/internal";
import { type Point, sizePlot } from "../../report/answer_plots.ts";
import { type Html, html } from "../../report/html.ts";
import type { Trace } from "../trace.ts";
import {
  type Cell,
  clipped,
  counted,
  inUnit,
  LISTED,
  longTable,
  MOST_STEPS,
  plots,
  spread,
  type Words,
} from "./parts.ts";
import { assignmentOf, rowMap, type Rows } from "./rows.ts";

/** What the answer of a set problem is shown from. */
export interface ChosenSet {
  readonly result: SetResult;
  readonly objective: SetFunction;
  readonly labels?: readonly string[];
  readonly words: Words;
  readonly rows: Rows;
  readonly trace: Trace;
}

const CURVE_POINTS = 500;
/** The table shows so many of a row's own cells, and the cells of so many rows of a wide file. */
const OWN_CELLS = 24;
const CELLS_READ = 2e6;

/** Only a built-in objective has incremental gains, so this asks nothing of a black box. */
function gainsInOrder(objective: SetFunction, selected: IndexSet): number[] | undefined {
  const state = objective.incremental?.();
  if (!state || (state.cost ?? 0) * selected.length > MOST_STEPS) return undefined;
  return selected.map((element) => {
    const gain = state.gain(element);
    state.add(element);
    return gain;
  });
}

/** The value of the answer's first elements, for each number of them. */
function prefixValues({ result, objective }: ChosenSet, gains: readonly number[]): Point[] {
  // The value of a sampled objective comes from other samples than its gains.
  let value = objective.assess ? 0 : result.value - sum(gains);
  return gains.map((gain, k) => {
    value += gain;
    return { x: k + 1, y: value };
  });
}

function sizeFigure(set: ChosenSet, gains?: readonly number[]): Html | undefined {
  const { result: { value, distance, selected }, objective, trace, words } = set;
  // Picks that are to be far apart have no point at which to stop.
  if (objective.spread) return undefined;
  const seen = new Map(trace.bestOfSize).set(selected.length, value);
  const values = gains ? prefixValues(set, gains) : [...seen].map(([x, y]) => ({ x, y })).sort((a, b) => a.x - b.x);
  const known = values.filter(({ y }) => Number.isFinite(y));
  if (known.length < 2) return undefined;
  const points = spread(known.length, CURVE_POINTS).map((k) => known[k])
    .map(({ x, y }) => ({ x, y: distance === undefined ? y : distance + (value - y) }));
  const what = gains
    ? `The chosen ones, added in the order of the table${
      objective.assess ? ", on the samples that the search used" : ""
    }.`
    : "The best set of each size that the search held, which need not be part of the answer.";
  const caption = `${what} Where the curve flattens, more add little. A run for a smaller number may do better.`;
  return sizePlot(points, inUnit(distance === undefined ? words.value ?? "value" : words.distance, words), caption);
}

/** The first cells of the chosen rows, as their file has them, and how many columns it has. */
function ownCells(table: Rows["table"], selected: IndexSet): { header: string[]; cells: string[][]; width: number } {
  if (!table || !("data" in table.matrix)) return { header: [], cells: [], width: 0 };
  const cells = table.cells(selected.slice(0, Math.min(LISTED.rows, CELLS_READ / table.matrix.columns + 1)));
  const width = Math.max(...cells.map((row) => row.length));
  const name = (_: unknown, c: number): string => clipped(table.header?.[c] ?? `column ${c + 1}`);
  return { header: Array.from({ length: Math.min(width, OWN_CELLS) }, name), cells, width };
}

/** The map, the table of what was chosen, and the value against the number chosen. */
export function setSections(set: ChosenSet): Html {
  const { result: { selected, gains: given, distance }, objective, labels, rows } = set;
  if (!selected.length) return html`<h2>Nothing was chosen</h2>`;
  const gains = given ?? gainsInOrder(objective, selected);
  const assigned = assignmentOf(rows, selected);
  const assignment = assigned === "slow" ? undefined : assigned;
  const own = ownCells(rows.table, selected);
  const columns: Record<string, ((place: number) => Cell) | undefined> = {
    "#": (place) => place + 1,
    "label": labels && ((place) => clipped(labels[selected[place]])),
    "index": (place) => selected[place],
    "stands for": assignment && ((place) => counted(assignment.counts[place])),
    "their weight": assignment?.totals && ((place) => short(assignment.totals![place])),
    // The first gain of a distance is mostly a constant.
    "gain": gains && distance === undefined && !objective.spread ? (place) => short(gains[place], 5) : undefined,
  };
  const names = Object.keys(columns).filter((name) => columns[name]);
  // Labels come from one of the file's columns, which need not be shown twice.
  const repeats = (c: number): boolean => own.cells.every((cells, place) => cells[c] === labels?.[selected[place]]);
  const kept = [...own.header.keys()].filter((c) => !repeats(c));
  const listed = longTable([...names, ...kept.map((c) => own.header[c])], selected.length, (place) => [
    ...names.map((name) => columns[name]!(place)),
    ...kept.map((c) => clipped(own.cells[place]?.[c] ?? "…")),
  ]);
  const notes = [
    own.width > OWN_CELLS && `The table shows the first ${OWN_CELLS} of the ${counted(own.width)} columns.`,
    assigned === "slow" && "Counting the rows that each stands for takes long at this size; --assign does it.",
  ].filter((note) => note !== false);
  const map = rowMap(rows, set.result, set.words, assignment);
  const curve = sizeFigure(set, gains);
  return html`
    <h2>${counted(selected.length)} chosen of ${counted(objective.dimension)}</h2>
    ${map ? plots(map) : ""}
    <div class="chosen">${listed}</div>
    ${notes.map((note) => html`<p class="note">${note}</p>`)}
    ${selected.length > 1 && curve ? html`<h2>Where to stop</h2>${plots(curve)}` : ""}
  `;
}
