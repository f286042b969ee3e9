import { describe } from "@submax/core/internal";
import { amountOf } from "../decoding/_amounts.ts";
import { isAmount, isMissing, isNumeric } from "../decoding/_cells.ts";
import { commonest, type Grid, type GridOptions, type Line, SAMPLE } from "../decoding/_grid.ts";
import type { Source } from "../decoding/_source.ts";
import { rejoinVectors, withoutVectors } from "../decoding/_vectors.ts";
import { LIMITS } from "../decoding/limits.ts";

interface Papa {
  parse(text: string, config: object): { data: string[][]; errors: { code: string }[] };
}

const NAMES: Record<string, string> = { "\t": "tab", ";": "semicolon", ",": "comma", "|": "bar", " ": "space" };
/** The delimiter of a single column: text that holds it has been refused already. */
const NONE = "\0";
/** What DOS tools leave after the last line. */
const END_OF_FILE = "\x1a";
const MAX_QUOTED_LINES = { usual: 1000, long: 100_000 };

function hasLoneQuote(text: string): boolean {
  return text.split('"').length % 2 === 0;
}

/** The cells of a record, or what is wrong with its quotes. */
function split(papa: Papa, text: string, delimiter: string): string[] | "open" | "stray" {
  const quoted = text.includes('"');
  if (delimiter === " ") {
    if (!quoted) return text.trim().split(/\s+/);
    const cells = text.match(/"[^"]*(?:""[^"]*)*"(?!\S)|\S+/g)!;
    return cells.map((cell) => /^".*"$/.test(cell) ? cell.slice(1, -1).replaceAll('""', '"').trim() : cell);
  }
  let cells: string[];
  if (quoted) {
    // Padding before an opening quote would hide it from the parser.
    const tight = /^ +"/.test(text) || (text.includes(`${delimiter} `) && !text.includes(`${delimiter}"`))
      ? text.split(delimiter).map((part, k) => k && !/^ +"[^"\s]/.test(part) ? part : part.trimStart()).join(delimiter)
      : text;
    const { data, errors } = papa.parse(tight.replace(/(?<=") +$/, ""), { delimiter, newline: "\n" });
    if (errors.length) return errors[0].code === "MissingQuotes" ? "open" : "stray";
    cells = data[0] ?? [];
  } else cells = text.split(delimiter);
  for (let j = 0; j < cells.length; j++) cells[j] = cells[j].trim();
  return cells;
}

/** Whether each line is one amount such as `$1,200` or `12 kg`, all in one unit, perhaps below a name. */
function isOneColumn([first, ...below]: string[]): boolean {
  const units = new Set(below.map((text) => amountOf(text.trim())).map((amount) => amount?.known && amount.unit));
  const [unit] = units;
  return units.size === 1 && !!unit && (amountOf(first.trim())?.unit === unit || !/[\t;,|]/.test(first));
}

/** The delimiter that cuts the most lines alike and, next, into the most numbers. */
function guessDelimiter(papa: Papa, lines: string[], candidates: string[], wide: boolean): string {
  if (!wide && isOneColumn(lines)) return NONE;
  let best = { delimiter: NONE, score: 0, even: false };
  for (const delimiter of candidates) {
    const rows = lines.map((text) => split(papa, text, delimiter)).filter((cells) => Array.isArray(cells));
    const widths = rows.map((cells) => cells.length), cut = widths.filter((width) => width > 1);
    const width = commonest(cut), alike = rows.filter((cells) => cells.length === width);
    const cells = alike.flatMap((row) => row.slice(0, 100)).filter((cell) => cell !== "");
    const numbers = cells.filter(wide ? isNumeric : isAmount).length / cells.length || 0;
    // A title may hold a delimiter, and a column of names may hold spaces.
    const stray = widths.at(-1) === 1 && cut.length <= rows.length / 2;
    if (!cut.length || (!wide && (stray || (delimiter === " " && !numbers && alike.length < rows.length)))) continue;
    const even = alike.length === lines.length && width > 2;
    // Spaces may group thousands in a table whose header has none.
    if (delimiter === " " && best.even && widths[0] === 1) continue;
    const score = alike.length / lines.length + numbers - (delimiter === " " ? 0.01 : 0);
    if (score > best.score) best = { delimiter, score, even };
  }
  if (best.delimiter !== ",") return best.delimiter;
  return candidates.find((other) => leavesDecimals(papa, lines, other, wide)) ?? ",";
}

/** Whether another delimiter cuts all lines with commas alike, and leaves half or more a number such as 0,5. */
function leavesDecimals(papa: Papa, lines: string[], delimiter: string, wide: boolean): boolean {
  if (delimiter === "," || (delimiter === " " && !wide)) return false;
  // A remark or a title may have a comma too.
  const rows = lines.filter((text) => /,\S/.test(text)).map((text) => split(papa, text, delimiter));
  const fewest = delimiter === " " ? 3 : 2;
  if (!rows.every((cells) => Array.isArray(cells) && cells.length >= fewest && cells.length === rows[0].length)) {
    return false;
  }
  const decimals = (rows as string[][]).filter((cells) => cells.some((cell) => cell.includes(",") && isNumeric(cell)));
  const isCut = (text: string): boolean => text.includes(delimiter);
  return decimals.length > 0 && 2 * decimals.length >= rows.length && (delimiter !== " " || lines.every(isCut));
}

/** Whether commas may cut cells though they mark decimals too: they do so in quotes, or stand between words. */
function cutsAtCommas(lines: string[]): boolean {
  return lines.some((text) => /"[^",;\t]*,\d+[^",;\t]*"/.test(text)) ||
    (/\p{L},\S|,\p{L}/u.test(lines[0] ?? "") && lines.every((text) => text.includes(",")));
}

function givenDelimiter(source: Source): string | undefined {
  const given = source.options.delimiter;
  if (given === undefined) return undefined;
  const delimiter = { none: NONE, "\\t": "\t" }[given] ?? Object.keys(NAMES).find((key) => NAMES[key] === given) ??
    given;
  if (delimiter.length === 1 && !'"\r\n'.includes(delimiter)) return delimiter;
  throw source.error(`delimiter must be one character, tab, space or none; found ${describe(given)}`);
}

export async function readDelimited(source: Source, options: GridOptions): Promise<Grid> {
  const { wide = false, rewrite, uncommented } = options;
  const papa: Papa = (await import("papaparse")).default, { skip = 0, comment, decimal } = source.options;
  const marks = comment === "none" ? "" : comment ?? (uncommented ? "" : "#%"), sample: string[] = [];
  // "#," opens a header, and "#N/A" is a spreadsheet's missing value.
  const isComment = (text: string): boolean => {
    const start = text.charCodeAt(0) > 32 ? text : text.trimStart();
    return marks.includes(start[0]) && (comment !== undefined || !/^#([,;]|N\/A|[A-Z/0]+[!?])/.test(start));
  };
  const mostQuoted = MAX_QUOTED_LINES[options.longCells ? "long" : "usual"];
  // The lines so far of a quoted cell that goes on. They join the sample as one, or their words would pass for cells.
  let quoted: string[] | undefined;
  let maxRows = 0, sampled = 0, declared: string | undefined, first = skip;
  for (const lines of source.lines()) {
    for (let k = 0; k < lines.length && sample.length < SAMPLE && (sampled < 1e6 || sample.length < 4); k++) {
      const text = lines[k], sep = sample.length ? null : /^"?sep=(.)"?[,;\s]*$/i.exec(text);
      if (quoted) {
        if (quoted.length < mostQuoted) quoted.push(text);
        if (!hasLoneQuote(text)) continue;
        sample.push([sample.pop(), ...quoted].join(" "));
        sampled += sample.at(-1)!.length;
        quoted = undefined;
        continue;
      }
      if (maxRows + k < skip || /^[\s,;]*$/.test(text) || isComment(text)) continue;
      if (sep) [declared, first] = [sep[1], maxRows + k + 1];
      else sample.push(rewrite?.(text) ?? text), sampled += text.length;
      if (/(^|[\t;,|] ?)"/.test(text) && hasLoneQuote(text)) quoted = [];
      if (text.length > 40 * LIMITS.columns) throw source.error("the line is too long for a row", maxRows + k + 1);
    }
    maxRows += lines.length;
  }
  // Where a quote never closes, those lines are rows after all.
  sample.push(...quoted?.slice(0, SAMPLE).filter((text) => text.trim()) ?? []);
  const candidates = Object.keys(NAMES).filter((mark) => mark !== decimal || cutsAtCommas(sample));
  const delimiter = givenDelimiter(source) ?? declared ?? options.delimiter ??
    guessDelimiter(papa, wide ? sample : withoutVectors(sample), candidates, wide);
  if (delimiter !== NONE) source.notes.push(`${NAMES[delimiter] ?? describe(delimiter)}-separated`);
  const doubtful: Line[] = [];

  function* rows(): Generator<Line> {
    let line = 0, start = 0, open: string | undefined;
    doubtful.length = 0;
    for (const lines of source.lines()) {
      for (let text of lines) {
        if (++line <= first) continue;
        if (open !== undefined) {
          if (line - start > mostQuoted) throw source.error("a quote opens here and never closes", start);
          open += `\n${text}`;
          if (!text.includes('"')) continue;
          text = open;
        } else {
          start = line;
          if (text === "" || text === END_OF_FILE) continue;
          if (isComment(text)) {
            const cells = comment === undefined && doubtful.length < 100 && /^.[^\s#%]/.test(text) &&
              split(papa, rewrite?.(text) ?? text, delimiter);
            if (Array.isArray(cells)) doubtful.push({ line, cells });
            continue;
          }
          // A remark after the last number, as NumPy and networkx allow.
          if (marks.includes("#") && text.includes("# ") && !text.includes('"')) {
            text = text.replace(/(?<=\d)\s+# [^,;\t]*$/, "");
          }
          if (rewrite) text = rewrite(text);
        }
        let cells = split(papa, text, delimiter);
        open = cells === "open" ? text : undefined;
        if (cells === "open") continue;
        if (cells === "stray") {
          throw source.error('a quoted cell has text after its closing quote; write " as ""', start);
        }
        if (!wide && (text.includes("]") || text.includes("}"))) cells = rejoinVectors(cells, delimiter);
        if (cells.length > LIMITS.columns) {
          throw source.error(`it is over the limit of ${LIMITS.columns} columns`, start);
        }
        // pandas writes a missing value in a single column as "".
        const blank = isMissing(cells[0]) && text !== '""' && cells.every((cell) => cell === "");
        if (!blank && !(cells.length === 1 && /^[,;]+$/.test(cells[0]))) yield { line: start, cells };
      }
    }
    if (open !== undefined) throw source.error("a quote opens here and never closes", start);
  }
  return { delimiter, maxRows, doubtful, rows };
}
