import type { Box, ProgramSolution } from "./_program.ts";

/** How long LPs and projections may keep signals and timers waiting, in milliseconds. */
const LONGEST_BLOCK = 250;

/** What tells one solve from another. */
interface Question {
  readonly program: object;
  readonly box: Box;
  readonly cost: Float64Array;
}

interface Solve extends Question {
  readonly steps: Generator<void, ProgramSolution>;
  solution?: ProgramSolution;
}

class Paused extends Error {}

let pausable: { readonly solves: Solve[]; pauseAt?: number } | undefined;

/** Finishes a solve. Inside {@linkcode withOraclePauses} it goes on from where the same question was left. */
export function finishSolve(question: Question, start: () => Generator<void, ProgramSolution>): ProgramSolution {
  const { program, box, cost } = question;
  const attempt = pausable ?? { solves: [], pauseAt: Infinity };
  const { solves } = attempt;
  let solve = solves.find((known) =>
    known.program === program && known.box === box && known.cost.every((value, i) => value === cost[i])
  );
  if (!solve) {
    // Work that asks something else each time, through a user's own polytope, would never end if it were paused again.
    if (solves.some(({ solution }) => !solution)) attempt.pauseAt = Infinity;
    solve = { program, box, cost: cost.slice(), steps: start() };
    solves.push(solve);
  }
  while (!solve.solution) {
    attempt.pauseAt ??= performance.now() + LONGEST_BLOCK;
    const step = solve.steps.next();
    if (step.done) solve.solution = step.value;
    if (performance.now() > attempt.pauseAt) throw new Paused();
  }
  return solve.solution;
}

/**
 * Runs synchronous work whose LPs and projections let the event loop run, without which no abort could arrive. A
 * polytope's methods cannot wait, so a long solve throws its way out of `work`, which is then run again and finds its
 * solves as it left them. So `work` must ask the same each time, and change nothing that may not be changed twice.
 */
export function* withOraclePauses<T>(work: () => T): Generator<Promise<unknown>, T, unknown> {
  const solves: Solve[] = [];
  for (;;) {
    const outer = pausable;
    pausable = { solves };
    try {
      return work();
    } catch (error) {
      if (!(error instanceof Paused)) throw error;
    } finally {
      pausable = outer;
    }
    yield new Promise((resolve) => setTimeout(resolve));
  }
}
