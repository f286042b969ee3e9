import * as Plot from "@observablehq/plot";
import { parseHTML } from "linkedom";
import { Html, html } from "../html.ts";

export type Point = readonly [x: number, y: number];
export type Attributes = Record<string, string | number | undefined>;

export const FONT_SIZE = 12;
export const LINE_HEIGHT = 15;
/** Arrows would read as "more is better". */
export const AXIS: Plot.ScaleOptions = { line: true, labelArrow: "none" };

/** What XML forbids, and what would reorder the text around it. */
const UNFIT = /[\p{Cc}\p{Cs}\p{Bidi_Control}\ufffe\uffff]/gu;

/** Widths in ems, generous enough for the common sans-serif fonts, since the reader's is unknown. */
const WIDTHS: [RegExp, number][] = [[/[ijlftr.,:;' ()-]/, 0.4], [/[a-ln-vx-z\d]/, 0.64], [/[A-LN-VX-Z]/, 0.78]];
const WIDEST = 1.05;
const TICK_ROOM = 16;

function rounded(pixels: number): number {
  return +pixels.toFixed(2);
}

export function element(name: string, attributes: Attributes, ...children: (Html | string)[]): Html {
  const given = Object.entries(attributes).flatMap(([key, value]) =>
    value === undefined ? [] : ` ${key}="${html`${typeof value === "number" ? rounded(value) : value}`.markup}"`
  );
  const content = children.map((child) => typeof child === "string" ? child.replace(UNFIT, "\ufffd") : child);
  return new Html(`<${name}${given.join("")}>${html`${content}`.markup}</${name}>`);
}

export function path(points: readonly Point[], attributes: Attributes, closed: boolean = false): Html {
  const d = `M${points.map((point) => point.map(rounded)).join("L")}${closed ? "Z" : ""}`;
  return element("path", { d, fill: "none", ...attributes });
}

export function textWidth(text: string): number {
  const ems = Array.from(text, (character) => WIDTHS.find(([kind]) => kind.test(character))?.[1] ?? WIDEST);
  return FONT_SIZE * ems.reduce((total, em) => total + em, 0);
}

/** Breaks text into lines no wider than `width`, between words where it can. Nothing is cut off. */
export function wrap(text: string, width: number): string[] {
  const pieces = text.split(/(?<=[\s/_-])/).flatMap((word) => textWidth(word) > width ? [...word] : word);
  const lines = [""];
  for (const piece of pieces) {
    if (textWidth(lines.at(-1) + piece.trimEnd()) > width) lines.push(piece);
    else lines[lines.length - 1] += piece;
  }
  return lines;
}

/** Lines of text, whose block is centred on `y`. */
export function textBlock(lines: readonly string[], [x, y]: Point, attributes: Attributes = {}): Html {
  const baseline = y - (lines.length - 1) * LINE_HEIGHT / 2 + FONT_SIZE / 3;
  const spans = lines.map((line, k) => element("tspan", { x, y: baseline + k * LINE_HEIGHT }, line));
  return element("text", { "text-anchor": "start", ...attributes }, ...spans);
}

export function plotOf(options: Plot.PlotOptions): ReturnType<typeof Plot.plot> {
  const { document } = parseHTML("<html></html>") as unknown as Pick<Plot.PlotOptions, "document">;
  return Plot.plot({ document, ...options });
}

/** The margin that a vertical axis of this length needs for its numbers. */
export function yAxisWidth(y: Plot.ScaleOptions, length: number): number {
  const axis = plotOf({ y, height: length, marginTop: 0, marginBottom: 0 });
  const numbers: { textContent: string }[] = [...axis.querySelectorAll('[aria-label="y-axis tick label"] text')];
  return TICK_ROOM + Math.ceil(Math.max(0, ...numbers.map(({ textContent }) => textWidth(textContent))));
}

/** Plot's axes and grid without its style sheet, which only browsers read, and the place of a value among them. */
export function axes(options: Plot.PlotOptions): { drawn: Html; x(value: number): number; y(value: number): number } {
  const plot = plotOf(options);
  plot.querySelector("style").remove();
  return {
    drawn: element("g", { "text-anchor": "middle" }, new Html(plot.innerHTML)),
    x: (value) => plot.scale("x")!.apply(value),
    y: (value) => plot.scale("y")!.apply(value),
  };
}
