import type { Search } from "@submax/core";
import type { Method } from "../../engine/method.ts";
import type { Sample } from "../audit.ts";
import type { PointWorkspace } from "../workspace.ts";

/** Where a line is sampled, in order. An S-curve bends near the start, and a fall may begin just short of the end. */
const SHARES = [1 / 2, 1 / 8, 31 / 32, 1 / 64, 3 / 4];
/** The coordinates that get lines of their own. */
const AXES = 4;
/** Enough for every share on every line, and the random pairs between. */
const MOST_QUERIES = 100;
/** The share of a run's queries that is kept back for it. With many coordinates the search needs more, and lines do not. */
const PRIORITY = { few: 0.06, many: 0.025, manyFrom: 40 };

/** A segment on which no coordinate falls, with the values found on it by share of the way. */
interface Line {
  readonly from: Float64Array;
  readonly to: Float64Array;
  readonly samples: Map<number, Sample>;
}

function isSame(a: Float64Array, b: Float64Array): boolean {
  return a.every((value, i) => value === b[i]);
}

/** A line's ends, with the point that lies this share of the way between them. */
function pointsOn({ from, to }: Line, share: number): Float64Array[] {
  return [from, from.map((value, i) => value + share * (to[i] - value)), to];
}

/** Asks about each point once, and about none past the budget. */
class Sampler {
  readonly #workspace: PointWorkspace;
  readonly #known: Sample[] = [];

  constructor(workspace: PointWorkspace) {
    const { incumbent } = workspace;
    this.#workspace = workspace;
    this.#known.push({ x: incumbent.answer(), value: incumbent.value });
  }

  #find(x: Float64Array): Sample | undefined {
    return this.#known.find((known) => isSame(known.x, x));
  }

  /** Asks in one batch about as many of these points as can be paid for, in order. */
  *prefetch(points: Float64Array[]): Search<Float64Array> {
    const { probe, effort } = this.#workspace;
    const unknown = points.map(probe.domain.confine).filter((x) => !this.#find(x));
    const distinct = unknown.filter((x, k) => unknown.findIndex((other) => isSame(other, x)) === k);
    yield* this.at(distinct.slice(0, Math.max(0, effort.queriesLeft)));
  }

  *at(points: Float64Array[]): Search<Float64Array, Sample[] | undefined> {
    const { probe, effort } = this.#workspace;
    const fresh = points.map(probe.domain.confine).filter((x) => !this.#find(x));
    if (fresh.length > effort.queriesLeft || !probe.audit.needed) return undefined;
    const values = fresh.length ? yield* probe.inspect(fresh) : [];
    this.#known.push(...fresh.map((x, k) => ({ x, value: values[k] })));
    return points.map((x) => this.#find(x)!);
  }
}

/** To the answer and on to the far corner, and along axes through the answer and the origin: what the bounds rely on. */
function linesOf({ probe, incumbent, random }: PointWorkspace): Line[] {
  const { reach, free, interior, axisEnds } = probe;
  const answer = incumbent.answer();
  const origin = new Float64Array(reach.length);
  const corner = reach.map((side, i) => Math.max(side, answer[i]));
  const axes = random.shuffle([...free]).slice(0, AXES);
  const ends = interior
    ? [
      [origin, answer],
      ...axes.map((i) => [answer.with(i, 0), answer]),
      ...axes.map((i) => [origin, origin.with(i, axisEnds[i])]),
    ]
    : [
      [origin, answer],
      ...axes.map((i) => [answer.with(i, 0), answer.with(i, corner[i])]),
      [answer, corner],
      ...axes.map((i) => [origin, origin.with(i, corner[i])]),
    ];
  return ends.map(([from, to]) => ({ from, to, samples: new Map() }));
}

function* tryLine(
  { probe }: PointWorkspace,
  sampler: Sampler,
  line: Line,
  share: number,
): Search<Float64Array, boolean> {
  const { samples } = line;
  const found = yield* sampler.at(pointsOn(line, share));
  if (!found) return false;
  samples.set(0, found[0]).set(share, found[1]).set(1, found[2]);
  const ordered = [...samples].sort(([a], [b]) => a - b);
  for (let k = 1; k < ordered.length; k++) probe.audit.checkRise(ordered[k - 1][1], ordered[k][1]);
  for (let k = 2; k < ordered.length; k++) {
    const [[start, low], [between, middle], [end, high]] = ordered.slice(k - 2, k + 1);
    probe.audit.checkChord(low, middle, high, (between - start) / (end - start));
  }
  return true;
}

/** Splits the coordinates of a random box in two, which shows complements that no line does. */
function* tryPair({ probe, random }: PointWorkspace, sampler: Sampler): Search<Float64Array, boolean> {
  const join = (probe.interior?.anchor.map((at) => 2 * at) ?? probe.reach).map((side) => side * random.uniform());
  const meet = join.map((value) => value * random.uniform() ** 2);
  const half = new Set(random.shuffle([...probe.free]).slice(0, probe.free.length >> 1));
  const a = join.map((value, i) => half.has(i) ? value : meet[i]);
  const b = join.map((value, i) => half.has(i) ? meet[i] : value);
  const found = yield* sampler.at([a, b, meet, join]);
  if (found) probe.audit.checkLattice(found[0], found[1], found[2], found[3]);
  return found !== undefined;
}

function isWanted({ probe }: PointWorkspace): boolean {
  return probe.seesBelow && probe.audit.needed && !probe.audit.challenged;
}

/**
 * Tries to break monotonicity and diminishing returns, coarsely everywhere before finely anywhere. A narrow spike can
 * still go unseen.
 */
export const challenge: Method<PointWorkspace> = {
  name: "challenge",
  unlisted: true,
  priority: ({ objective }) => objective.dimension < PRIORITY.manyFrom ? PRIORITY.few : PRIORITY.many,
  queries: (workspace) => ({ least: 0, most: isWanted(workspace) ? MOST_QUERIES : 0 }),
  applies: (workspace) =>
    isWanted(workspace) && workspace.effort.queriesLeft >= 1 && !Number.isNaN(workspace.incumbent.value),
  *search(workspace) {
    const sampler = new Sampler(workspace);
    const lines = linesOf(workspace);
    for (const share of SHARES) {
      if (workspace.width > 1) yield* sampler.prefetch(lines.flatMap((line) => pointsOn(line, share)));
      for (const line of lines) {
        if (!(yield* tryLine(workspace, sampler, line, share))) return;
      }
      if (!(yield* tryPair(workspace, sampler))) return;
    }
    workspace.probe.audit.challenged = true;
  },
};

/** The same in mid-run where queries are ample, so that the search can still act on what it shows. */
export const earlyChallenge: Method<PointWorkspace> = {
  ...challenge,
  priority: 1 / 2,
  applies: (workspace) => challenge.applies(workspace) && workspace.effort.queriesLeft >= MOST_QUERIES / 2,
};
