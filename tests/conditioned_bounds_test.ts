import { type Immediate, type IndexSet, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import { uniformMatroid } from "@submax/constraints";
import { maximize } from "@submax/optimizers";
import { facilityLocation, graphCut, logDet, medoids } from "@submax/oracles";
import assert from "node:assert/strict";

const ELEMENTS = 11;
const WIDTH = 3;
const SEEDS = 6;
const QUERY_LIMITS = [3, 25, 100, undefined];
const TOLERANCE = 1e-9;

function draw(random: Random, rows: number): number[][] {
  return range(rows).map(() => range(WIDTH).map(() => random.normal()));
}

function conditionedForms(random: Random): Record<string, Immediate<SetFunction>> {
  const features = draw(random, ELEMENTS);
  const existing = draw(random, 2);
  const query = draw(random, 2);
  const relevance = range(ELEMENTS).map(() => random.uniform());
  const weights = range(ELEMENTS).map(() => random.integer(4));
  const diversity = random.uniform();
  return {
    "relevance": facilityLocation({ features, relevance }),
    "relevance, weights and existing": facilityLocation({ features, relevance, diversity, weights, existing }),
    "query": facilityLocation({ features, query, weights }),
    "query and diversity": facilityLocation({ features, query, diversity, existing }),
    "existing": facilityLocation({ features, existing }),
    "medoids with existing": medoids({ features, existing, weights }),
    "log-det with relevance": logDet({ features, relevance, diversity, existing }),
    "graph cut with relevance": graphCut({ features, relevance, diversity, existing }),
  };
}

/** The best value of `set` with at most `room` more of the `open` elements. */
function bestFrom(f: Immediate<SetFunction>, set: IndexSet, open: IndexSet, room: number): number {
  if (room === 0) return f.value(set);
  const larger = open.map((element, k) => bestFrom(f, [...set, element], open.slice(k + 1), room - 1));
  return Math.max(f.value(set), ...larger);
}

Deno.test("bounds on conditioned objectives hold with include and exclude", async () => {
  for (const seed of range(SEEDS)) {
    const random = new Random(seed);
    for (const [name, objective] of Object.entries(conditionedForms(random))) {
      const open = random.shuffle(range(ELEMENTS));
      const include = open.splice(0, 1 + random.integer(2));
      const exclude = open.splice(0, random.integer(3));
      const room = 1 + random.integer(3);
      const best = bestFrom(objective, include, open, room);
      const constraint = uniformMatroid({ k: include.length + room });
      for (const maxQueries of QUERY_LIMITS) {
        const { upperBound } = await maximize({ objective, constraint, include, exclude, maxQueries, seed });
        const place = `${name}, seed ${seed}, ${maxQueries} queries`;
        assert.ok((upperBound ?? Infinity) >= best - TOLERANCE, `${place}: bound ${upperBound} under ${best}`);
      }
    }
  }
});
