import type { ConcaveRelaxation, GainState, SetFunction, SizeRange } from "@submax/core";
import { addScaled, byWeight, range, sum } from "@submax/core/internal";
import { coverRelaxation } from "./_capped_sums.ts";

/** A part's marginal cut is taken anew at this many tunings, as the maximum moves. */
const MARGINAL_CUTS = 3;
/** Covers the rounding in a part's terms, which may cancel against another's, as a share of them. */
const ROUNDING = 1e-12;

/** A monotone submodular function is at most f(A) + Σᵢ∈S f(i | A), for any A. Here A is what x holds most of. */
function marginalCut(part: SetFunction): ConcaveRelaxation {
  const gains = new Float64Array(part.dimension);
  let constant = Infinity;
  let tunings = 0;

  function* take(state: GainState, base: readonly number[]): Generator<number, void> {
    for (const i of base) {
      state.add(i);
      yield state.changeCost ?? state.cost ?? 1;
    }
    const inBase = new Set(base);
    for (const i of range(part.dimension)) {
      gains[i] = inBase.has(i) ? 0 : Math.max(0, state.gain(i));
      yield state.cost ?? 1;
    }
    constant = part.value([...base]) as number;
  }

  return {
    work: part.dimension,
    *tune(x): Generator<number, boolean> {
      tunings++;
      if (tunings <= MARGINAL_CUTS) yield* take(part.incremental!(), byWeight(x).slice(0, Math.round(sum(x))));
      return tunings < MARGINAL_CUTS;
    },
    tangent(_, slopes): number {
      slopes.set(gains);
      return constant;
    },
  };
}

function relaxationOf(part: SetFunction, sizes: SizeRange): ConcaveRelaxation | undefined {
  const own = part.relaxations?.(sizes)[0];
  if (own) return own;
  if (part.coverage) return coverRelaxation(part.coverage());
  return part.incremental && part.shape?.monotone && part.shape.submodular ? marginalCut(part) : undefined;
}

/** The weighted sum of one relaxation of each part, or none if some part has no overestimate that is known to hold. */
export function mixedRelaxations(
  parts: readonly SetFunction[],
  weights: readonly number[],
  sizes: SizeRange,
): ConcaveRelaxation[] {
  const terms: { relaxation: ConcaveRelaxation; weight: number }[] = [];
  for (const [p, part] of parts.entries()) {
    if (weights[p] === 0) continue;
    const relaxation = relaxationOf(part, sizes);
    if (!relaxation) return [];
    terms.push({ relaxation, weight: weights[p] });
  }
  let tunable = terms.map(({ relaxation }) => relaxation).filter(({ tune }) => tune);
  return [{
    get work(): number {
      return sum(terms.map(({ relaxation }) => relaxation.work));
    },
    *tune(x, workLeft): Generator<number, boolean> {
      const unsettled: ConcaveRelaxation[] = [];
      for (const relaxation of tunable) {
        if (yield* relaxation.tune!(x, workLeft)) unsettled.push(relaxation);
      }
      tunable = unsettled;
      return tunable.length > 0;
    },
    tangent(x, slopes): number {
      const own = new Float64Array(x.length);
      let total = 0;
      slopes.fill(0);
      for (const { relaxation, weight } of terms) {
        const constant = relaxation.tangent(x, own);
        const size = own.reduce((size, slope) => size + Math.abs(slope), Math.abs(constant));
        total += weight * (constant + ROUNDING * size);
        addScaled(slopes, weight, own);
      }
      return total;
    },
  }];
}
