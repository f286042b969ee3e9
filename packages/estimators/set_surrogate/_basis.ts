import type { IndexSet } from "@submax/core";
import { sum } from "@submax/core/internal";

/** What is believed of a term's weight beforehand, in units of the process's own deviation. */
export interface Term {
  readonly mean: number;
  readonly variance: number;
  /** Terms of a group share a factor on their variance, which is fitted. */
  readonly group?: "overall" | "local";
}

/** The terms at one set, and at that set with one more element. */
export interface Expansion {
  here(out: Float64Array): void;
  with(element: number, out: Float64Array): void;
}

/** Functions of a set, of which the model's trend is a weighted sum. */
export interface Basis {
  readonly terms: readonly Term[];
  /** The steps that one set takes. */
  readonly work: number;
  at(set: IndexSet): Expansion;
}

/** Any level; more elements are worth more, with diminishing returns; and cost may go with worth. */
const TREND: readonly Term[] = [
  { mean: 0, variance: 100 },
  { mean: 2, variance: 4 },
  { mean: -1, variance: 1 },
  { mean: 0, variance: 0.5 },
];

/** A level, a concave curve in the size, and the share by which the elements cost more than usual. */
export function trendBasis(typicalSize: number, costs?: Float64Array): Basis {
  const usualCost = costs ? sum(costs) / costs.length : 0;
  const dearness = (element: number): number => usualCost && (costs![element] / usualCost - 1) / typicalSize;
  function write(size: number, dear: number, out: Float64Array): void {
    out[0] = 1;
    out[1] = size / typicalSize - 1;
    out[2] = out[1] ** 2;
    if (costs) out[3] = dear;
  }
  return {
    terms: costs ? TREND : TREND.slice(0, -1),
    work: TREND.length,
    at(set): Expansion {
      const dear = sum(set.map(dearness));
      return {
        here: (out) => write(set.length, dear, out),
        with: (element, out) => write(set.length + 1, dear + dearness(element), out),
      };
    },
  };
}

/** The terms of one basis, and then those of another. */
export function joined(first: Basis, second: Basis): Basis {
  const rest = new Float64Array(second.terms.length);
  return {
    terms: [...first.terms, ...second.terms],
    work: first.work + second.work,
    at(set): Expansion {
      const one = first.at(set);
      const other = second.at(set);
      return {
        here(out): void {
          one.here(out);
          other.here(rest);
          out.set(rest, first.terms.length);
        },
        with(element, out): void {
          one.with(element, out);
          other.with(element, rest);
          out.set(rest, first.terms.length);
        },
      };
    },
  };
}
