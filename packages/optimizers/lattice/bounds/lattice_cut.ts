import { dot } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import { audit, AUDIT_QUERIES, shown, toleranceOf } from "../audit.ts";
import { bestOf, type LatticeWorkspace } from "../workspace.ts";
import type { Method } from "../../engine/method.ts";
import { resolutionOf } from "../../points/resolution.ts";

/** A difference spans this share of a coordinate's units, so that rounding does not drown it on a fine lattice. */
const SPAN = 1e-3;
/** Points in one batch, which keeps memory linear in the dimension. */
const BATCH = 64;
/** The scheduler keeps back this share of the queries, as far as the cut needs them. */
const SHARE = 0.1;

/**
 * Let gᵢ be what a unit of coordinate i adds just under the answer z, or just above it where zᵢ = 0. No later unit adds
 * more, so F(y) ≤ F(y ∨ z) ≤ F(z) + Σ gᵢ·(yᵢ − zᵢ)⁺ at every lattice point y. And (yᵢ − zᵢ)⁺ lies under its chord.
 */
export const latticeCut: Method<LatticeWorkspace> = {
  name: "unit differences",
  priority: SHARE,
  queries: ({ lattice }) => ({ least: 0, most: lattice.free.length + 1 + AUDIT_QUERIES }),
  applies: ({ ledger, incumbent, effort, lattice }) =>
    ledger.allows(["monotone", "submodular"]) && !Number.isNaN(incumbent.value) && !ledger.closes(incumbent.value) &&
    effort.queriesLeft > lattice.free.length,
  *search(workspace) {
    const { lattice, values, ledger, cuts, mayAsk } = workspace;
    const { units: z, value } = bestOf(workspace);
    const { tops, steps } = lattice;
    const open = lattice.free.filter((i) => z[i] < tops[i]);
    const changes = z.map((count) => count ? -Math.ceil(SPAN * count) : 1);
    const neighbour = (i: number): Float64Array => z.with(i, z[i] + changes[i]);
    if (!open.every((i) => mayAsk(neighbour(i)))) return;
    const near: number[] = [];
    for (let from = 0; from < open.length; from += BATCH) {
      near.push(...yield* values.of(open.slice(from, from + BATCH).map(neighbour)));
    }
    const [atCorner] = mayAsk(tops) ? yield* values.of([tops]) : [NaN];
    if (near.some(Number.isNaN) || !(yield* audit(workspace))) return;

    const resolution = resolutionOf(Float64Array.from([value, ...near]));
    const gains = z.map(() => 0);
    for (const [k, i] of open.entries()) {
      gains[i] = Math.max(0, (near[k] - value) / changes[i]) + resolution / Math.abs(changes[i]);
    }
    const tolerance = toleranceOf(workspace) + resolution;
    for (const answer of values.kept) {
      const cap = value + dot(gains, answer.units.map((count, i) => Math.max(0, count - z[i])));
      if (answer.value <= cap + tolerance) continue;
      const witness = `that would cap it at ${cap} at ${shown(workspace, answer.units)}, yet it is ${answer.value}`;
      return ledger.refute(["monotone", "submodular"], `the function is not monotone and submodular: ${witness}`);
    }
    ledger.record(atCorner, ["monotone"]);
    const slopes = gains.map((gain, i) => gain && gain * (1 - z[i] / tops[i]) / steps[i]);
    const constant = value + resolution;
    yield* withOraclePauses(() => cuts.add({ constant, slopes, restsOn: ["monotone", "submodular"] }));
  },
};
