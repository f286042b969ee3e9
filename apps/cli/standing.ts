// Says how a campaign stands: its past runs, and the queries that failed.
import type { PastRun, Result } from "@submax/optimizers";
import { printable } from "./terminal.ts";

const MOST_FAILURES = 5;

export function countRuns(history: readonly PastRun[]): { done: number; underWay: number; failed: number } {
  const underWay = history.filter(({ value }) => value === null).length;
  const failed = history.filter(({ value }) => value === "failed").length;
  return { done: history.length - underWay - failed, underWay, failed };
}

export function standingLine(history: readonly PastRun[]): string {
  const { done, underWay, failed } = countRuns(history);
  return `Past runs: ${done} done, ${underWay} under way, ${failed} failed`;
}

export function failureLines({ failures = [] }: Result): string[] {
  if (!failures.length) return [];
  const lines = failures.slice(0, MOST_FAILURES).map(({ message }) => `  ${printable(message.split("\n")[0])}`);
  const rest = failures.length > MOST_FAILURES ? ["  … (--json lists all)"] : [];
  return [`Skipped ${failures.length} failed ${failures.length === 1 ? "query" : "queries"}:`, ...lines, ...rest];
}
