import type { Search } from "@submax/core";
import type { LatticeWorkspace } from "../workspace.ts";
import type { Method } from "../../engine/method.ts";
import { canModel, Model } from "../../points/model/model.ts";

/** Past this many coordinates a fit takes too long, and exchanges do all the work. */
const MOST_DIMENSIONS = 64;
/** It has converged well before this many queries. A fit takes the cube of their number. */
const QUERIES = { perCoordinate: 10, least: 20, most: 400 };
/** This share of proposals go where the model expects most, and so do the `last` few. */
const EXPLOITING = { share: 0.3, last: 3 };
/** Where draws round to known points, each is twice as bold as the last, up to this. */
const BOLDEST = 32;
/** It ends when a query for each coordinate, and `least` more, gain under `share` of the span of the values. */
const STALL = { least: 8, share: 1e-6, rounds: 3 };

/** Values the user's start and a point near the even split. */
export const firstPoints: Method<LatticeWorkspace> = {
  name: "even split",
  unlisted: true,
  applies: () => true,
  *search({ values, firsts }) {
    yield* values.of(firsts);
  },
};

/** Up to `width` new lattice points, each rounded from the top of a draw. */
function* proposals(workspace: LatticeWorkspace, model: Model): Search<never, Float64Array[]> {
  const { lattice, values, ledger, incumbent, random, effort, width } = workspace;
  const points: Float64Array[] = [];
  const pending: Float64Array[] = [];
  let spread = effort.queriesLeft <= EXPLOITING.last || random.uniform() < EXPLOITING.share * width ? 0 : 1;
  while (points.length < width && spread <= BOLDEST) {
    const units = lattice.rounded(yield* model.propose(incumbent.answer(), spread), ledger.allows(["monotone"]));
    if (!units || values.has(units) || model.knows(lattice.pointOf(units), pending)) {
      spread = 2 * spread || 1;
      continue;
    }
    points.push(units);
    pending.push(lattice.pointOf(units));
    spread ||= 1;
  }
  return points;
}

/** Lets a model of all the answers choose each query, and rounds its choice to a feasible lattice point. */
export const roundedModel: Method<LatticeWorkspace> = {
  name: "model search",
  queries: ({ lattice }) => ({
    least: 0,
    most: Math.min(QUERIES.most, QUERIES.perCoordinate * lattice.free.length + QUERIES.least),
  }),
  applies: ({ lattice: { free }, domain, effort }) =>
    free.length > 0 && free.length <= MOST_DIMENSIONS && canModel(domain) && effort.queriesLeft >= 1,
  *search(workspace) {
    const { lattice, values, domain, centre, firsts, effort, incumbent, width } = workspace;
    const { free, tops } = lattice;
    const model = new Model(workspace, domain, lattice.pointOf(tops), centre, false);
    let lowest = Infinity;
    function* ask(points: readonly Float64Array[]): Search<Float64Array> {
      for (const [k, value] of (yield* values.of(points)).entries()) {
        const x = lattice.pointOf(points[k]);
        if (Number.isNaN(value) || model.knows(x)) continue;
        model.learn(x, value);
        lowest = Math.min(lowest, value);
      }
    }
    yield* ask(firsts);
    model.learnEarlier(workspace.earlier);
    if (model.size <= free.length) {
      // Halving a coordinate shows its bend, and a coordinate at 0 gets an even share.
      const from = firsts.at(-1)!;
      const moved = (i: number): number => from[i] ? Math.floor(from[i] / 2) : Math.ceil(tops[i] / free.length);
      const axes = free.map((i) => lattice.mended(from.with(i, moved(i)), free.filter((j) => j !== i)) ?? from);
      yield* ask(axes.slice(0, Math.ceil(effort.queriesLeft / 2)));
    }
    const patience = Math.max(STALL.rounds * width, free.length + STALL.least);
    let gained = { at: model.size, value: incumbent.value };
    while (effort.queriesLeft >= 1 && model.size - gained.at < patience) {
      yield* model.fit();
      const points = yield* proposals(workspace, model);
      if (!points.length) break;
      yield* ask(points);
      if (incumbent.value - gained.value > STALL.share * (incumbent.value - lowest)) {
        gained = { at: model.size, value: incumbent.value };
      }
    }
    workspace.modelled = true;
  },
};
