import type { Nearby } from "./nearby.ts";
import type { Assignment } from "./assignment.ts";
import type { Random } from "./random.ts";
import type { Reach } from "./reach.ts";
import type { ConcaveRelaxation, SizeRange } from "./relaxation.ts";
import type { Representation } from "./representation.ts";
import type { Spread } from "./spread.ts";
import type { SwapFocus, SwapState } from "./swaps.ts";

/** Distinct element numbers, counted from 0. */
export type IndexSet = readonly number[];

/** What an objective is asked about: a set or a point. */
export type Query = IndexSet | Float64Array;

/** A value with its standard error, as a mean of replications has one. */
export interface Measurement {
  /** The value. */
  readonly value: number;
  /** Its standard error. */
  readonly stderr?: number;
  /** From a function that has `worstOf`: the value of each part. */
  readonly parts?: readonly number[];
}

/** The functions that one is the worst of. */
export interface WorstOf {
  /** They have its domain and dimension. */
  readonly parts: readonly Objective[];
  /** True where they are costs, so that the worst is the greatest. */
  readonly minimize?: boolean;
  /** Their weighted sum, where that allows tighter bounds than their values and gains do. */
  mixed?(weights: readonly number[]): SetFunction;
}

/** What is known for certain about a function. A field is left out where it is not known either way. */
export interface Shape {
  /** Whether more is never worse. */
  readonly monotone?: boolean;
  /** Whether returns diminish. For points: whether no slope rises when any coordinate does. */
  readonly submodular?: boolean;
  /** For points: whether the function lies under its tangents. */
  readonly concave?: boolean;
}

/** What set functions and continuous functions have in common. */
export interface Oracle<Q extends Query> {
  /** The number of elements or coordinates. */
  readonly dimension: number;
  /** The objective's value, now or later. */
  value(query: Q): number | PromiseLike<number>;
  /** Like `value`, with the standard error where there is one. A run calls this in place of `value`. */
  measure?(query: Q): number | Measurement | PromiseLike<number | Measurement>;
  /** True when asking twice may give two answers. The noise must have mean 0. */
  readonly noisy?: boolean;
  /** True when it must never be asked about anything that breaks the constraint. The bound may then be absent. */
  readonly feasibleOnly?: boolean;
  /** How many promises from `value` may be pending at once. The default is 1. */
  readonly concurrency?: number;
  /** With "skip", a query that fails or gives no finite number is noted and avoided. The default, "stop", ends the run. */
  readonly onFailure?: "stop" | "skip";
  /** True when `value` neither changes nor keeps its argument, which saves a copy per query. */
  readonly borrows?: boolean;
  /** What follows from the function's formula and data. A bound relies on it without listing it as an assumption. */
  readonly shape?: Shape;
  /** For the worst of several functions. Its `measure` must give their values as `parts`. */
  readonly worstOf?: WorstOf;
}

/** A function of sets. Only `domain`, `dimension` and `value` are required. */
export interface SetFunction extends Oracle<IndexSet> {
  /** Marks a function of sets. */
  readonly domain: "set";
  /** Starts at the empty set and gives gains faster than `value` could. */
  incremental?(): GainState;
  /** Scores all swaps at a set at once, which allows tabu search. Undefined where that would take too much memory. */
  swaps?(set: IndexSet): SwapState | undefined;
  /** In place of `swaps`, where those need long preparation. It yields the steps that it takes, as it goes. */
  focusSwaps?(set: IndexSet, random: Random): Generator<number, SwapFocus, unknown>;
  /** For a function that is a constant less a total or a worst distance: that distance, or Infinity for the empty set. */
  distance?(set: IndexSet): number;
  /** For a function that compares rows: which member stands for each. */
  represent?(set: IndexSet): Representation;
  /** With `quick`, a few rows of a large table may get a member that is only nearly the nearest. */
  represent?(set: IndexSet, quick: boolean): Representation;
  /** For a function under which copies count once: the set, less the copies that add nothing to its value. */
  withoutCopies?(set: IndexSet): IndexSet;
  /** Doubts about the input that the function was made from. Results repeat them. */
  readonly warnings?: readonly string[];
  /** The function as a weighted cover, which allows much tighter bounds. */
  coverage?(): Coverage;
  /** Fresh concave relaxations for sets of these sizes, the most promising first. Making them should cost little. */
  relaxations?(sizes: SizeRange): ConcaveRelaxation[];
  /** The function as facility location, which allows much tighter bounds. */
  assignment?(): Assignment;
  /** For the worst distance to a chosen site: the distances, and the set function of any cover made from them. */
  readonly reach?: Reach & { cover(coverage: Coverage): SetFunction };
  /** For a function of the distances between the chosen elements: those distances. */
  readonly spread?: Spread;
  /** The multilinear extension in closed form. */
  readonly extension?: ContinuousFunction;
  /** False when adding an element may lower the value. The default is true. */
  readonly monotone?: boolean;
  /** True when somebody waits for the answer, as for a search. A run with no limit or `gap` then spends far less. */
  readonly interactive?: boolean;
  /** A row of finite numbers for each element, such as its coordinates. It steers the search; no bound rests on it. */
  readonly features?: readonly ArrayLike<number>[];
  /** A value that no set exceeds. */
  readonly ceiling?: number;
  /** Called before a search for sets of about this size. Throws a `MemoryError` if they would not fit. */
  reserve?(size: number): void;
  /** For a large table: the function of what is added to `held`, as lists of near rows show it. */
  nearby?(held: IndexSet): Nearby;
  /** A much cheaper function with incremental gains that ranks sets of this size about alike, if there is one. */
  sketch?(size: number, random: Random): SetFunction | undefined;
  /**
   * For a function that is a fixed sample of a true one: the set's true value from fresh samples, and what a bound on
   * the sample's optimum says about the true optimum.
   */
  assess?(set: IndexSet, sampleBound: number | null): Assessment;
  /** For such a sample: how to make it larger, which a run does until its `gap` is proven of the true function. */
  readonly sampling?: Sampling;
}

/** The steps of solving on ever larger samples. Each yields every few milliseconds, so that it can be stopped. */
export interface Sampling {
  /** The same function on twice the samples, with its own `sampling`. Undefined where they would be too many. */
  doubled(): Generator<void, SetFunction | undefined>;
  /** Like `assess`, but its two bounds together fail with only `riskShare` of the chance that `confidence` leaves. */
  certify(set: IndexSet, sampleBound: number | null, riskShare: number): Generator<void, Certificate>;
}

/** An assessment that also bounds the answer's own value. */
export interface Certificate extends Assessment {
  /** The answer is worth at least this. */
  readonly lowerBound: number;
}

/** What fresh samples say about an answer. */
export interface Assessment {
  /** An unbiased estimate of its value. */
  readonly value: number;
  /** The standard error of `value`. */
  readonly standardError: number;
  /** A bound on the optimum, or null. */
  readonly upperBound: number | null;
  /** The chance that the bound holds. */
  readonly confidence?: number;
}

/** A function on the box from `lower` to `upper`. Only `domain`, `dimension` and `value` are required. */
export interface ContinuousFunction extends Oracle<Float64Array> {
  /** Marks a function of points. */
  readonly domain: "continuous";
  /** The least of each coordinate that may be asked about or chosen. Equal to `upper`, it fixes one. The default is 0. */
  readonly lower?: number | ArrayLike<number>;
  /** The far corner of the domain: one number, or one per coordinate. The default is 1. */
  readonly upper?: number | ArrayLike<number>;
  /** Whole units only: queries and answers are multiples of this. One number, or one per coordinate. */
  readonly step?: number | ArrayLike<number>;
  /** True when nobody chose `upper`, so that a run warns if it holds the answer back. */
  readonly upperIsDefault?: boolean;
  /** False when raising a coordinate may lower the value. */
  readonly monotone?: boolean;
  /** True when the function lies above its chords on every line. A run tests that, and proves a much tighter bound. */
  readonly concave?: boolean;
  /** Doubts about the input that the function was made from. Results repeat them. */
  readonly warnings?: readonly string[];
  /** Writes the gradient at `x` to `out`, and leaves `x` as it is. */
  gradient?(x: Float64Array, out: Float64Array): void;
  /**
   * Answers that earlier runs paid for, which feed the search at no cost. `run` names the run that is about to begin;
   * a run that is resumed must be given the same answers as the first time.
   */
  earlierAnswers?(run: string): readonly EarlierAnswer[];
}

/** A point that was asked about before this run. */
export interface EarlierAnswer {
  /** The point. */
  readonly x: Float64Array;
  /** Its value, or one sample of it. */
  readonly value: number;
}

/** A function to maximize. */
export type Objective = SetFunction | ContinuousFunction;

/** An objective whose `value` answers at once. */
export type Immediate<F extends Objective> = {
  /** The objective's value. */
  value(query: F extends SetFunction ? IndexSet : Float64Array): number;
} & Omit<F, "value">;

/** A set under construction, with the gain of each further element. */
export interface GainState {
  /** f(S ∪ {element}) − f(S), for an element outside the set. */
  gain(element: number): number;
  /** Puts in an element that is outside the set. */
  add(element: number): void;
  /** Takes out an element of the set. Without it, the state is built anew. */
  remove?(element: number): void;
  /** Roughly how many arithmetic steps a gain takes. The default solver sizes its effort by it. */
  readonly cost?: number;
  /** The same for `add` and `remove`. The default is `cost`. */
  readonly changeCost?: number;
  /** Cheap upper bounds on gains, which spare most exact ones. */
  readonly screen?: {
    /** Roughly how many arithmetic steps a bound takes. */
    readonly cost: number;
    /** Writes to `out[k]` a number no less than the gain of `elements[k]`. */
    bounds(elements: IndexSet, out: Float64Array): void;
  };
}

/** f(S) = `offset` + the total weight of the items that some element of S covers. */
export interface Coverage {
  /** Element i covers the items from `starts[i]` up to `starts[i + 1]`. */
  readonly starts: Int32Array;
  /** Item numbers; an element lists an item at most once. */
  readonly items: Int32Array;
  /** The non-negative weight of each item. */
  readonly weights: Float64Array;
  /** The value of the empty set. */
  readonly offset: number;
}
