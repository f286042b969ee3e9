import type { SetWorkspace } from "../../workspace.ts";

/** The share of the bound that an LP and a few nodes can still close. */
const CLOSABLE = 0.03;

/** Whether the answer is so far from the bound that HiGHS would take long, and prove little more. */
export function gapIsWide({ ledger, incumbent }: SetWorkspace): boolean {
  return ledger.bound - incumbent.value > CLOSABLE * Math.abs(ledger.bound);
}
