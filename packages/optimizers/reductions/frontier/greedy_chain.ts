import type { IndexSet, Query, Search } from "@submax/core";

/** What a chain is made of. */
export interface Links {
  /** The elements that every set holds. */
  readonly base: IndexSet;
  readonly pool: IndexSet;
  readonly width: number;
  costOf(element: number): number;
  isFeasible(set: IndexSet): boolean;
}

/** Lazy greedy by gain for each unit of cost. It asks about feasible sets only, and the caller reads them off. */
export function* greedyChain({ base, pool, width, costOf, isFeasible }: Links): Search<Query> {
  if (!isFeasible(base)) return;
  const set = [...base];
  let [value] = yield [base];
  let open = pool.filter((i) => !base.includes(i)).map((element) => ({ element, rate: Infinity, value, at: -1 }));
  while (open.length) {
    const [leader] = open;
    if (leader.at === set.length) {
      set.push(leader.element);
      value = leader.value;
      open = open.slice(1).filter(({ element }) => isFeasible([...set, element]));
      continue;
    }
    const stale = open.slice(0, width).filter(({ at }) => at !== set.length);
    const asked = stale.filter(({ element }) => isFeasible([...set, element]));
    const values = asked.length ? yield asked.map(({ element }) => [...set, element]) : [];
    for (const [k, link] of asked.entries()) {
      Object.assign(link, { value: values[k], rate: (values[k] - value) / costOf(link.element) || 0, at: set.length });
    }
    open = open.filter((link) => !stale.includes(link) || (link.at === set.length && Number.isFinite(link.value)));
    open.sort((a, b) => b.rate - a.rate || b.at - a.at);
  }
}
