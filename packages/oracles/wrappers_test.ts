import { type ContinuousFunction, type Immediate, Random, type SetFunction } from "@submax/core";
import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import {
  continuousFunction,
  exactMultilinearExtension,
  facilityLocation,
  mixture,
  multilinearExtension,
  setCover,
  withNoise,
} from "./mod.ts";
import { atOnce } from "./similarity/_neighbours.ts";

const cover = setCover({ sets: [[0, 1], [1], [2]] });

Deno.test("warnings survive every wrapper", () => {
  const doubted = { ...cover, warnings: ["a doubt"] };
  const wrapped = [
    withNoise(doubted, { sigma: 1 }),
    multilinearExtension(doubted),
    withNoise(exactMultilinearExtension(doubted), { sigma: 1 }),
    mixture({ parts: [{ objective: doubted, weight: 2 }] }),
    mixture({ parts: [{ objective: doubted }, { objective: cover }] }),
    mixture({ parts: [{ objective: doubted, weight: 0 }, { objective: cover }] }),
  ];
  for (const { warnings } of wrapped) assert.deepEqual(warnings, ["a doubt"]);
});

Deno.test("withNoise keeps the box and the claims, and hides what is exact", () => {
  const options = { lower: 1, upper: 9, step: 2, concave: true, feasibleOnly: true };
  const exact: ContinuousFunction = { ...continuousFunction(1, ([x]) => x, options), earlierAnswers: () => [] };
  const { lower, upper, step, concave, feasibleOnly, earlierAnswers } = withNoise(exact, { sigma: 1 });
  assert.deepEqual([lower, upper, step], [1, 9, 2].map((side) => Float64Array.of(side)));
  assert.deepEqual([concave, feasibleOnly, earlierAnswers], [true, true, undefined]);
  const noisy = withNoise(facilityLocation({ kernel: [[1]] }), { sigma: 1 });
  for (const name of ["incremental", "swaps", "assignment", "ceiling"]) assert.ok(!(name in noisy), name);
});

Deno.test("a table of noisy answers claims no shape", () => {
  const noisy = withNoise(cover, { sigma: 1 });
  assert.equal(exactMultilinearExtension(noisy).shape, undefined);
  assert.equal(multilinearExtension(noisy).shape?.submodular, true);
});

Deno.test("a lone part's moves are scaled by its weight", () => {
  const random = new Random(1);
  const features = range(9).map(() => range(3).map(() => random.normal()));
  const part = facilityLocation({ features });
  const mixed = mixture({ parts: [{ objective: part, weight: 2.5 }] });
  const swaps = mixed.swaps!([0, 1])!;
  const { indices, values } = swaps.overlaps(0);
  for (const other of range(9).slice(2)) {
    const change = swaps.flips[0] + swaps.flips[other] + (values[indices.indexOf(other)] ?? 0);
    assert.ok(Math.abs(change - 2.5 * (part.value([1, other]) - part.value([0, 1]))) < 1e-5);
  }
});

Deno.test("lists never come back with lower floors than were asked for", () => {
  const features = [[1, 0], [1, 1], [0, 1]];
  const forms: Immediate<SetFunction>[] = [
    facilityLocation({ features, relevance: [3, 0, 1] }),
    mixture({ parts: [{ objective: facilityLocation({ features }), weight: 0.3 }] }),
  ];
  for (const f of forms) {
    const assignment = f.assignment!();
    const { best } = assignment.served([0]);
    const { floors } = atOnce(assignment.neighbours(best, Infinity))!;
    assert.ok(floors.every((floor, j) => floor >= best[j]));
  }
});
