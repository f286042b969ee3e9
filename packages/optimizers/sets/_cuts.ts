import type { IndexSet, Search } from "@submax/core";
import { support } from "@submax/core/internal";
import type { Certificate, Cut } from "../_certificate.ts";
import { vertexOf } from "../_domain.ts";
import type { SetContext } from "./_context.ts";
import type { Cursor } from "./_cursor.ts";

/** f(O) ≤ f(S ∪ O) ≤ f(S) + the sum over O of the gains at S, for a monotone submodular f. Stale gains only err upward. */
export function cutAt(cursor: Cursor, candidates: IndexSet): Cut {
  const slopes = new Float64Array(cursor.bounds.length);
  for (const element of candidates) slopes[element] = Math.max(0, cursor.bounds[element]);
  for (const element of cursor.set) slopes[element] = 0;
  return { constant: cursor.value, slopes };
}

/** Adds the cut at `set`, refreshing only the gains that its maximum rests on. */
export function* sharpenCut(
  context: SetContext,
  certificate: Certificate,
  set: IndexSet,
  maxWork: number,
): Search<IndexSet> {
  const { family, source, width } = context, cursor = source.cursor();
  yield* cursor.moveTo(set);
  const cut = cutAt(cursor, family.candidates), { slopes } = cut;
  if (!slopes.every(Number.isFinite)) return;
  for (let size = width; context.left() >= 1 && source.work < maxWork; size *= 1.5) {
    const stale = (i: number): boolean => slopes[i] > 0 && !cursor.isScreened(i);
    const binding = support(vertexOf(certificate.polytopes[0], slopes)).filter(stale);
    if (!binding.length) break;
    // Later rounds also take the next in line, which keeps the rounds few and the batches full.
    const next = binding.length < size ? family.candidates.filter(stale).sort((a, b) => slopes[b] - slopes[a]) : [];
    const wanted = Math.ceil(Math.max(size, binding.length) / width) * width;
    const batch = [...new Set([...binding, ...next.slice(0, wanted)])].slice(0, Math.min(wanted, context.left()));
    source.work += 30 * slopes.length;
    yield* cursor.screen?.(batch) ?? cursor.measure(batch);
    for (const element of batch) slopes[element] = Math.max(0, cursor.bounds[element]);
  }
  certificate.add(cut);
}
