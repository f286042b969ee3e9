import { InputError, type Objective, type Oracle, OracleError, type Query, Random } from "@submax/core";
import { checkNumber, describe, maxAbs, support, toVector } from "@submax/core/internal";

/**
 * Tests on random queries that a function is monotone (unless it says otherwise) and has diminishing returns.
 * Each trial makes four queries. A pass is evidence, not proof.
 *
 * @example
 * ```ts
 * import { checkSubmodular, setFunction } from "@submax/oracles";
 * import assert from "node:assert/strict";
 *
 * assert.equal((await checkSubmodular(setFunction(5, (set) => Math.sqrt(set.length)))).ok, true);
 * assert.match((await checkSubmodular(setFunction(5, (set) => set.length ** 2))).witness!, /not submodular/);
 * ```
 *
 * @param objective An exact function of sets or points.
 * @param options The number of trials (200 by default), the seed, and the relative error to forgive (1e-9).
 * @returns Whether it passed, and the queries that show a violation if not.
 */
export async function checkSubmodular(
  objective: Objective,
  options: { readonly trials?: number; readonly seed?: number; readonly tolerance?: number } = {},
): Promise<{ readonly ok: boolean; readonly witness?: string }> {
  if (objective.noisy) {
    throw new InputError("checkSubmodular needs an exact function: noise would look like a violation");
  }
  const trials = checkNumber("trials", options.trials ?? 200, "positive count"), random = new Random(options.seed ?? 0);
  const tolerance = checkNumber("tolerance", options.tolerance ?? 1e-9, "non-negative"),
    sets = objective.domain === "set";
  const upper = toVector("upper", sets ? 1 : objective.upper ?? 1, objective.dimension, "non-negative");
  const lower = toVector("lower", sets ? 0 : objective.lower ?? 0, objective.dimension, "non-negative");
  // Points count from the floors until they are asked about.
  const room = upper.map((side, i) => checkNumber(`upper[${i}] less lower[${i}]`, side - lower[i], "non-negative"));
  const asQuery = (x: Float64Array): Query => sets ? support(x) : x.map((at, i) => Math.min(upper[i], lower[i] + at));
  const level = (): number => sets ? 1 : random.uniform();

  for (let trial = 0; trial < trials; trial++) {
    // Sizes are spread on a log scale, because saturating functions hide their flaws on large sets.
    const density = objective.dimension ** -random.uniform(), kept = random.uniform(), i = random.integer(upper.length);
    const large = room.map((side) => random.uniform() < density ? side * level() : 0);
    large[i] = sets ? 0 : large[i] * random.uniform();
    const small = large.map((value) => random.uniform() < kept ? value * level() : 0);
    const step = (room[i] - large[i]) * level(), values: number[] = [];
    for (
      const x of [small, small.with(i, small[i] + step), large, large.with(i, large[i] + step)]
    ) {
      const value = await (objective as Oracle<Query>).value(asQuery(x));
      if (!Number.isFinite(value)) {
        throw new OracleError(`The objective returned ${describe(value)} at ${describe(asQuery(x))}`);
      }
      values.push(value);
    }
    const early = values[1] - values[0], late = values[3] - values[2], slack = tolerance * maxAbs(values);
    const move = sets ? `adding ${i}` : `raising coordinate ${i} by ${step}`;
    const atLarge = `${move} gains ${late} at ${describe(asQuery(large))}`;
    if (late > early + slack) {
      return { ok: false, witness: `not submodular: ${atLarge}, but only ${early} at ${describe(asQuery(small))}` };
    }
    if (late < -slack && !(sets && objective.monotone === false)) {
      return { ok: false, witness: `not monotone: ${atLarge}` };
    }
  }
  return { ok: true };
}
