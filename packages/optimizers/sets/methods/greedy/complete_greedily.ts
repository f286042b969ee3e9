import type { IndexSet, Search } from "@submax/core";
import { forgivenRow, indicator, rowValue } from "@submax/core/internal";
import type { SetContext } from "../../context.ts";
import type { Cursor } from "../../gains/cursor.ts";
import { type GreedyOptions, growGreedily } from "./grow_greedily.ts";

const ONE_PICK = { target: -Infinity, slots: 1 };

/** The elements that would meet every unmet row at once or, without any, those that bring one closer. */
function helpfulElements({ family, effort }: SetContext, set: IndexSet, banned: IndexSet): number[] {
  const x = indicator(set, family.dimension);
  const helps = new Uint8Array(family.dimension);
  const rowsMet = new Int32Array(family.dimension);
  let unmet = 0;
  for (const row of family.rows.map(forgivenRow)) {
    const slack = row.limit - rowValue(row, x);
    effort.countWork(4 * row.indices.length);
    if (slack >= 0) continue;
    unmet++;
    for (let k = 0; k < row.indices.length; k++) {
      if (row.weights[k] < 0) helps[row.indices[k]] = 1;
      if (row.weights[k] <= slack) rowsMet[row.indices[k]]++;
    }
  }
  for (const element of [...set, ...banned]) helps[element] = 0;
  const tracker = family.tracker(set);
  const helpful = family.candidates.filter((i) => helps[i] && tracker.canAdd(i));
  const sufficient = helpful.filter((i) => rowsMet[i] === unmet);
  return sufficient.length ? sufficient : helpful;
}

/** Grows a set greedily: first toward the rows that ask for a minimum, at a loss if need be, then while it gains. */
export function* completeGreedily(context: SetContext, cursor: Cursor, options: GreedyOptions): Search<IndexSet> {
  const { family } = context;
  while (!family.closed && !family.contains(cursor.set)) {
    const size = cursor.set.length;
    const pool = helpfulElements(context, cursor.set, options.banned ?? []);
    yield* growGreedily(context, cursor, { ...options, pool, goal: ONE_PICK, takesLosses: true });
    if (cursor.set.length === size) return;
  }
  yield* growGreedily(context, cursor, options);
}
