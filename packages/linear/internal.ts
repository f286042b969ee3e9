/**
 * Linear, integer and nearest-point programs for the other submax packages. They are not public API and may change in
 * any release.
 *
 * @module
 */
export { loadSolver, solveOnce } from "./_linear_program.ts";
export { OracleDeadlinePassed, withOracleDeadline } from "./_oracle_deadline.ts";
export { withOraclePauses } from "./_oracle_pauses.ts";
export { boundFromPrices, reducedCosts } from "./_prices.ts";
export type { Program, ProgramFactory, ProgramSolution, ProgramSpec, ProgramWork, SolveLimits } from "./_program.ts";
export { rowsPolytope } from "./_rows_polytope.ts";
export { type InterruptibleOptions, solveInterruptibly } from "./_solve_interruptibly.ts";
