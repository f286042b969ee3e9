// Holds max-min and max-sum against enumeration, under every constraint of the tables and inside the wrappers.
import { uniformMatroid } from "@submax/constraints";
import { type IndexSet, InfeasibleError, type SetFunction, type Spread } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import { maximize, type MaximizeOptions, type SetResult } from "@submax/optimizers";
import { maxMin, maxSum, type MedoidsOptions, mixture, setCover, worstCase } from "@submax/oracles";
import assert from "node:assert/strict";
import type { Method } from "../packages/optimizers/engine/method.ts";
import { dropAndAdd } from "../packages/optimizers/sets/spread/drop_and_add.ts";
import { nudges } from "../packages/optimizers/sets/spread/nudges.ts";
import { thresholdSwaps } from "../packages/optimizers/sets/spread/threshold_swaps.ts";
import { maxMinPlan, maxSumPlan } from "../packages/optimizers/sets/spread/plans.ts";
import { rowSums, totalTangents } from "../packages/optimizers/sets/spread/total_bounds.ts";
import { type SpreadWorkspace, valueAndOffer } from "../packages/optimizers/sets/spread/workspace.ts";
import { byPlan } from "./by_plan.ts";
import { CONSTRAINTS, Dice, forcedElements, ROW_ROUNDING } from "./set_problems.ts";
import { subsets } from "./support.ts";

const FIRST = Number(Deno.env.get("FIRST") ?? 0);
const ROUNDS = Number(Deno.env.get("ROUNDS") ?? 300);
/** The rounding in a value, as a share of it, and in 1 − cos. */
const ROUNDING = { share: 1e-9, cosine: 1e-13 };

type Options = MaximizeOptions<SetFunction>;
type Row = readonly number[];

const length = (row: Row): number => Math.hypot(...row);
const gaps = (a: Row, b: Row): number[] => a.map((entry, c) => Math.abs(entry - b[c]));
const METRICS = {
  hamming: (a: Row, b: Row): number => sum(gaps(a, b)),
  jaccard: (a: Row, b: Row): number => sum(gaps(a, b)) / sum(a.map((bit, c) => bit | b[c])) || 0,
  euclidean: (a: Row, b: Row): number => length(gaps(a, b)),
  manhattan: (a: Row, b: Row): number => sum(gaps(a, b)),
  cosine: (a: Row, b: Row): number => 1 - sum(a.map((entry, c) => entry * b[c])) / length(a) / length(b),
};

/** An objective, and its value by the definition. */
function drawn(dice: Dice, kind: Spread["kind"]): { f: SetFunction; value(set: IndexSet): number; rounding: number } {
  const metric = dice.pick([undefined, "euclidean", "euclidean", "manhattan", "cosine", "jaccard", "hamming"] as const);
  const bits = metric === "jaccard" || metric === "hamming";
  const cell = metric === "cosine" ? () => 1 + dice.below(4) : bits ? () => dice.below(2) : dice.amounts();
  const rows = (count: number, columns: number): number[][] => range(count).map(() => range(columns).map(cell));
  const columns = metric ? 1 + dice.below(bits ? 9 : 3) : dice.n;
  const table = rows(dice.n, columns);
  const existing = dice.chance(0.3) ? rows(1 + dice.below(2), columns) : undefined;
  const weights = kind === "max-sum" && dice.chance(0.3)
    ? range(dice.n).map((i) => i ? dice.below(4) : 1.5)
    : undefined;
  const distances = table.map((a, i) =>
    table.map((b, j) => i === j ? 0 : metric ? METRICS[metric](a, b) : table[Math.min(i, j)][Math.max(i, j)])
  );
  const options: MedoidsOptions = { ...metric ? { features: table, metric } : { distances }, existing, weights };
  const weight = (i: number): number => weights?.[i] ?? 1;
  function value(set: IndexSet): number {
    const all = set.flatMap((i, k) => [
      ...set.slice(0, k).map((j) => weight(i) * weight(j) * distances[i][j]),
      ...(existing ?? []).map((row) => weight(i) * (metric ? METRICS[metric](row, table[i]) : row[i])),
    ]);
    return kind === "max-sum" || !all.length ? sum(all) : Math.min(...all);
  }
  const f = kind === "max-min" ? maxMin(options) : maxSum(options);
  return { f, value, rounding: metric === "cosine" ? ROUNDING.cosine : 0 };
}

/** Values the set that a run opens with. No good answer then hides a false bound. */
const poorAnswer: Method<SpreadWorkspace> = {
  name: "poor answer",
  applies: () => true,
  *search(workspace) {
    yield [];
    valueAndOffer(workspace, workspace.incumbent.answer());
  },
};

const SOLVERS: Record<Spread["kind"], Record<string, (options: Options) => Promise<SetResult>>> = {
  "max-min": {
    "auto": maximize,
    "traversal alone": (options) => byPlan({ ...maxMinPlan, improve: [] }, options),
    "swaps alone": (options) => byPlan({ ...maxMinPlan, improve: [{ ...thresholdSwaps, work: () => 1 }] }, options),
    "nudges alone": (options) => byPlan({ ...maxMinPlan, improve: [nudges] }, options),
  },
  "max-sum": {
    "auto": maximize,
    "tangents alone": (options) => byPlan({ ...maxSumPlan, start: [poorAnswer], improve: [totalTangents] }, options),
    "tangents after greedy": (options) => byPlan({ ...maxSumPlan, improve: [totalTangents] }, options),
    "branching alone": (options) => byPlan({ ...maxSumPlan, start: [poorAnswer], improve: [rowSums] }, options),
    "swaps alone": (options) => byPlan({ ...maxSumPlan, improve: [{ ...dropAndAdd, work: () => 1 }] }, options),
  },
};

for (const kind of ["max-min", "max-sum"] as const) {
  Deno.test(`${kind} finds the optimum of a small problem, and claims nothing that enumeration refutes`, async () => {
    for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
      const dice = new Dice(seed);
      const { f, value, rounding } = drawn(dice, kind);
      const [limit, drawConstraint] = dice.pick(Object.entries(CONSTRAINTS));
      const { constraint, fits, rows = [], doubtful = [] } = drawConstraint(dice);
      const { include, exclude, obeys } = forcedElements(dice, 0.3);
      const maxQueries = dice.chance(0.2) ? 1 + dice.below(3) : undefined;
      const feasible = subsets(dice.n).filter((set) => obeys(set) && fits(set, 0));
      const largest = Math.max(...feasible.map((set) => set.length));
      for (const [name, solve] of Object.entries(SOLVERS[kind])) {
        const place = `seed ${seed}, ${name} under ${limit}`;
        const result = await solve({ objective: f, constraint, include, exclude, maxQueries, seed }).catch((error) => {
          const refused = kind === "max-min" && rows.length > 0 && /needs a number of rows/.test(error.message);
          assert.ok(refused || (error instanceof InfeasibleError && !feasible.length), `${place}: ${error.stack}`);
        });
        if (!result) continue;
        const { selected, upperBound, stopReason, assumes = [] } = result;
        assert.ok(new Set(selected).size === selected.length && obeys(selected) && fits(selected, ROW_ROUNDING), place);
        const truth = value(selected);
        assert.ok(Math.abs(result.value - truth) <= rounding + ROUNDING.share * truth, `${place}: wrong value`);
        assert.ok(result.queries <= (maxQueries ?? Infinity), `${place}: overspent`);
        assert.ok(!assumes.includes("submodular") && !assumes.includes("monotone"), place);
        if (assumes.some((assumption) => doubtful.includes(assumption))) continue;
        if (kind === "max-min") assert.ok(selected.length >= largest, `${place}: not full`);
        const rivals = feasible.filter((set) => kind === "max-sum" || set.length === selected.length);
        const least = (1 - ROUNDING.share) * Math.max(...rivals.map(value)) - rounding;
        assert.ok((upperBound ?? Infinity) >= least, `${place}: false bound ${upperBound}, under ${least}`);
        // A matroid that proves false takes the bound with it.
        const refuted = upperBound === null && doubtful.length > 0;
        if (name === "auto" && !maxQueries && !refuted) assert.equal(stopReason, "optimal", place);
        assert.ok(stopReason !== "optimal" || truth >= least, `${place}: false optimum`);
      }
    }
  });

  Deno.test(`each point on the frontier of ${kind} is the best of its size`, async () => {
    for (let seed = FIRST; seed < FIRST + ROUNDS / 10; seed++) {
      const dice = new Dice(seed, [5, 7, 9]);
      const { f, value, rounding } = drawn(dice, kind);
      const include = dice.chance(0.3) ? [0] : [];
      const { frontier, selected } = await maximize({
        objective: f,
        constraint: uniformMatroid({ k: 5 }),
        include,
        frontier: true,
      });
      assert.equal(selected.length, 5);
      assert.deepEqual(frontier!.map(({ spent }) => spent).slice(-4), [2, 3, 4, 5], `seed ${seed}`);
      for (const point of frontier!) {
        const rivals = subsets(dice.n).filter((set) =>
          set.length === point.spent && include.every((i) => set.includes(i))
        );
        const best = Math.max(...rivals.map(value));
        for (const figure of [point.value, value(point.selected!), point.upperBound!]) {
          assert.ok(
            Math.abs(figure - best) <= rounding + ROUNDING.share * best,
            `seed ${seed}: ${figure}, not ${best}`,
          );
        }
      }
    }
  });

  Deno.test(`no bound on a mixture or a worst case with ${kind} counts on diminishing returns`, async () => {
    for (let seed = FIRST; seed < FIRST + ROUNDS / 10; seed++) {
      const dice = new Dice(seed, [6, 9, 12]);
      const cover = setCover({ sets: range(dice.n).map((i) => [i, ...dice.subset(8, 0.3)]) });
      const parts = [drawn(dice, kind).f, dice.chance(0.5) ? cover : drawn(dice, kind).f].map((objective) => ({
        objective,
      }));
      const objective = dice.pick([
        mixture({ parts }),
        mixture({ parts: [{ ...parts[0], weight: 2 }] }),
        worstCase({ parts }),
        worstCase({ parts: [parts[0]] }),
      ]);
      const maxQueries = dice.pick([30, 2000]);
      const { upperBound, assumes } = await maximize({ objective, constraint: uniformMatroid({ k: 4 }), maxQueries });
      const best = Math.max(
        ...subsets(dice.n).filter((set) => set.length <= 4).map((set) => objective.value(set) as number),
      );
      assert.ok(!assumes?.includes("submodular"), `seed ${seed}`);
      assert.ok((upperBound ?? Infinity) >= (1 - ROUNDING.share) * best, `seed ${seed}: ${upperBound}, under ${best}`);
    }
  });
}
