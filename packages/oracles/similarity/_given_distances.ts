// Distances that the user gives may be half a square, or no distances at all.
import type { DenseMatrix, Matrix } from "@submax/core";
import * as core from "@submax/core/internal";

const AS_GIVEN = 'to take the numbers as they stand, set asGiven, or beside a path set pairwise to "none"';
/** Three numbers are more likely three sites than the pairs of three. */
const FEWEST_CONDENSED = 4;

function doubtOf(matrix: DenseMatrix): string | undefined {
  const { rows, columns } = matrix;
  const size = Math.min(rows, columns) === 1 ? core.condensedSize(rows * columns) ?? 0 : 0;
  if (size >= FEWEST_CONDENSED) {
    return `distances is read as ${rows} by ${columns} sites and customers. If it is the condensed form of ${size} ` +
      'things, as from pdist, give its squareform, or beside a path set pairwise to "distances"';
  }
  if (rows !== columns || rows < core.FEWEST_THINGS) return undefined;
  const { ownGreatest, asymmetry, diagonal } = core.traitsOf(rows, core.entriesOf(matrix));
  if (!ownGreatest || (asymmetry > core.NEARLY_SYMMETRIC && diagonal !== 1)) return undefined;
  return "distances looks like similarities, since its diagonal is the greatest. It is read as distances, so rows that " +
    'are alike count as far apart; give 1 − similarity, or beside a path set pairwise to "similarities"';
}

/** The checked distances, with a triangle filled in. */
export function wholeDistances(given: Matrix, asGiven?: boolean): { matrix: DenseMatrix; warnings?: string[] } {
  const whole = !asGiven && Array.isArray(given) ? core.fromRagged(given) : undefined;
  const matrix = core.toDense("distances", whole ?? given, "non-negative");
  if (asGiven) return { matrix };
  const { rows, columns } = matrix;
  const at = core.entriesOf(matrix);
  // At face value, one site would serve everyone at no distance.
  const half = rows === columns && core.range(rows).every((i) => !at(i, i)) && core.filledHalf(rows, at);
  if (half) {
    const warning = `distances has only its ${half} triangle, so each entry is taken to hold both ways; ${AS_GIVEN}`;
    return { matrix: core.mirroredHalf(rows, at, half), warnings: [warning] };
  }
  const doubt = doubtOf(matrix);
  return { matrix, warnings: doubt === undefined ? undefined : [doubt] };
}
