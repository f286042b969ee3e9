import type { Line } from "./_grid.ts";
import type { Source } from "./_source.ts";

/** The words of each line, except the first `skip` lines and those that match `ignored`. */
export function* wordsOf(source: Source, ignored: RegExp, skip: number = 0): Generator<Line> {
  let line = 0;
  for (const lines of source.lines()) {
    for (const text of lines) {
      if (++line > skip && !ignored.test(text)) yield { line, cells: text.trim().split(/\s+/) };
    }
  }
}
