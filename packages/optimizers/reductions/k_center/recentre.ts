import type { IndexSet } from "@submax/core";
import { range } from "@submax/core/internal";
import type { Sites, Steps } from "./sites.ts";

/** A cluster's centre is fixed by a few of its outermost customers. This many are tried. */
const MOST_EXTREMES = 12;

/** For each member, the customers within `radius` that no other member or open site is nearer to. */
function* clustersOf({ reach }: Sites, set: IndexSet, radius: number): Steps<number[][]> {
  const { weights, current, at, cost } = reach;
  const search = reach.search();
  const nearest = current?.slice() ?? new Float64Array(weights.length).fill(Infinity);
  const owner = new Int32Array(weights.length).fill(-1);
  for (const [place, site] of set.entries()) {
    const near = search.within(site, radius);
    for (const customer of near) {
      const distance = at(site, customer);
      if (distance >= nearest[customer]) continue;
      nearest[customer] = distance;
      owner[customer] = place;
    }
    yield search.cost + 3 * cost * near.length;
  }
  const clusters = set.map((): number[] => []);
  for (let j = 0; j < owner.length; j++) if (owner[j] >= 0 && weights[j] > 0) clusters[owner[j]].push(j);
  return clusters;
}

/** The candidate with the least worst distance to a cluster. Only the cluster's extremes are compared with them all. */
function* centreOf({ reach }: Sites, cluster: IndexSet, site: number, candidates: IndexSet): Steps<number> {
  const { at, cost } = reach;
  const atLeast = new Float64Array(candidates.length);
  let best = { site, worst: Infinity };
  let trial = site;
  for (let round = 0; round < MOST_EXTREMES; round++) {
    let extreme = cluster[0];
    let worst = 0;
    for (const customer of cluster) {
      const distance = at(trial, customer);
      if (distance > worst) [extreme, worst] = [customer, distance];
    }
    if (worst < best.worst) best = { site: trial, worst };
    let leader = 0;
    for (let c = 0; c < candidates.length; c++) {
      if (atLeast[c] < best.worst) atLeast[c] = Math.max(atLeast[c], at(candidates[c], extreme));
      if (atLeast[c] < atLeast[leader]) leader = c;
    }
    yield 2 * cost * Math.max(cluster.length, candidates.length);
    if (!(atLeast[leader] < best.worst)) break;
    trial = candidates[leader];
  }
  return best.site;
}

/** Moves each site to the centre of those that it serves within `radius`, which never makes the worst distance grow. */
export function* recentred(sites: Sites, set: IndexSet, radius: number): Steps<number[]> {
  const clusters = yield* clustersOf(sites, set, radius);
  const tracker = sites.tracker(set);
  const open = sites.outside(set);
  const fixed = new Set(sites.included);
  const all = sites.reach.square ? undefined : range(sites.count);
  const moved = [...set];
  for (const [place, site] of set.entries()) {
    const cluster = clusters[place];
    if (fixed.has(site) || !cluster.length) continue;
    tracker.remove(site);
    const candidates = (all ?? cluster).filter((other) => open[other] && tracker.canAdd(other));
    moved[place] = yield* centreOf(sites, cluster, site, candidates);
    open[site] = 1;
    open[moved[place]] = 0;
    tracker.add(moved[place]);
  }
  return moved;
}
