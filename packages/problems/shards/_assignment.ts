import type { RowAssignment } from "@submax/oracles";
import type { Plan } from "./_plan.ts";
import type { Valued } from "./_shard_jobs.ts";

/** Who stands for whom in all shards. `chosen` has the rows in the order that the jobs got, and `selected` in the answer's. */
export function joinedAssignment(
  { shards, rows }: Plan,
  valued: readonly Valued[],
  chosen: readonly number[],
  selected: readonly number[],
): RowAssignment {
  const representative = new Int32Array(rows);
  const distance = new Float64Array(rows);
  const weights = valued[0].weights && new Float64Array(rows);
  for (const [s, { first }] of shards.entries()) {
    representative.set(valued[s].places!.map((place) => chosen[place] ?? -1), first);
    distance.set(valued[s].distance!, first);
    weights?.set(valued[s].weights!, first);
  }
  for (const row of selected) {
    representative[row] = row;
    distance[row] = 0;
  }
  const placeOf = new Map(selected.map((row, place) => [row, place]));
  const counts = selected.map(() => 0);
  const totals = selected.map(() => 0);
  for (const [row, member] of representative.entries()) {
    if (member < 0) continue;
    counts[placeOf.get(member)!]++;
    totals[placeOf.get(member)!] += weights?.[row] ?? 1;
  }
  return { representative, distance, square: true, counts, ...weights && { weights, totals } };
}
