// A journal is a line that describes its function, and then a line of JSON for each query.
import { describe } from "@submax/core/internal";
import type { Source } from "../decoding/_source.ts";
import type { RunRow, RunsOptions } from "./runs.ts";

type Entry = Record<string, unknown>;

export function isJournal(source: Source): boolean {
  return source.startsWith('{"format":"submax-journal"') ||
    (source.startsWith("\xef\xbb\xbf{") && source.head().startsWith('{"format":"submax-journal"'));
}

function parse(text: string): Entry | undefined {
  try {
    return JSON.parse(text) ?? undefined;
  } catch {
    return undefined;
  }
}

function checkHeader(source: Source, header: Entry, options: RunsOptions): void {
  if (header.version !== 1) throw source.error(`its format version is ${describe(header.version)}; update submax`);
  const field = (["domain", "dimension"] as const).find((name) => header[name] !== options[name]);
  if (!field) return;
  throw source.error(`this journal's ${field} is ${describe(header[field])}, not ${describe(options[field])}`);
}

function runOf(entry: Entry, place: string, { domain, dimension }: RunsOptions): RunRow | undefined {
  const { set, x, value, stderr, error } = entry;
  const outcome = typeof value === "number"
    ? { value, ...typeof stderr === "number" && { standardError: stderr } }
    : typeof error === "string" && { value: "failed" as const };
  if (!outcome) return undefined;
  if (domain !== "set") {
    return Array.isArray(x) && x.length === dimension && x.every(Number.isFinite)
      ? { x, ...outcome, place }
      : undefined;
  }
  const isSet = Array.isArray(set) && set.every((i) => Number.isInteger(i) && i >= 0 && i < dimension);
  return isSet ? { selected: set.toSorted((a, b) => a - b), ...outcome, place } : undefined;
}

export function journalRuns(source: Source, options: RunsOptions): RunRow[] {
  const lines = [...source.lines()].flat();
  const runs: RunRow[] = [];
  for (const [k, text] of lines.entries()) {
    const entry = parse(text);
    // A run that is killed may leave half a line at the end.
    if (!text.trim() || (!entry && k === lines.length - 1)) continue;
    if (entry && k === 0) {
      checkHeader(source, entry, options);
      continue;
    }
    const run = entry && runOf(entry, `${options.name ?? "input"}, line ${k + 1}`, options);
    if (!run) throw source.error("the journal is damaged here; remove this line to use the rest", k + 1);
    runs.push(run);
  }
  source.notes.push("a journal");
  if (runs.every(({ value }) => value !== "failed")) return runs;
  // A query that failed may have been answered in a later run.
  const answered = new Set(runs.filter(({ value }) => value !== "failed").map(({ selected, x }) => `${selected ?? x}`));
  return runs.filter(({ selected, x, value }) => value !== "failed" || !answered.has(`${selected ?? x}`));
}
