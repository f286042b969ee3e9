/** Thrown by a polytope's oracle that runs past the deadline of {@linkcode withOracleDeadline}. */
export class OracleDeadlinePassed extends Error {}

let end = Infinity;

/** The seconds that an oracle has left. */
export function oracleSecondsLeft(): number {
  return end === Infinity ? Infinity : (end - performance.now()) / 1000;
}

export function checkOracleDeadline(): void {
  if (oracleSecondsLeft() <= 0) throw new OracleDeadlinePassed("The time was up during a linear program");
}

/**
 * Runs synchronous work whose LPs and projections must end by `deadline`, on the clock of `performance.now`. A
 * polytope's methods take no limit and may be wrapped by a user's own, so the deadline cannot be passed down to them.
 * It holds only during the call, so runs that share a polytope do not meet each other's.
 */
export function withOracleDeadline<T>(deadline: number, work: () => T): T {
  const outer = end;
  end = deadline;
  try {
    return work();
  } finally {
    end = outer;
  }
}
