import type { IndexSet, Random, SetFunction, SwapFocus } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { FacilitySwaps } from "./_facility_swaps.ts";
import { atOnce, type Neighbours, neighboursAbove } from "./similarity/_neighbours.ts";
import type { Similarity } from "./similarity/_similarity.ts";

/** Every pair is listed where that takes no more work than this. */
const MOST_WORK_FOR_ALL_PAIRS = 3e6;
/** Otherwise a target's list ends at its member of this rank: the two best, and room for those to move. */
const RANK = 3;
/** The pairs that lists may hold, at 24 bytes each, and those that lists of a pool aim at. */
const PAIRS = { most: 8e6, ofPool: 3e6 };
/** Lists cover only a pool of the elements where screening them all is more work than this. */
const MOST_SWEEP = 5e9;
/** With this many targets for each member, a sample places a member to within about 0.1% of its distances. */
const SAMPLE = { perMember: 400, least: 4000 };
/** This share of a pool is the elements nearest to the members. The rest are random, for long moves. */
const NEAR_SHARE = 0.8;
/** Lists are stale once this share of the targets has no member in them. */
const STALE_SHARE = 0.01;
/** The screen's bounds stand in for similarities if they scatter by less than this share of a list's range. */
const ROUGH_ENOUGH = 0.005;
/** The targets on which that is tested. */
const TESTED_TARGETS = 200;

interface SwapLists {
  readonly neighbours: Neighbours;
  readonly floors: Float64Array;
  /** True when they leave out elements or targets. */
  readonly partial: boolean;
}

/** Each target's `RANK` greatest similarities to members, best first, and its best member. */
class Ranks {
  readonly values: Float64Array;
  readonly owner: Int32Array;

  constructor(targets: number) {
    this.values = new Float64Array(RANK * targets);
    this.owner = new Int32Array(targets).fill(-1);
  }

  floor(j: number): number {
    return this.values[RANK * j + RANK - 1];
  }

  offer(j: number, member: number, value: number): void {
    const { values } = this;
    const first = RANK * j;
    let at = first + RANK - 1;
    if (!(value > values[at])) return;
    for (; at > first && values[at - 1] < value; at--) values[at] = values[at - 1];
    values[at] = value;
    if (at === first) this.owner[j] = member;
  }
}

function* ranksAt(similarity: Similarity, set: IndexSet, rough: boolean): Generator<number, Ranks> {
  const { columns } = similarity;
  const ranks = new Ranks(columns);
  const screen = similarity.screen?.();
  const floor = new Uint16Array(columns);
  for (const member of set) {
    let count = 0;
    if (screen) {
      screen.eachAbove([member], floor, (_, targets, bounds) => {
        for (let k = 0; k < targets.length; k++) {
          const j = targets[k];
          ranks.offer(j, member, rough ? bounds[j] / screen.units : similarity.at(member, j));
          floor[j] = screen.unitsBelow(ranks.floor(j));
        }
        count = targets.length;
      });
    } else {
      const { indices, values } = similarity.row(member);
      for (let k = 0; k < indices.length; k++) ranks.offer(indices[k], member, values[k]);
    }
    yield screen ? screen.cost + count * (10 + (rough ? 0 : similarity.cost / columns)) : 2 * similarity.cost;
  }
  return ranks;
}

/** Whether ranks from the screen differ from the true ones by little more than a constant, which changes no score. */
function roughWillDo(similarity: Similarity, { owner, values }: Ranks, random: Random): boolean {
  const sample = range(TESTED_TARGETS).map(() => random.integer(similarity.columns))
    .filter((j) => owner[j] >= 0 && !(similarity.square && owner[j] === j));
  const errors = sample.map((j) => values[RANK * j] - similarity.at(owner[j], j));
  const bias = sum(errors) / errors.length;
  const scatter = sum(errors.map((error) => Math.abs(error - bias)));
  return scatter < ROUGH_ENOUGH * sum(sample.map((j) => values[RANK * j] - values[RANK * j + RANK - 1]));
}

/** The members, the elements nearest to each, and random ones. */
function* poolAround(whole: Similarity, set: IndexSet, size: number, random: Random): Generator<number, number[]> {
  const pool = new Set(set);
  const screen = whole.screen?.();
  const each = Math.floor(NEAR_SHARE * size / set.length);
  const floor = new Uint16Array(whole.columns);
  const closeness = new Float64Array(whole.columns);
  for (const member of whole.square && screen && each > 0 ? set : []) {
    screen!.eachAbove([member], floor, (_, __, bounds) => {
      for (let j = 0; j < closeness.length; j++) closeness[j] = (bounds[j] - 1) / (whole.weights?.[j] ?? 1) || 0;
    });
    for (const element of greatest(closeness, each)) pool.add(element);
    yield screen!.cost + 10 * closeness.length;
  }
  for (let tries = size - pool.size; tries > 0; tries--) pool.add(random.integer(whole.rows));
  return [...pool].sort((a, b) => a - b);
}

/** The places of the `count` greatest values. */
function greatest(values: Float64Array, count: number): number[] {
  let places: number[] = [];
  let least = -Infinity;
  const trim = (): void => {
    places = places.sort((a, b) => values[b] - values[a]).slice(0, count);
    least = values[places[places.length - 1]];
  };
  for (let k = 0; k < values.length; k++) if (values[k] > least && places.push(k) >= 2 * count) trim();
  trim();
  return places;
}

function* listsAt(
  similarity: Similarity,
  set: IndexSet,
  random: Random,
  among?: number[],
): Generator<number, SwapLists | undefined> {
  const estimates = similarity.screen && (yield* ranksAt(similarity, set, true));
  const rough = !!estimates && roughWillDo(similarity, estimates, random);
  const ranks = rough ? estimates : yield* ranksAt(similarity, set, false);
  const floors = new Float64Array(similarity.columns).map((_, j) => ranks.floor(j));
  const neighbours = yield* neighboursAbove(similarity, floors, { mostPairs: PAIRS.most, among, rough });
  return neighbours && { neighbours, floors, partial: !!among };
}

/** Lists for a pool of the elements, and for a sample of the targets where there are many for each member. */
function* partialListsAt(whole: Similarity, set: IndexSet, random: Random): Generator<number, SwapLists | undefined> {
  const count = Math.max(SAMPLE.least, SAMPLE.perMember * set.length);
  const sampled = whole.toward && count < whole.columns / 2
    ? whole.toward(random.shuffle(range(whole.columns)).slice(0, count))
    : whole;
  const pairsEach = sampled.columns * Math.min(1, RANK / set.length);
  const size = Math.min(PAIRS.ofPool / pairsEach, MOST_SWEEP / (sampled.screen?.().cost ?? sampled.cost));
  const lists = yield* listsAt(sampled, set, random, yield* poolAround(whole, set, Math.ceil(size), random));
  if (!lists || sampled === whole) return lists;
  for (const values of [lists.floors, lists.neighbours.ofElement.values, lists.neighbours.ofTarget.values]) {
    for (let k = 0; k < values.length; k++) values[k] *= whole.columns / count;
  }
  return lists;
}

function isStale({ neighbours: { ofElement }, floors, partial }: SwapLists, set: IndexSet): boolean {
  if (partial) return true;
  const served = new Uint8Array(floors.length);
  for (const member of set) {
    for (let k = ofElement.starts[member]; k < ofElement.starts[member + 1]; k++) served[ofElement.indices[k]] = 1;
  }
  return floors.filter((floor, j) => floor > 0 && !served[j]).length > STALE_SHARE * floors.length;
}

/** The capabilities by which facility location scores swaps. */
export function facilitySwaps(similarity: Similarity): Pick<SetFunction, "swaps" | "focusSwaps"> {
  const { rows, columns, cost } = similarity;
  if (rows * cost <= MOST_WORK_FOR_ALL_PAIRS) {
    const floors = new Float64Array(columns);
    let neighbours: Neighbours | undefined;
    return {
      swaps(set): FacilitySwaps {
        neighbours ??= atOnce(neighboursAbove(similarity, floors))!;
        return new FacilitySwaps(neighbours, floors, set);
      },
    };
  }
  return {
    *focusSwaps(set, random): Generator<number, SwapFocus> {
      const pairs = Math.min(rows * cost / 2, rows * columns * Math.min(1, RANK / set.length));
      const sweep = rows * (similarity.screen?.().cost ?? cost);
      const whole = pairs <= PAIRS.most && sweep <= MOST_SWEEP ? yield* listsAt(similarity, set, random) : undefined;
      const made = whole ?? (yield* partialListsAt(similarity, set, random));
      return {
        swaps: (from) => made && new FacilitySwaps(made.neighbours, made.floors, from),
        suits: (moved) => !made || !isStale(made, moved),
      };
    },
  };
}
