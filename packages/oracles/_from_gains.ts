import type { GainState, Immediate, IndexSet, SetFunction } from "@submax/core";

/** The set function with f(∅) = 0 whose gains come from `incremental`. */
export function fromGains(
  dimension: number,
  incremental: () => GainState,
  capabilities: Omit<Partial<SetFunction>, "value"> = {},
): Immediate<SetFunction> {
  return {
    ...capabilities,
    domain: "set",
    dimension,
    borrows: true,
    incremental,
    value(set: IndexSet): number {
      const state = incremental();
      let total = 0;
      for (const element of new Set(set)) {
        total += state.gain(element);
        state.add(element);
      }
      return total;
    },
  };
}
