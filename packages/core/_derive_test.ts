import assert from "node:assert/strict";
import { derive, type Fates, SAME_FUNCTION } from "./_derive.ts";
import type { ContinuousFunction, IndexSet, Objective, Query, SetFunction } from "./objective.ts";

const SAME = { ...SAME_FUNCTION, measure: "keep" } as const;

class Counter implements SetFunction {
  readonly dimension = 3;
  readonly #unit = 2;
  #calls = 0;
  #closed = false;

  get domain(): "set" {
    return "set";
  }
  get ceiling(): number {
    return this.#unit * this.dimension;
  }
  get warnings(): string[] {
    return ["a doubt"];
  }
  get calls(): number {
    return this.#calls;
  }
  get closed(): boolean {
    return this.#closed;
  }
  value(set: IndexSet): number {
    this.#calls++;
    return this.#unit * set.length;
  }
  distance(set: IndexSet): number {
    return this.ceiling - this.#unit * set.length;
  }
  [Symbol.dispose](): void {
    this.#closed = true;
  }
}

Deno.test("derive keeps the methods, getters and further members of a class", () => {
  const counter = new Counter();
  const once = derive(counter, { ...SAME, value: (set) => counter.value(set) });
  const twice = derive(once, { ...SAME, value: (set) => once.value(set) }) as unknown as Counter;
  const copy = { ...twice } as SetFunction;
  assert.deepEqual([copy.domain, copy.ceiling, copy.distance!([0]), copy.value([0, 1])], ["set", 6, 4, 4]);
  assert.equal(twice.calls, 1);
  twice[Symbol.dispose]();
  assert.ok(counter.closed);
});

Deno.test("what derive drops is absent, and warnings stay", () => {
  const derived = derive(new Counter(), {
    ...SAME,
    value: () => 0,
    claims: { shape: "keep", monotone: false, ceiling: undefined },
    figures: "drop",
  });
  assert.deepEqual(Object.keys(derived).sort(), ["dimension", "domain", "monotone", "value", "warnings"]);
  assert.ok(!("distance" in derived) && !("ceiling" in derived));
  assert.deepEqual([derived.monotone, derived.warnings], [false, ["a doubt"]]);
});

Deno.test("derive replaces single members of a function of points", () => {
  const given: ContinuousFunction = { domain: "continuous", dimension: 1, lower: 1, step: 2, value: ([x]) => x };
  const derived = derive(given, {
    ...SAME,
    value: ([x]) => x + 1,
    box: { lower: "drop", upper: [4], step: "keep", upperIsDefault: "keep" },
    gradient: (_, out) => out.fill(1),
  });
  const slopes = new Float64Array(1);
  derived.gradient!(Float64Array.of(0), slopes);
  const value: number = derived.value(Float64Array.of(2));
  assert.deepEqual([derived.lower, derived.upper, derived.step, slopes[0], value], [undefined, [4], 2, 1, 3]);
});

/** The compiler runs this test. */
function _silenceDoesNotCompile(f: SetFunction, either: Objective): unknown[] {
  const { exact: _exact, ...withoutExact } = SAME;
  const { box: _box, ...withoutBox } = SAME;
  const value = (query: Query): number => query.length;
  return [
    derive(f, { ...withoutBox, value }),
    derive(either, { ...SAME, value }).dimension,
    // @ts-expect-error A group is missing.
    derive(f, { ...withoutExact, value }),
    // @ts-expect-error A wrapper for both domains must speak of the groups of both.
    derive(either, { ...withoutBox, value }),
    // @ts-expect-error A table leaves a member out.
    derive(f, { ...SAME, value, figures: { distance: "keep" } }),
    // @ts-expect-error A replacement has the wrong type.
    derive(f, { ...SAME, value, figures: { distance: 3, represent: "keep", withoutCopies: "keep" } }),
    // @ts-expect-error A new capability of sets is not in the list.
    SAME satisfies Fates<SetFunction & { novel?(): void }>,
    // @ts-expect-error Nor is one of points, whatever a wrapper says of it.
    { ...SAME, novel: "keep" } satisfies Fates<ContinuousFunction & { novel?: number }>,
  ];
}
