// Holds all that a run claims about a set problem against enumeration. ROUNDS sets how many problems, and FIRST the
// seed of the first, so `FIRST=123 ROUNDS=1` repeats a failure.
import { linearConstraint } from "@submax/constraints";
import { InfeasibleError } from "@submax/core";
import { maximize, type SetResult } from "@submax/optimizers";
import { setCover, withNoise } from "@submax/oracles";
import assert from "node:assert/strict";
import { concaveBound } from "../packages/optimizers/sets/bounds/concave/concave_bound.ts";
import { facilityLagrangian } from "../packages/optimizers/sets/bounds/facility/lagrangian.ts";
import { smallSampleBound } from "../packages/optimizers/sets/bounds/facility/sample_bound.ts";
import { byPlan } from "./by_plan.ts";
import type { Method } from "../packages/optimizers/engine/method.ts";
import type { SetWorkspace } from "../packages/optimizers/sets/workspace.ts";
import { sweepBound } from "../packages/optimizers/sets/bounds/facility/sweep_bound.ts";
import { exactSets } from "../packages/optimizers/sets/exact_plan.ts";
import { feasibleOnlyProblem, type SetProblem, setProblem } from "./set_problems.ts";

const USUAL_ROUNDS = 300;
const ROUNDS = Number(Deno.env.get("ROUNDS") ?? USUAL_ROUNDS);
const FIRST = Number(Deno.env.get("FIRST") ?? 0);
/** Two ways to sum a value may differ by this share of it. */
const ROUNDING = 1e-12;
/** Few problems are facility location, so its own test draws more. */
const SEEDS_PER_ROUND = 5;
/** A time limit that is never met. Having one lets branch and bound take on any gap. */
const AMPLE_SECONDS = 600;

/** Enumeration would settle these small problems before any other bound is tried. */
const withoutEnumeration: typeof exactSets = {
  ...exactSets,
  ...Object.fromEntries((["start", "improve", "challenge", "finish"] as const).map((stage) => [
    stage,
    exactSets[stage]?.filter(({ name }) => name !== "listing"),
  ])),
};

/** No search improves on greedy here, so a relaxation that cuts too deep shows as a false bound. */
const relaxationsAlone: typeof exactSets = { ...withoutEnumeration, improve: [concaveBound] };

/** Values the set that a run opens with, which is mostly empty. No good answer then hides a false bound. */
const poorAnswer: Method<SetWorkspace> = {
  name: "poor answer",
  applies: () => true,
  *search({ source, incumbent }) {
    const set = incumbent.answer();
    const [value] = yield* source.valuesOf([set]);
    incumbent.offer(set, value);
  },
};

/** One round of prices leaves all the rest to branching. */
const branching: typeof exactSets = {
  open: exactSets.open,
  start: [poorAnswer],
  improve: [{ ...facilityLagrangian, work: () => 1 }],
};

/** With room for a few pairs, the prices are tuned on some elements and swept over all. With more, all are listed. */
const sweeping = [4, 1000].map((entries): typeof exactSets => ({
  *open(run) {
    return { ...yield* exactSets.open(run), scale: () => ({ vast: true }) };
  },
  start: [poorAnswer],
  improve: [sweepBound(entries)],
}));

/** A vast problem is too large for any bound but a sample's. */
const sampling: typeof exactSets = {
  *open(run) {
    return { ...yield* exactSets.open(run), scale: () => ({ vast: true }) };
  },
  start: [poorAnswer],
  improve: [smallSampleBound],
};

const SOLVERS: Record<string, (problem: SetProblem) => Promise<SetResult>> = {
  "auto": ({ options }) => maximize(options),
  "auto without enumeration": ({ options }) => byPlan(withoutEnumeration, options),
  "relaxations alone": ({ options }) => byPlan(relaxationsAlone, { ...options, maxSeconds: 60 }),
  "greedy": ({ options, greedy }) => maximize({ ...options, algorithm: greedy }),
};

function checkAnswer(problem: SetProblem, { selected, value, queries }: SetResult): void {
  assert.ok(problem.accepts(selected), `infeasible answer [${selected}]`);
  const truth = problem.value(selected);
  const error = Math.abs(value - truth);
  assert.ok(error <= problem.rounding + ROUNDING * Math.abs(truth), `wrong value ${value}, not ${truth}`);
  assert.ok(queries <= (problem.options.maxQueries ?? Infinity), `overspent: ${queries} queries`);
}

function checkClaims(problem: SetProblem, { value, upperBound, assumes, stopReason, warnings }: SetResult): void {
  const { optimum, doubtful, builtIn } = problem;
  const falseWarning = warnings.find((warning) =>
    // A tiny random kernel may well look like distances, or have negative values.
    !/has no guarantee|looks like distances|negative kernel value|cut far short/.test(warning) &&
    !doubtful.some((assumption) => warning.includes(assumption))
  );
  assert.ok(!falseWarning, `false warning: ${falseWarning}`);
  const ofFunction = assumes!.filter((assumption) => assumption === "monotone" || assumption === "submodular");
  assert.ok(!builtIn || !ofFunction.length, `needless assumption: ${ofFunction}`);
  if (assumes!.some((assumption) => doubtful.includes(assumption))) return;
  const least = optimum - problem.rounding - ROUNDING * Math.abs(optimum);
  if (optimum === -Infinity) return;
  assert.ok(upperBound === null || upperBound >= least, `false bound ${upperBound}, under ${optimum}`);
  assert.ok(stopReason !== "optimal" || value >= least, `false optimum ${value}, under ${optimum}`);
}

async function check(problem: SetProblem, solve: (problem: SetProblem) => Promise<SetResult>): Promise<void> {
  let result: SetResult;
  try {
    result = await solve(problem);
  } catch (error) {
    if (error instanceof InfeasibleError && problem.optimum === -Infinity) return;
    throw error;
  }
  checkAnswer(problem, result);
  checkClaims(problem, result);
}

Deno.test("no run on a small set problem fails, or claims what enumeration refutes", async () => {
  let failures = 0;
  for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
    const problem = setProblem(seed);
    for (const [name, solve] of Object.entries(SOLVERS)) {
      await check(problem, solve).catch((error: Error) => {
        failures++;
        console.error(`seed ${seed}, ${name === "greedy" ? problem.greedy : name}: ${error.message} (${problem.name})`);
      });
    }
  }
  assert.equal(failures, 0);
});

Deno.test("with feasibleOnly, no run asks outside the constraint or needs the guard, and its claims hold", async () => {
  for (let seed = FIRST; seed < FIRST + ROUNDS; seed++) {
    const problem = feasibleOnlyProblem(seed);
    const fail = (name: string) => (error: Error): void => {
      if (name === "greedy" && /cannot honour feasibleOnly/.test(error.message)) return;
      if (error instanceof InfeasibleError && problem.optimum === -Infinity) return;
      assert.fail(`seed ${seed}, ${name}: ${error.message} (${problem.name})`);
    };
    for (const name of ["auto", "auto without enumeration", "greedy"]) {
      await check(problem, SOLVERS[name]).catch(fail(name));
    }
    const noisy = { objective: withNoise(problem.options.objective, { sigma: 0.1 }), maxQueries: 200 };
    for (const [name, change] of Object.entries({ noisy, stopped: { maxQueries: 50, maxSeconds: AMPLE_SECONDS } })) {
      const stop = new AbortController();
      const onProgress = (): void => name === "stopped" ? stop.abort() : undefined;
      await maximize({ ...problem.options, ...change, signal: stop.signal, onProgress }).then(
        ({ selected, warnings }) => {
          assert.ok(problem.accepts(selected), `infeasible answer [${selected}]`);
          assert.ok(!warnings.some((warning) => warning.includes("feasibleOnly")), warnings[0]);
        },
      ).catch(fail(name));
    }
  }
});

Deno.test("facility location's bounds for larger problems claim nothing that enumeration refutes", async () => {
  const reached = new Set<string>();
  for (let seed = FIRST; seed < FIRST + SEEDS_PER_ROUND * ROUNDS; seed++) {
    const problem = setProblem(seed);
    if (!problem.options.objective.assignment) continue;
    for (const plan of [branching, sampling, ...sweeping]) {
      await check(problem, async ({ options }) => {
        const result = await byPlan(plan, { ...options, maxSeconds: AMPLE_SECONDS });
        for (const stage of result.stages) reached.add(stage);
        return result;
      }).catch((error: Error) => assert.fail(`seed ${seed}: ${error.message} (${problem.name})`));
    }
  }
  if (ROUNDS < USUAL_ROUNDS) return;
  for (const { name } of [facilityLagrangian, { name: "branch and bound" }, smallSampleBound, sweepBound()]) {
    assert.ok(reached.has(name), `no problem reached ${name}`);
  }
});

Deno.test("an equality keeps its allowance for rounding when include takes up most of it", async () => {
  const row = [1e9, 0.1, 0.7];
  const total = row[0] + row[1];
  const { selected } = await maximize({
    objective: setCover({ sets: [[0], [1], [2]] }),
    constraint: linearConstraint({ A: [row, row.map((weight) => -weight)], b: [total, -total] }),
    include: [0],
  });
  assert.deepEqual(selected, [0, 1]);
});
