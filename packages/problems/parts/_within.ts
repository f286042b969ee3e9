// Chooses within each of some parts by a run of its own, so that each gets the moves and bounds of its objective.
import { uniformMatroid } from "@submax/constraints";
import { type Immediate, type IndexSet, Random, type SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize, type MaximizeOptions, type SetResult, type StopReason } from "@submax/optimizers";

/** What the runs take from the whole. The limits are divided by the parts' rows. */
export type Settings = Omit<MaximizeOptions<SetFunction>, "objective" | "constraint">;

export interface Part {
  /** Its element i is the row `members[i]`. */
  readonly members: readonly number[];
  readonly k: number;
  /** A fresh objective, whose caches go once the part is done. */
  open(): Promise<Immediate<SetFunction>>;
}

/** The first of these that any part has is the reason of the whole. */
const STOPS: readonly StopReason[] = ["failed", "aborted", "time-limit", "query-budget", "completed", "gap", "optimal"];
const CUT_SHORT: readonly StopReason[] = ["aborted", "time-limit", "query-budget"];
/** A run's default effort is meant to be spent once. Past this many parts, each spends far less. */
const MOST_AT_FULL_EFFORT = 12;
/** The chances that sampled bounds fail add up. With less confidence than this, their sum is no bound. */
const LEAST_CONFIDENCE = 0.9;

export function stopOf(results: readonly Pick<SetResult, "stopReason">[]): StopReason {
  return STOPS.find((reason) => results.some(({ stopReason }) => stopReason === reason))!;
}

/** A part that the limits left no time for still gets its rows, at random. */
function filled(result: SetResult, objective: Immediate<SetFunction>, k: number, settings: Settings): SetResult {
  if (!CUT_SHORT.includes(result.stopReason)) return result;
  if (result.selected.length >= k && !Number.isNaN(result.value)) return result;
  const taken = new Set([...result.selected, ...settings.exclude ?? []]);
  const others = new Random(result.seed).shuffle(range(objective.dimension)).filter((i) => !taken.has(i));
  const selected = [...result.selected, ...others].slice(0, k);
  const distance = selected.length ? objective.distance?.(selected) : undefined;
  return { ...result, selected, gains: undefined, value: objective.value(selected), distance };
}

/** A result for each part, in its own elements. `onDone` gets each while its objective is still at hand. */
export async function chooseWithin(
  parts: readonly Part[],
  settings: Settings,
  onDone?: (result: SetResult, objective: Immediate<SetFunction>) => void,
): Promise<SetResult[]> {
  const began = performance.now();
  const include = new Set(settings.include);
  const exclude = new Set(settings.exclude);
  const results: SetResult[] = [];
  let rowsLeft = sum(parts.map(({ members }) => members.length));
  let queriesLeft = settings.maxQueries;
  for (const { members, k, open } of parts) {
    const opened = await open();
    const objective = parts.length > MOST_AT_FULL_EFFORT ? { ...opened, interactive: true } : opened;
    const among = (rows: Set<number>): IndexSet | undefined =>
      rows.size ? range(members.length).filter((i) => rows.has(members[i])) : undefined;
    const share = members.length / rowsLeft;
    const secondsLeft = settings.maxSeconds && Math.max(0, settings.maxSeconds - (performance.now() - began) / 1000);
    const own = {
      ...settings,
      include: among(include),
      exclude: among(exclude),
      maxSeconds: secondsLeft && share * secondsLeft,
      maxQueries: queriesLeft && Math.floor(share * queriesLeft),
      labels: undefined,
      onProgress: undefined,
    };
    const result = filled(await maximize({ ...own, objective, constraint: uniformMatroid({ k }) }), objective, k, own);
    results.push(result);
    onDone?.(result, objective);
    rowsLeft -= members.length;
    queriesLeft &&= Math.max(0, queriesLeft - result.queries);
  }
  return results;
}

/** The parts take turns in proportion, so that the first rows of the answer have the parts' shares too. */
export function inTurns(results: readonly SetResult[]): { part: number; place: number }[] {
  return results
    .flatMap(({ selected }, part) => selected.map((_, place) => ({ part, place, turn: place / selected.length })))
    .sort((a, b) => a.turn - b.turn);
}

/** The result for the sum of the parts' objectives: values and bounds add up. */
export function added(parts: readonly Pick<Part, "members">[], results: readonly SetResult[]): SetResult {
  const total = (field: keyof SetResult): number | undefined =>
    results.every((one) => typeof one[field] === "number")
      ? sum(results.map((one) => one[field] as number))
      : undefined;
  const all = <T>(list: (result: SetResult) => readonly T[] | undefined): T[] => [
    ...new Set(results.flatMap((result) => list(result) ?? [])),
  ];
  const risk = sum(results.map(({ confidence = 1 }) => 1 - confidence));
  const upperBound = 1 - risk >= LEAST_CONFIDENCE ? total("upperBound") ?? null : null;
  const distance = total("distance");
  // Parts may share their random numbers, so the errors are added rather than their squares.
  const standardError = sum(results.map(({ standardError = 0 }) => standardError));
  const order = inTurns(results);
  const { algorithm, seed, width } = results[0];
  return {
    selected: order.map(({ part, place }) => parts[part].members[results[part].selected[place]]),
    ...results.every(({ gains, selected }) => gains || !selected.length) &&
      { gains: order.map(({ part, place }) => results[part].gains![place]) },
    value: total("value")!,
    ...standardError > 0 && { standardError },
    upperBound,
    ...distance !== undefined && { distance, distanceBound: upperBound === null ? 0 : total("distanceBound") ?? 0 },
    assumes: all(({ assumes }) => assumes),
    ...risk > 0 && upperBound !== null && { confidence: 1 - risk },
    queries: total("queries")!,
    algorithm,
    stages: all(({ stages }) => stages),
    seed,
    width,
    stopReason: stopOf(results),
    seconds: total("seconds")!,
    warnings: all(({ warnings }) => warnings),
  };
}
