import type { GraphState } from "./graph_state.ts";
import { Heap } from "../greedy/heap.ts";
import type { Moves } from "./moves.ts";

/** A move must gain this share of the shortfall, and a pass over the candidates that share, to be worth another. */
const LEAST_GAIN = { move: 1e-10, pass: 1e-4 };
/** The members that are missed least are ranked anew once this share of the members has changed. */
const STALE_SHARE = 1 / 32;
/** The constraint may refuse those, so a candidate tries this many in turn, and then ever fewer of the rest. */
const SPARE_MEMBERS = 32;
const WORK_TO_RANK = 100;

/** Adds what fits by lazy greedy, on gain for cost where there are costs. */
export function* fill(state: GraphState, moves: Moves, pool: number[], costs?: Float64Array): Generator<number> {
  const keys = new Float64Array(state.losses.length);
  const keyOf = (element: number): number => state.gain(element) / (costs ? costs[element] || Number.MIN_VALUE : 1);
  const fitting = pool.filter((element) => moves.canAdd(element));
  for (const element of fitting) {
    keys[element] = keyOf(element);
    yield state.work(element);
  }
  const heap = new Heap(Int32Array.from(fitting), keys);
  while (heap.size) {
    const element = heap.pop();
    if (!moves.canAdd(element)) continue;
    const known = keys[element];
    keys[element] = keyOf(element);
    if (keys[element] < known) heap.push(element);
    else {
      moves.add(element);
      state.add(element);
    }
    yield state.work(element);
  }
}

/**
 * Gives each candidate in turn its best swap, until a pass gains little beside the `shortfall`. In the first passes a
 * swap may lose up to that pass's entry in `slacks`, which leads out of shallow optima.
 */
export function* descend(
  state: GraphState,
  moves: Moves,
  pool: number[],
  { shortfall, slacks }: { readonly shortfall: number; readonly slacks: readonly number[] },
): Generator<number> {
  const { losses, relieved, relief } = state;
  /** The members, the least missed last, and their losses when they were ranked. */
  let spare: number[] = [];
  const rankedAt = new Float64Array(losses.length);
  let changes = Infinity;

  function bestToLeave(element: number, slack: number): number {
    let least = state.gain(element) + slack;
    let leaving = -1;
    function consider(member: number): void {
      const loss = losses[member] - relief[member];
      if (!(loss < least && moves.members.has(member) && moves.canSwap(member, element))) return;
      least = loss;
      leaving = member;
    }
    relieved.forEach(consider);
    for (let rank = 1; rank <= spare.length; rank += 1 + element % Math.ceil(rank / SPARE_MEMBERS)) {
      const member = spare[spare.length - rank];
      if (rankedAt[member] >= least) break;
      consider(member);
    }
    return leaving;
  }

  let before = -Infinity;
  for (let pass = 0; pass <= slacks.length || state.value - before > LEAST_GAIN.pass * shortfall; pass++) {
    const slack = slacks[pass] ?? -LEAST_GAIN.move * shortfall;
    before = state.value;
    for (const element of pool) {
      if (!moves.isFree(element)) continue;
      if (changes > STALE_SHARE * moves.members.size) {
        spare = [...moves.members].sort((a, b) => losses[b] - losses[a]);
        for (const member of spare) rankedAt[member] = losses[member];
        changes = 0;
        yield WORK_TO_RANK * spare.length;
      }
      const leaving = bestToLeave(element, slack);
      yield state.work(element);
      if (leaving < 0) continue;
      moves.remove(leaving);
      moves.add(element);
      state.add(element);
      state.remove(leaving);
      changes++;
      const isStale = (member: number): boolean => !moves.members.has(member) || losses[member] > rankedAt[member];
      while (spare.length > SPARE_MEMBERS && isStale(spare.at(-1)!)) spare.pop();
    }
  }
}
