import { type IndexSet, type Polytope, Random, type Search, type SetConstraint, type SetFunction } from "@submax/core";
import { matroidBreach } from "@submax/core/internal";
import type { ProgramFactory } from "@submax/linear/internal";
import { Certificate } from "../_certificate.ts";
import { type Run, wait } from "../_run.ts";
import { optionalSolver } from "../_solver.ts";
import type { SetContext } from "./_context.ts";
import type { Cursor } from "./_cursor.ts";
import { cutAt } from "./_cuts.ts";
import { Family } from "./_family.ts";
import { IncrementalSource } from "./_incremental_source.ts";
import { OpaqueSource } from "./_opaque_source.ts";

/** The value of all elements together is asked for only up to this size, where it is unlikely to be a costly query. */
const SMALL_GROUND_SET = 256;

/** An exact set problem, ready for any of the searches, with its bound wired to the run. */
export interface Session {
  readonly context: SetContext;
  readonly certificate: Certificate;
  readonly factory?: ProgramFactory;
  /** False once the constraint has shown that it is not the matroid it claims to be. */
  readonly trusted: boolean;
  /** Notes the cut at the cursor's set, if that is valid for this objective. */
  cut(cursor: Cursor): void;
}

/** A user's own test is spot-checked, because a bound from greedy's linear oracle holds only for a true matroid. */
function breachIn(run: Run<IndexSet>, { parts, dimension }: Family): string | undefined {
  for (const part of parts) {
    const trials = Math.max(2, Math.min(60, Math.floor(12_000 / dimension)));
    const breach = "isIndependent" in part && !part.tracker && matroidBreach(part, dimension, trials, run.random);
    if (breach) return breach;
  }
}

export function* openSession(
  run: Run<IndexSet>,
  constraint: SetConstraint,
  combineCuts: boolean,
): Search<IndexSet, Session> {
  const objective = run.objective as SetFunction, { dimension, monotone = true } = objective;
  let family = new Family(constraint, dimension);
  const breach = breachIn(run, family), original = family;
  if (breach) family = new Family({ isFeasible: (set) => original.contains(set) }, dimension);
  if (!family.closed) run.best.answer = yield* family.randomMember(run.random);

  // Its own stream of random numbers keeps this check from changing the answer.
  objective.reserve?.(family.randomMaximal(new Random(0)).length);

  const factory = family.wantsSolver ? yield* wait(optionalSolver(run)) : undefined;
  const polytopes: (Polytope & { dispose?(): void })[] = family.relaxations(factory);
  const certificate = new Certificate(run, polytopes);
  if (breach) certificate.refute(`the constraint is not a matroid: ${breach}`);
  const coverage = objective.coverage?.();
  certificate.whole = !!coverage && Number.isInteger(coverage.offset) && coverage.weights.every(Number.isInteger);
  certificate.tighten(objective.ceiling ?? Infinity);
  run.conclude = (hurried) =>
    certificate.conclude(hurried || !combineCuts).finally(() => polytopes.forEach((polytope) => polytope.dispose?.()));

  const source = objective.incremental ? new IncrementalSource(objective, run.budget) : new OpaqueSource(dimension, {
    refute: (witness) => certificate.refute(witness),
    forgive: (size) => certificate.margin = Math.max(certificate.margin, size * (run.answer().length + 1)),
  }, monotone);
  const context: SetContext = {
    family,
    source,
    random: run.random,
    width: source.opaque ? run.width : 1,
    left: () => run.left,
    solved: () => certificate.closed,
    offer(set, value, gains): void {
      const { value: best, answer } = run.best;
      // At equal value a larger set wins, so that users get as many elements as they asked for.
      if (value <= best + source.tolerance && !(value >= best - source.tolerance && set.length > answer.length)) return;
      run.best = { answer: [...set], value, gains: gains?.slice() };
      run.report();
    },
  };
  run.salvage = (set, value) => family.contains(set) && context.offer(set, value);

  const { candidates } = family, scarce = run.left < 2 * candidates.length + 3;
  const affordable = candidates.length <= SMALL_GROUND_SET || (scarce && source.opaque);
  if (monotone && run.left >= 2 && affordable && objective.ceiling === undefined) {
    const value = source instanceof OpaqueSource ? yield* source.valueAt(candidates) : (yield [candidates])[0];
    certificate.tighten(value);
  }
  if (!family.closed || run.left === 1) {
    const set = family.closed ? family.randomMaximal(run.random) : run.answer();
    run.best.answer = set;
    context.offer(set, source instanceof OpaqueSource ? yield* source.valueAt(set) : (yield [set])[0]);
  }
  return {
    context,
    certificate,
    factory,
    trusted: !breach,
    cut(cursor): void {
      if (monotone || !cursor.set.length) certificate.add(cutAt(cursor, candidates));
    },
  };
}
