import type {
  Assessment,
  Assignment,
  Certificate,
  ConcaveRelaxation,
  Coverage,
  GainState,
  Immediate,
  IndexSet,
  Neighbours,
  Sampling,
  SetFunction,
  SparseRow,
  SwapFocus,
  SwapState,
} from "@submax/core";
import { derive, sum, support } from "@submax/core/internal";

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
function scoredAssignment(assignment: Assignment, terms: Terms): Assignment {
  const { factor, scores } = terms;
  const { targets, sampling } = assignment;
  const scored = support(scores);
  const joined = (values: Float64Array, own: ArrayLike<number>): Float64Array => {
    const all = new Float64Array(values.length + own.length);
    for (let k = 0; k < values.length; k++) all[k] = factor * values[k];
    all.set(own, values.length);
    return all;
  };
  const zeros = new Float64Array(scored.length);
  return {
    targets: targets + scored.length,
    whole: assignment.whole && Number.isInteger(factor) && !scored.length,
    cost: assignment.cost,
    served(set): ReturnType<Assignment["served"]> {
      const { best, second } = assignment.served(set);
      const members = new Set(set);
      return { best: joined(best, scored.map((i) => members.has(i) ? scores[i] : 0)), second: joined(second, zeros) };
    },
    *neighbours(floors, entries): Generator<number, Neighbours | undefined> {
      const lists = yield* assignment.neighbours(floors.slice(0, targets).map((floor) => floor / factor), entries);
      if (!lists) return undefined;
      const count = lists.starts[targets];
      const starts = new Int32Array(floors.length + 1);
      starts.set(lists.starts);
      const listed: number[] = [];
      for (const [k, element] of scored.entries()) {
        if (scores[element] > floors[targets + k]) listed.push(element);
        starts[targets + k + 1] = count + listed.length;
      }
      const elements = new Int32Array(count + listed.length);
      elements.set(lists.elements.subarray(0, count));
      elements.set(listed, count);
      const worths = joined(lists.worths.subarray(0, count), listed.map((i) => scores[i]));
      const raised = joined(lists.floors, zeros).map((floor, j) => Math.max(floor, floors[j]));
      return { starts, elements, worths, floors: raised };
    },
    sampling: sampling && !scored.length
      ? { most: factor * sampling.most, toward: (some) => scoredAssignment(sampling.toward(some), terms) }
      : undefined,
  };
}

function scaledCoverage({ starts, items, weights, offset }: Coverage, factor: number): Coverage {
  return { starts, items, weights: weights.map((weight) => factor * weight), offset: factor * offset };
}

function scaledAssessment({ value, standardError, upperBound, confidence }: Assessment, factor: number): Assessment {
  return {
    value: factor * value,
    standardError: factor * standardError,
    upperBound: upperBound && factor * upperBound,
    ...confidence !== undefined && { confidence },
  };
}

function scaledSampling(sampling: Sampling, factor: number): Sampling {
  return {
    *doubled(): Generator<void, SetFunction | undefined> {
      const larger = yield* sampling.doubled();
      return larger && scaled(larger as Immediate<SetFunction>, factor);
    },
    *certify(set, bound, riskShare): Generator<void, Certificate> {
      const certificate = yield* sampling.certify(set, bound && bound / factor, riskShare);
      return { ...scaledAssessment(certificate, factor), lowerBound: factor * certificate.lowerBound };
    },
  };
}

/**
 * `factor` × `f` + the sum of any `scores` over the set. Neither may be negative. Without scores, `factor` must be
 * positive, and with them, `f` must not be a sample.
 */
export function scaled(f: Immediate<SetFunction>, factor: number, scores?: Float64Array): Immediate<SetFunction> {
  const terms = { factor, scores: scores ?? new Float64Array(f.dimension) };
  const { ceiling, sampling } = f;
  return derive(f, {
    value: (set) => sum(set.map((i) => terms.scores[i])) + factor * f.value(set),
    measure: "drop",
    borrows: "keep",
    worstOf: "drop",
    asking: "keep",
    claims: {
      shape: "keep",
      monotone: "keep",
      ceiling: ceiling === undefined ? "drop" : factor * ceiling + sum(terms.scores),
    },
    hints: "keep",
    exact: {
      incremental: f.incremental && (() => scoredGains(f.incremental!(), terms)),
      swaps: f.swaps && ((set) => scoredSwaps(f.swaps!(set), set, terms)),
      focusSwaps: f.focusSwaps && function* (set, random): Generator<number, SwapFocus> {
        const focus = yield* f.focusSwaps!(set, random);
        return { swaps: (from) => scoredSwaps(focus.swaps(from), from, terms), suits: (moved) => focus.suits(moved) };
      },
      // A sketch only ranks sets, which a factor does not change.
      sketch: scores ? "drop" : "keep",
      nearby: "drop",
      reach: "drop",
      spread: "drop",
      coverage: f.coverage && !scores ? () => scaledCoverage(f.coverage!(), factor) : "drop",
      relaxations: f.relaxations && ((sizes) => f.relaxations!(sizes).map((each) => scoredRelaxation(each, terms))),
      assignment: f.assignment && factor > 0 ? () => scoredAssignment(f.assignment!(), terms) : "drop",
      extension: "drop",
    },
    figures: { distance: "drop", represent: "keep", withoutCopies: "drop" },
    sample: {
      assess: f.assess && ((set, bound) => scaledAssessment(f.assess!(set, bound && bound / factor), factor)),
      sampling: sampling && scaledSampling(sampling, factor),
    },
  });
}
