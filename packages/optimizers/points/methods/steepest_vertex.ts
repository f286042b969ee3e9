import { sum } from "@submax/core/internal";
import { withOraclePauses } from "@submax/linear/internal";
import type { Method } from "../../engine/method.ts";
import type { PointWorkspace } from "../workspace.ts";

/** The queries besides one for each slope: the base of the differences, and the vertex. */
const OVERHEAD = 2;

/** Takes the slopes at the origin or, if that may not be asked about, inside the polytope, and tries the vertex that they point to. */
export const steepestVertex: Method<PointWorkspace> = {
  name: "steepest vertex",
  unlisted: true,
  applies: ({ effort }) => effort.queriesLeft > OVERHEAD,
  *search({ probe, effort, random, findings }) {
    const { free, reach } = probe;
    const affordable = effort.queriesLeft - OVERHEAD;
    const seen = affordable >= free.length ? free : random.shuffle([...free]).slice(0, affordable);
    const slopes = new Float64Array(reach.length);
    yield* probe.gradient(probe.seesBelow ? new Float64Array(reach.length) : probe.interior!.anchor, slopes, seen);

    // With too few queries for every coordinate, the unseen ones are taken to be average.
    const known = new Set(seen);
    const average = sum(slopes) / seen.length;
    for (const i of free) {
      if (!known.has(i)) slopes[i] = average;
    }
    const vertex = yield* withOraclePauses(() => probe.fullVertex(slopes));
    findings.origin = { slopes, vertex: yield* probe.visit(vertex) };
  },
};
