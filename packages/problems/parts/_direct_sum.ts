import type { Coverage, GainState, Immediate, IndexSet, Representation, SetFunction } from "@submax/core";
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

/** For covers whose items are their own rows. */
function joinedCoverage(terms: readonly Term[], dimension: number): Coverage {
  const covers = terms.map(({ objective }) => objective.coverage!());
  const lists = new Array<Int32Array>(dimension);
  const weights = new Float64Array(dimension);
  for (const [t, { members }] of terms.entries()) {
    const { starts, items, weights: own } = covers[t];
    for (const [i, row] of members.entries()) {
      lists[row] = items.subarray(starts[i], starts[i + 1]).map((item) => members[item]);
      weights[row] = own[i];
    }
  }
  const starts = new Int32Array(dimension + 1);
  for (const [row, { length }] of lists.entries()) starts[row + 1] = starts[row] + length;
  const items = new Int32Array(starts[dimension]);
  for (const [row, list] of lists.entries()) items.set(list, starts[row]);
  return { starts, items, weights, offset: sum(covers.map(({ offset }) => offset)) };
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
    ...parts.every((part) => part.incremental && part.shape?.submodular !== false) && { incremental },
    ...parts[0].coverage && { coverage: () => joinedCoverage(terms, dimension) },
    ...parts[0].distance && { distance: (set) => sum(split(set).map((own, t) => parts[t].distance!(own))) },
    ...parts[0].represent && { represent: (set) => joinedRepresentation(terms, split(set), dimension) },
  };
}
