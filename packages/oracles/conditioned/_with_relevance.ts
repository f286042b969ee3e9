import type {
  Assignment,
  ConcaveRelaxation,
  GainState,
  Immediate,
  IndexSet,
  Neighbours,
  SetFunction,
  SparseRow,
  SwapFocus,
  SwapState,
} from "@submax/core";
import { range, sum } from "@submax/core/internal";

/** `factor` × a function + the sum of `scores` over the set. None of them is negative. */
interface Terms {
  readonly factor: number;
  readonly scores: Float64Array;
}

function scoredGains(state: GainState, { factor, scores }: Terms): GainState {
  const { screen } = state;
  return {
    cost: state.cost,
    get changeCost(): number | undefined {
      return state.changeCost;
    },
    gain: (i) => factor * state.gain(i) + scores[i],
    add: (i) => state.add(i),
    remove: state.remove && ((i) => state.remove!(i)),
    screen: screen && {
      cost: screen.cost,
      bounds(elements, out): void {
        screen.bounds(elements, out);
        elements.forEach((i, k) => out[k] = factor * out[k] + scores[i]);
      },
    },
  };
}

function scoredSwaps(state: SwapState | undefined, set: IndexSet, { factor, scores }: Terms): SwapState | undefined {
  if (!state) return undefined;
  const signed = scores.slice();
  const flips = new Float64Array(scores.length);
  const overlaps = new Float64Array(scores.length);
  let work = 0;
  const score = (): void => {
    for (let i = 0; i < flips.length; i++) flips[i] = factor * state.flips[i] + signed[i];
    work += flips.length;
  };
  for (const member of set) signed[member] = -scores[member];
  score();
  return {
    flips,
    get work(): number {
      return state.work + work;
    },
    overlaps(member): SparseRow {
      const { indices, values } = state.overlaps(member);
      for (let k = 0; k < indices.length; k++) overlaps[k] = factor * values[k];
      work += indices.length;
      return { indices, values: overlaps };
    },
    flip(element): void {
      state.flip(element);
      signed[element] = -signed[element];
      score();
    },
  };
}

function scoredRelaxation(relaxation: ConcaveRelaxation, { factor, scores }: Terms): ConcaveRelaxation {
  return {
    get work(): number {
      return relaxation.work;
    },
    tune: relaxation.tune?.bind(relaxation),
    tangent(x, slopes): number {
      const constant = relaxation.tangent(x, slopes);
      for (let i = 0; i < slopes.length; i++) slopes[i] = factor * slopes[i] + scores[i];
      return constant === Infinity ? Infinity : factor * constant;
    },
  };
}

/** A score is the worth of a further target, which only its own element serves. */
function scoredAssignment(assignment: Assignment, { factor, scores }: Terms): Assignment {
  const { targets } = assignment;
  const joined = (values: Float64Array, own: Float64Array): Float64Array => {
    const all = new Float64Array(values.length + own.length);
    for (let k = 0; k < values.length; k++) all[k] = factor * values[k];
    all.set(own, values.length);
    return all;
  };
  const zeros = new Float64Array(scores.length);
  return {
    targets: targets + scores.length,
    whole: false,
    cost: assignment.cost,
    served(set): ReturnType<Assignment["served"]> {
      const { best, second } = assignment.served(set);
      const own = zeros.slice();
      for (const member of set) own[member] = scores[member];
      return { best: joined(best, own), second: joined(second, zeros) };
    },
    *neighbours(floors, entries): Generator<number, Neighbours | undefined> {
      const lists = yield* assignment.neighbours(floors.slice(0, targets).map((floor) => floor / factor), entries);
      if (!lists) return undefined;
      const ownFloors = floors.slice(targets).map((floor) => Math.max(0, floor));
      const scored = range(scores.length).filter((i) => scores[i] > ownFloors[i]);
      const count = lists.starts[targets];
      const starts = new Int32Array(targets + scores.length + 1);
      starts.set(lists.starts);
      scores.forEach((score, i) => starts[targets + i + 1] = starts[targets + i] + Number(score > ownFloors[i]));
      const elements = new Int32Array(count + scored.length);
      elements.set(lists.elements.subarray(0, count));
      elements.set(scored, count);
      const worths = joined(lists.worths.subarray(0, count), Float64Array.from(scored, (i) => scores[i]));
      return { starts, elements, worths, floors: joined(lists.floors, ownFloors) };
    },
  };
}

/** (1 − `diversity`) × the set's relevance + `diversity` × `variety` / `unit`, for a monotone function with gains. */
export function withRelevance(
  variety: Immediate<SetFunction>,
  { relevance, diversity }: { readonly relevance: Float64Array; readonly diversity: number },
  unit: number = 1,
): Immediate<SetFunction> {
  const terms = { factor: diversity / unit, scores: relevance.map((score) => (1 - diversity) * score) };
  const { factor, scores } = terms;
  const { swaps, focusSwaps, relaxations, assignment, ceiling } = variety;
  return {
    domain: "set",
    dimension: variety.dimension,
    borrows: true,
    interactive: true,
    shape: variety.shape,
    reserve: variety.reserve,
    ceiling: ceiling === undefined ? undefined : factor * ceiling + sum(scores),
    value: (set: IndexSet) => factor * variety.value(set) + sum(set.map((i) => scores[i])),
    incremental: () => scoredGains(variety.incremental!(), terms),
    swaps: swaps && ((set) => scoredSwaps(swaps(set), set, terms)),
    focusSwaps: focusSwaps && function* (set, random): Generator<number, SwapFocus> {
      const focus = yield* focusSwaps(set, random);
      return { swaps: (from) => scoredSwaps(focus.swaps(from), from, terms), suits: (moved) => focus.suits(moved) };
    },
    relaxations: relaxations && ((sizes) => relaxations(sizes).map((each) => scoredRelaxation(each, terms))),
    assignment: assignment && factor > 0 ? () => scoredAssignment(assignment(), terms) : undefined,
  };
}
