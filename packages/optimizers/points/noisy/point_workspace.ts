import type { EarlierAnswer, Polytope, Search } from "@submax/core";
import { clamp } from "@submax/core/internal";
import { errorsBeside, noteError } from "../../engine/standard_errors.ts";
import type { PointBasics } from "../run.ts";
import type { Domain } from "../geometry/domain.ts";
import { type Interior, lifted, onChord } from "../geometry/interior.ts";
import type { UnitSteps } from "../unit_steps.ts";
import type { Races } from "../../sets/noisy/races.ts";

/** Points in one batch: enough to keep workers busy, and few enough to hold in memory at any dimension. */
const BATCH = 64;

/** Under `feasibleOnly`, differences are taken this share of the span toward the interior: room against bias. */
const LIFT = { perSpan: 0.5, most: 0.25 };

/** A continuous problem that is searched as a set problem. */
export interface UnitRaces {
  readonly steps: UnitSteps;
  readonly races: Races;
  /** Whether whole units leave room for a part of another. */
  readonly leavesRoom: boolean;
}

/** The workspace of a noisy continuous problem. */
export interface NoisyPointWorkspace extends PointBasics {
  /** The constraint as it was given. */
  readonly constraint: Polytope;
  readonly domain: Domain;
  /** Present where `feasibleOnly` puts a part of the box out of bounds. */
  readonly interior?: Interior;
  /** Where the user wants the search to begin. */
  readonly start?: Float64Array;
  /** Where the model begins. */
  readonly centre: Float64Array;
  /** What a journal holds from earlier runs, for the model. */
  readonly earlier: readonly EarlierAnswer[];
  /** How far each coordinate can rise on its own. */
  readonly reach: Float64Array;
  /** The coordinates that can rise at all. */
  readonly free: readonly number[];
  /** Whether the function was found to be straight along each axis. */
  straight: boolean;
  /** Set if the search is to go on in whole units. */
  units?: UnitRaces;
}

/** Whether the function is declared or known not to be monotone, so that budget may be better left unspent. */
export function mayFall({ objective }: NoisyPointWorkspace): boolean {
  return objective.monotone === false || objective.shape?.monotone === false;
}

/** The values of `count` points, which are formed in order and a batch at a time. */
export function* sample(count: number, pointAt: (k: number) => Float64Array): Search<Float64Array, Float64Array> {
  const values = new Float64Array(count);
  for (let from = 0; from < count; from += BATCH) {
    const points = Array.from({ length: Math.min(BATCH, count - from) }, (_, k) => pointAt(from + k));
    const answers = yield points;
    const errors = errorsBeside(answers);
    values.set(answers.subarray(0, points.length), from);
    for (const k of points.keys()) {
      if (errors?.[k] !== undefined) noteError(values, from + k, errors[k]);
    }
  }
  return values;
}

function* slopesInside(
  { reach, domain, interior }: NoisyPointWorkspace,
  x: Float64Array,
  span: number,
  coordinates: readonly number[],
): Search<Float64Array, Float64Array> {
  const lift = Math.min(LIFT.most, LIFT.perSpan * span);
  const { simplex } = interior!;
  if (simplex) {
    const toward = (k: number): Float64Array => x.map((at, i) => at + lift * (simplex.vertices[k][i] - at));
    const values = yield* sample(simplex.vertices.length, (k) => domain.confine(toward(k)));
    return simplex.slopes(values.map((value) => value / lift));
  }
  const z = lifted(interior!, x, lift);
  const lengths = new Float64Array(x.length);
  const values = yield* sample(2 * coordinates.length, (k) => {
    const i = coordinates[k >> 1];
    const chord = interior!.chord(z, lift, i);
    const step = Math.min(span * reach[i] / 2, k % 2 ? chord.forward : chord.back);
    lengths[i] += step;
    return domain.confine(onChord(z, chord, k % 2 ? step : -step));
  });
  const slopes = new Float64Array(x.length);
  for (const [k, i] of coordinates.entries()) {
    slopes[i] = lengths[i] && (values[2 * k + 1] - values[2 * k]) / lengths[i];
  }
  return slopes;
}

/** Differences around `x` over `span`, a share of each coordinate's reach. Other coordinates get a slope of 0. */
export function* slopesAt(
  workspace: NoisyPointWorkspace,
  x: Float64Array,
  span: number,
  coordinates: readonly number[],
): Search<Float64Array, Float64Array> {
  if (workspace.interior) return yield* slopesInside(workspace, x, span, coordinates);
  const { reach } = workspace;
  const values = yield* sample(2 * coordinates.length, (k) => {
    const i = coordinates[k >> 1];
    const low = clamp(x[i] - span * reach[i] / 2, 0, (1 - span) * reach[i]);
    return x.with(i, Math.min(reach[i], low + (k % 2) * span * reach[i]));
  });
  const slopes = new Float64Array(x.length);
  for (const [k, i] of coordinates.entries()) slopes[i] = (values[2 * k + 1] - values[2 * k]) / (span * reach[i]);
  return slopes;
}

/** How often the granted queries can measure every slope. */
export function sweepsLeft({ effort, free }: NoisyPointWorkspace): number {
  return Math.floor(effort.queriesLeft / (2 * free.length));
}
