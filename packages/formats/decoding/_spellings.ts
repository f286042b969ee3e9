import { describe } from "@submax/core/internal";
import type { Source } from "./_source.ts";

/** Warns of groups or categories that differ only in case or spaces, which are most likely meant as one. */
export function checkSpellings(source: Source, cells: readonly (string | null)[], where: string = ""): void {
  const spellings = new Map<string, string>();
  const twins: string[] = [];
  for (const cell of new Set(cells)) {
    if (cell === null) continue;
    const key = cell.normalize("NFKC").toLowerCase().replace(/[\s\u200b]/g, "");
    if (spellings.has(key)) twins.push(`${describe(spellings.get(key))} and ${describe(cell)}`);
    else spellings.set(key, cell);
  }
  if (!twins.length) return;
  const more = twins.length > 1 ? ` (and ${twins.length - 1} more such)` : "";
  source.warn(`${twins[0]}${more}${where && ` in ${where}`} differ only in case or spaces, but count as different`);
}
