import { type Immediate, Random, type SetFunction } from "@submax/core";
import { assertClose, times } from "../../tests/support.ts";
import * as oracles from "./mod.ts";

const N = 24;

/** Every objective that scores swaps. */
function objectives(random: Random): Immediate<SetFunction>[] {
  const cover = (items: number, size: number) =>
    oracles.setCover({
      sets: times(N, () => [...new Set([items - 1 - random.integer(2), ...times(size, () => random.integer(items))])]),
    });
  const ends = () => times(50, () => random.integer(N));
  const features = times(N, () => times(4, () => random.normal()));
  return [
    cover(20, 5),
    cover(200, 2),
    oracles.facilityLocation({ features }),
    oracles.facilityLocation({ kernel: times(N, () => times(150, () => random.integer(6) - 1)), rectangular: true }),
    oracles.graphCut({ graph: { nodeCount: N, sources: ends(), targets: ends() } }),
    oracles.graphCut({ features, penalty: 0.4 }),
    oracles.logDet({ features, similarity: "rbf" }),
    oracles.logDet({ kernel: features.map((a) => features.map((b) => 1e3 * (a[0] * b[0] + a[1] * b[1]))) }),
  ];
}

Deno.test("swap scores stay equal to the differences of values as the set moves", () => {
  for (let seed = 0; seed < 3; seed++) {
    const random = new Random(seed);
    for (const f of objectives(random)) {
      let set = random.shuffle(times(N, (i) => i)).slice(0, 1 + 2 * seed);
      const state = f.swaps!(set)!;
      const flipped = (from: number[], i: number) => from.includes(i) ? from.filter((j) => j !== i) : [...from, i];
      for (let step = 0; step < 12; step++) {
        const value = f.value(set);
        for (let i = 0; i < N; i++) assertClose(state.flips[i], f.value(flipped(set, i)) - value, 1e-7);
        for (const member of set) {
          const { indices, values } = state.overlaps(member);
          const overlap = new Map(Array.from(indices, (i, k) => [i, values[k]]));
          for (const i of times(N, (i) => i).filter((i) => !set.includes(i))) {
            const score = state.flips[member] + state.flips[i] + (overlap.get(i) ?? 0);
            assertClose(score, f.value(flipped([...set, i], member)) - value, 1e-7);
          }
        }
        const element = step % 2 ? set[random.integer(set.length)] ?? 0 : random.integer(N);
        state.flip(element);
        set = flipped(set, element);
      }
    }
  }
});
