import { audit } from "../audit.ts";
import type { Lattice } from "../lattice.ts";
import type { LatticeWorkspace } from "../workspace.ts";
import type { Method } from "../../engine/method.ts";

/** Listing gives up past this many coordinates, or partial points. */
const LISTING = { coordinates: 64, nodes: 50_000 };
/** Without a budget from the user, a lattice is tried whole if that takes no more queries than this. */
const MOST_QUERIES = 500;
/** With no more new points than this, asking for all costs about what testing that more is never worse would. */
const FEW = 50;

/** Every feasible point, or undefined if there are too many. */
function listed(lattice: Lattice): Float64Array[] | undefined {
  const { rows, tops, free, columns } = lattice;
  // What each row has left if the coordinates that are still open do their best for it.
  const slacks = Float64Array.from(rows, ({ limit }) => limit);
  for (const i of free) for (const { row, weight } of columns[i]) slacks[row] -= Math.min(0, weight * tops[i]);
  const units = tops.map(() => 0);
  const points: Float64Array[] = [];
  let nodes = 0;
  function extend(depth: number, left: Float64Array): boolean {
    if (depth === free.length) {
      if (lattice.holds(units)) points.push(units.slice());
      return true;
    }
    const i = free[depth];
    let least = 0;
    let most = tops[i];
    // One unit too many on each side, so that rounding loses no point.
    for (const { row, weight } of columns[i]) {
      if (weight > 0) most = Math.min(most, Math.floor(left[row] / weight) + 1);
      else least = Math.max(least, tops[i] + Math.ceil(left[row] / weight) - 1);
    }
    for (units[i] = least; units[i] <= most; units[i]++) {
      const next = left.slice();
      for (const { row, weight } of columns[i]) next[row] -= weight * units[i] - Math.min(0, weight * tops[i]);
      if (++nodes > LISTING.nodes || !extend(depth + 1, next)) return false;
    }
    return true;
  }
  return free.length <= LISTING.coordinates && extend(0, slacks) ? points : undefined;
}

/** Asks for every point of a small lattice, or for those that leave no room if more is never worse. */
export const latticeEnumeration: Method<LatticeWorkspace> = {
  name: "enumeration",
  unlisted: true,
  applies: () => true,
  *search(workspace) {
    const { lattice, values, ledger, effort, incumbent, budgeted } = workspace;
    const all = listed(lattice);
    if (!all) return;
    const unknown = (points: Float64Array[]): number => points.filter((units) => !values.has(units)).length;
    const affordable = (points: Float64Array[]): boolean =>
      unknown(points) <= Math.min(effort.queriesLeft, budgeted ? Infinity : MOST_QUERIES);
    if (ledger.allows(["monotone"]) && (unknown(all) > FEW || !affordable(all))) {
      const full = all.filter((units) => !lattice.free.some((i) => lattice.holds(units.with(i, units[i] + 1))));
      if (!affordable(full)) return;
      const best = (yield* values.of(full)).reduce((a, b) => Math.max(a, b));
      if (unknown(all) > FEW || !affordable(all)) {
        if (yield* audit(workspace)) ledger.record(best, ["monotone"]);
        if (ledger.closes(incumbent.value)) return;
      }
    }
    if (!affordable(all)) return;
    yield* values.of(all);
    ledger.record(incumbent.value, []);
  },
};
