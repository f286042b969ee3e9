// How far the chosen sites reach, for the map.
import { range } from "@submax/core/internal";
import type { SetResult } from "@submax/optimizers";
import type { RowAssignment } from "@submax/oracles";
import type { Siting } from "@submax/problems/internal";
import type { Point } from "../../report/answer_plots.ts";
import { type Terms, withUnit } from "../terms.ts";

interface Reach {
  readonly distance: number;
  readonly text: string;
  /** The rows that lie farther. */
  readonly missed: readonly number[];
}

const EARTH_RADIUS_KM = 6371.0088;
const DEGREE = Math.PI / 180;
/** A ring has `most` corners, or fewer where all rings together would have more than `total`. */
const CORNERS = { most: 64, least: 12, total: 20_000 };

/** The radius of a cover, or the worst distance of k-center. */
export function reachOf(
  siting: Siting | undefined,
  { distance }: SetResult,
  terms: Terms,
  assignment?: RowAssignment,
): Reach | undefined {
  if (terms.within) return { distance: siting!.radius!, text: terms.within.radius, missed: terms.within.uncovered };
  if (siting?.type !== "k-center" || distance === undefined) return undefined;
  const distances = assignment?.distance ?? [];
  const missed = siting.outliers ? range(distances.length).filter((row) => distances[row] > distance) : [];
  return { distance, text: withUnit(distance, terms), missed };
}

/** The place so many kilometres from a longitude and a latitude, on a bearing. */
function onGlobe({ x, y }: Point, km: number, bearing: number): Point {
  const arc = Math.min(Math.PI, km / EARTH_RADIUS_KM);
  const from = y * DEGREE;
  const sine = Math.sin(from) * Math.cos(arc) + Math.cos(from) * Math.sin(arc) * Math.cos(bearing);
  const east = Math.atan2(Math.sin(bearing) * Math.sin(arc) * Math.cos(from), Math.cos(arc) - Math.sin(from) * sine);
  return { x: x + east / DEGREE, y: Math.asin(sine) / DEGREE };
}

function onPlane({ x, y }: Point, distance: number, bearing: number): Point {
  return { x: x + distance * Math.sin(bearing), y: y + distance * Math.cos(bearing) };
}

const STEPS: Record<string, typeof onPlane> = {
  "great-circle": onGlobe,
  "euclidean": onPlane,
  "manhattan": (centre, distance, bearing) =>
    onPlane(centre, distance / (Math.abs(Math.sin(bearing)) + Math.abs(Math.cos(bearing))), bearing),
};

/** The outline of what each centre reaches. There is none under a metric that the map does not show. */
export function ringsAround(centres: readonly Point[], distance: number, metric: string = ""): Point[][] {
  const step = STEPS[metric];
  if (!step || !distance) return [];
  // A multiple of four has the corners of Manhattan's diamond.
  const affordable = 4 * Math.floor(CORNERS.total / centres.length / 4);
  const corners = Math.max(CORNERS.least, Math.min(CORNERS.most, affordable));
  return centres.map((centre) => range(corners + 1).map((k) => step(centre, distance, 2 * Math.PI * k / corners)));
}
