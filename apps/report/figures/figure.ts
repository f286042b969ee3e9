import { Html, html } from "../html.ts";
import { type Attributes, element, FONT_SIZE, LINE_HEIGHT, textBlock, wrap } from "./svg.ts";

export interface Chart {
  readonly width: number;
  readonly height: number;
  readonly drawn: readonly Html[];
  /** The names of the lines that a reader may hide. What belongs to the k-th has the class `series-k`. */
  readonly series: readonly string[];
}

export interface Figure {
  /** The name of its files, without an extension. */
  readonly file: string;
  /** The problem that it is about. */
  readonly subject: string;
  /** What it shows. */
  readonly label: string;
  /** How to read it. */
  readonly caption: string;
  readonly chart: Chart;
  /** Its numbers, under a header. */
  readonly rows: readonly (readonly (string | number)[])[];
}

const MARGIN = 10;
/** How much wider bold text is. */
const BOLD = 1.15;

function svg(width: number, height: number, attributes: Attributes, ...children: Html[]): Html {
  const size = { width, height, viewBox: `0 0 ${width} ${height}` };
  return element("svg", { ...size, "font-size": FONT_SIZE, fill: "currentColor", ...attributes }, ...children);
}

/** A file that stands alone. It is styled by attributes only, which every reader of SVG knows. */
export function figureSvg({ subject, label, caption, chart }: Figure): string {
  const title = `${subject}: ${label.toLowerCase()}`;
  const titleLines = wrap(title, chart.width / BOLD);
  const captionLines = wrap(caption, chart.width);
  const [above, below] = [titleLines, captionLines].map((lines) => lines.length * LINE_HEIGHT + 2 * MARGIN);
  const width = chart.width + 2 * MARGIN;
  const height = above + chart.height + below;
  const drawing = svg(
    width,
    height,
    { xmlns: "http://www.w3.org/2000/svg", color: "black", "font-family": "Helvetica, Arial, sans-serif" },
    element("title", {}, title),
    element("rect", { width, height, fill: "white" }),
    textBlock(titleLines, [MARGIN, above / 2], { "font-weight": "bold" }),
    element("g", { transform: `translate(${MARGIN},${above})` }, ...chart.drawn),
    textBlock(captionLines, [MARGIN, height - below / 2]),
  );
  return `<?xml version="1.0" encoding="UTF-8"?>\n${drawing.markup}\n`;
}

/** A checkbox for each line. Clearing it hides the line, and pointing at it fades the others, by CSS alone. */
function switches(series: readonly string[]): Html {
  const rules = series.map((_, k) =>
    `figure:has(.switch-${k} :not(:checked)) .series-${k} { display: none }
@media (hover) { figure:has(.switch-${k}:hover :checked) :is(.band, .curve):not(.series-${k}) { opacity: .2 } }`
  );
  const boxes = series.map((name, k) =>
    html`<label class="switch-${k}"><input type="checkbox" checked> ${name}</label>`
  );
  const style = element("style", {}, new Html(rules.join("\n")));
  return html`${style}<fieldset><legend>Lines to show</legend>${boxes}</fieldset>`;
}

/** The figure in a report, with links to its files. */
export function figureHtml({ file, label, caption, chart }: Figure): Html {
  const link = encodeURIComponent(file);
  return html`
    <figure class="chart" style="width: ${chart.width}px">
      ${svg(chart.width, chart.height, { "aria-label": label }, ...chart.drawn)}
      ${chart.series.length > 1 ? switches(chart.series) : ""}
      <figcaption>${caption} <a href="${link}.svg">SVG</a>, <a href="${link}.csv">CSV</a></figcaption>
    </figure>
  `;
}
