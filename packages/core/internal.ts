/**
 * Helpers that the submax packages share. They are not public API and may change in any release.
 *
 * @module
 */
export * from "./_answers.ts";
export * from "./_bits.ts";
export * from "./_box.ts";
export * from "./_cholesky.ts";
export * from "./_derive.ts";
export * from "./_matroid.ts";
export * from "./_matroid_breach.ts";
export * from "./_memory.ts";
export * from "./_promises.ts";
export * from "./_rows.ts";
export * from "./_shrink.ts";
export * from "./_stand_ins.ts";
export * from "./_validate.ts";
export * from "./_vector.ts";
export * from "./_ids.ts";
export * from "./_set_constraint.ts";
export * from "./_pairwise.ts";
