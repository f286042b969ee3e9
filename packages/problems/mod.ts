/**
 * Problems from their specs, which are what problem files hold, and from the choices of `submax select`.
 *
 * @module
 */
export { buildProblem } from "./build_problem.ts";
export { selectProblem } from "./select_problem.ts";
export type { SelectChoices } from "./select/choices.ts";
export type { BlackBox, FileSpec, Host, PartSpec, ProblemSpec } from "./spec.ts";
