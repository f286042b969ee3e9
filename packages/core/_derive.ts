import type { ContinuousFunction, IndexSet, Objective, SetFunction } from "./objective.ts";

/** No wrapper has a say in these. */
const ALWAYS_KEPT = ["domain", "dimension", "warnings"] as const;

type Capability<F> = Exclude<F extends unknown ? keyof F : never, typeof ALWAYS_KEPT[number] | "value">;

/** Each capability's group, or its own name. A new one joins a group only if it shares that group's fate everywhere. */
const GROUPS = {
  borrows: "borrows",
  // A run calls it in place of `value`, so keeping it passes the wrapper's own `value` by.
  measure: "measure",
  // How `value` may be called.
  noisy: "asking",
  feasibleOnly: "asking",
  concurrency: "asking",
  onFailure: "asking",
  // What bounds take as true of the values.
  shape: "claims",
  monotone: "claims",
  concave: "claims",
  ceiling: "claims",
  // What only sizes or steers a run.
  interactive: "hints",
  reserve: "hints",
  features: "hints",
  // Ways to a set function's values that pass `value` by.
  incremental: "exact",
  swaps: "exact",
  focusSwaps: "exact",
  sketch: "exact",
  nearby: "exact",
  coverage: "exact",
  relaxations: "exact",
  assignment: "exact",
  extension: "exact",
  reach: "exact",
  spread: "exact",
  // What is reported of an answer beside its value.
  distance: "figures",
  represent: "figures",
  withoutCopies: "figures",
  // The true function that this one is a sample of.
  assess: "sample",
  sampling: "sample",
  // The points that may be asked about.
  lower: "box",
  upper: "box",
  step: "box",
  upperIsDefault: "box",
  gradient: "gradient",
  earlierAnswers: "earlierAnswers",
  // It counts on `measure` to give the value of each part.
  worstOf: "worstOf",
} as const satisfies Record<Capability<Objective>, string>;

type Listed = keyof typeof GROUPS;
type GroupOf<K> = K extends Listed ? typeof GROUPS[K] : never;
type Member<F, K> = F extends unknown ? K extends keyof F ? F[K] : never : never;
type Fate<Replacement> = "keep" | "drop" | Replacement;
type Table<F, G> = { readonly [K in Capability<F> & Listed as GroupOf<K> extends G ? K : never]: Fate<Member<F, K>> };

/** What becomes of each group: one word for all of it, or a table of all its members. No unlisted one gets by. */
export type Fates<F> =
  & { readonly [G in GroupOf<Capability<F>>]: Fate<G extends Listed ? Member<F, G> : Table<F, G>> }
  & { readonly [K in Exclude<Capability<F>, Listed>]: never };

type Kind<F> = F extends SetFunction ? SetFunction : ContinuousFunction;
type Value<F, Answer> = { value(query: F extends SetFunction ? IndexSet : Float64Array): Answer };
type Members = Record<PropertyKey, unknown>;

/** The fates of a wrapper that gives the same value for the same query, so that all that was true stays true. `measure` is left to the wrapper, which knows whether its `value` must hear of each query. */
export const SAME_FUNCTION = {
  borrows: "keep",
  asking: "keep",
  claims: "keep",
  hints: "keep",
  exact: "keep",
  figures: "keep",
  sample: "keep",
  box: "keep",
  gradient: "keep",
  earlierAnswers: "keep",
  worstOf: "keep",
} as const satisfies Omit<Fates<Objective>, "measure">;

/** The table of `exact` for a wrapper with other values, on which it then puts the few ways that it can offer. */
export const NO_SHORTCUTS = {
  incremental: "drop",
  swaps: "drop",
  focusSwaps: "drop",
  sketch: "drop",
  nearby: "drop",
  coverage: "drop",
  relaxations: "drop",
  assignment: "drop",
  extension: "drop",
  reach: "drop",
  spread: "drop",
} as const;

function bound(source: Members, name: PropertyKey): unknown {
  const member = source[name];
  return typeof member === "function" ? member.bind(source) : member;
}

/** Members that are no capability, such as an evaluator's `close` and `replayed`, stay those of the source. */
function forwardOthers(source: Members, derived: Members): void {
  for (let owner = source; owner && owner !== Object.prototype; owner = Object.getPrototypeOf(owner)) {
    for (const name of Reflect.ownKeys(owner)) {
      if (name in GROUPS || name in derived) continue;
      Object.defineProperty(derived, name, {
        get: () => bound(source, name),
        set: (member) => Reflect.set(source, name, member),
        enumerable: Object.prototype.propertyIsEnumerable.call(owner, name),
        configurable: true,
      });
    }
  }
}

/**
 * Wraps an objective. Each capability is kept, dropped, or replaced by what is given for it, where `undefined` drops.
 * Kept methods are called on the original, which may be an instance of a class. What is dropped is absent.
 */
export function derive<F extends Objective, Answer extends number | PromiseLike<number>>(
  objective: F,
  fates: Value<F, Answer> & Fates<Kind<F>>,
): Value<F, Answer> & Kind<F> {
  const source = objective as unknown as Members;
  const derived: Members = { value: fates.value };
  for (const name of ALWAYS_KEPT) derived[name] = source[name];
  for (const [name, group] of Object.entries(GROUPS)) {
    const ofGroup = (fates as Members)[group];
    const fate = name !== group && typeof ofGroup === "object" ? (ofGroup as Members)[name] : ofGroup;
    const member = fate === "keep" ? bound(source, name) : fate;
    if (member !== undefined && member !== "drop") derived[name] = member;
  }
  forwardOthers(source, derived);
  return derived as unknown as Value<F, Answer> & Kind<F>;
}
