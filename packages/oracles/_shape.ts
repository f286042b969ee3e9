import type { Shape } from "@submax/core";

/** The shape of a set function whose gains are never negative and never grow. */
export const MONOTONE_SUBMODULAR: Shape = Object.freeze({ monotone: true, submodular: true });
