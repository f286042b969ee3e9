import type { GainState, Immediate, IndexSet, Representation, SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";

/** An objective on some of the rows. Its element i is `members[i]`. */
export interface Term {
  readonly members: readonly number[];
  readonly objective: Immediate<SetFunction>;
}

function joinedRepresentation(terms: readonly Term[], sets: readonly IndexSet[], dimension: number): Representation {
  const representative = new Int32Array(dimension).fill(-1);
  const distance = new Float64Array(dimension).fill(NaN);
  const weights = new Float64Array(dimension).fill(1);
  for (const [t, { members, objective }] of terms.entries()) {
    const found = objective.represent!(sets[t]);
    for (const [i, row] of members.entries()) {
      representative[row] = members[found.representative[i]] ?? -1;
      distance[row] = found.distance?.[i] ?? NaN;
      weights[row] = found.weights?.[i] ?? 1;
    }
  }
  return { representative, distance, square: true, ...weights.some((weight) => weight !== 1) && { weights } };
}

/** The sum of objectives of one kind, which share no row and together have all. */
export function directSum(terms: readonly Term[]): Immediate<SetFunction> {
  const dimension = sum(terms.map(({ members }) => members.length));
  const termOf = new Int32Array(dimension);
  const placeOf = new Int32Array(dimension);
  for (const [t, { members }] of terms.entries()) {
    for (const [place, row] of members.entries()) {
      termOf[row] = t;
      placeOf[row] = place;
    }
  }
  const parts = terms.map(({ objective }) => objective);

  function split(set: IndexSet): number[][] {
    const sets = range(terms.length).map((): number[] => []);
    for (const row of set) sets[termOf[row]].push(placeOf[row]);
    return sets;
  }

  function incremental(): GainState {
    const states = parts.map((part) => part.incremental!());
    const removes = states.every((state) => state.remove);
    return {
      cost: states.reduce((most, { cost = 1 }) => Math.max(most, cost), 0),
      gain: (row) => states[termOf[row]].gain(placeOf[row]),
      add: (row) => states[termOf[row]].add(placeOf[row]),
      remove: removes ? (row) => states[termOf[row]].remove!(placeOf[row]) : undefined,
    };
  }

  const everyPartIs = (claim: "monotone" | "submodular"): boolean => parts.every(({ shape }) => shape?.[claim]);
  return {
    domain: "set",
    dimension,
    borrows: true,
    monotone: parts.every(({ monotone }) => monotone !== false),
    shape: {
      ...everyPartIs("monotone") && { monotone: true },
      ...everyPartIs("submodular") && { submodular: true },
      ...parts.some(({ shape }) => shape?.submodular === false) && { submodular: false },
    },
    value: (set) => sum(split(set).map((own, t) => parts[t].value(own))),
    incremental,
    ...parts[0].distance && { distance: (set) => sum(split(set).map((own, t) => parts[t].distance!(own))) },
    ...parts[0].represent && { represent: (set) => joinedRepresentation(terms, split(set), dimension) },
  };
}
