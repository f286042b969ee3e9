import type { SetWorkspace } from "./workspace.ts";

/** With no more pairs than this, a facility problem is quick to search at length and may be proven optimal. */
export const FEW_PAIRS = 1e6;
/** A gap that few users would wait to see narrowed. */
const SMALL_GAP = 0.01;

/** Whether a large facility problem is proven so closely that, at default effort, slow progress should end the run. */
export function nearlyProven({ assignment, family, effort, provenGap }: SetWorkspace): boolean {
  if (!assignment || effort.openEnded || assignment.targets * family.dimension <= FEW_PAIRS) return false;
  return provenGap() <= SMALL_GAP;
}
