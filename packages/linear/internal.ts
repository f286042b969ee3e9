/**
 * Linear, integer and nearest-point programs for the other submax packages. They are not public API and may change in
 * any release.
 *
 * @module
 */
export * from "./_linear_program.ts";
export * from "./_rows_polytope.ts";
