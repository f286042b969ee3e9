import assert from "node:assert/strict";
import { cpSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath } from "node:url";
import { copyOf as copyOfEarlier, sum } from "../support.ts";

export const HERE = fileURLToPath(new URL(".", import.meta.url));

export type Folder = ReturnType<typeof copyOfEarlier>;

/** A temporary copy of one of the folders here, over the earlier release's folder of that name. */
export function copyOf(name: "examples" | "journals"): Folder {
  const folder = copyOfEarlier(name);
  cpSync(join(HERE, name), folder.path, { recursive: true });
  return folder;
}

export function solveFile(folder: Folder, problem: object, flags = ""): ReturnType<Folder["json"]> {
  const name = `${crypto.randomUUID()}.json`;
  folder.write(name, JSON.stringify(problem));
  return folder.json(`solve ${name} ${flags}`.trim());
}

/** The rows of a CSV file without quotes, by the names in its header. */
export function recordsOf(text: string): Record<string, string>[] {
  const [header, ...rows] = text.trim().split(/\r?\n/).map((line) => line.split(","));
  return rows.map((row) => Object.fromEntries(header.map((name, i) => [name, row[i]])));
}

export function cosine(a: number[], b: number[]): number {
  return sum(a.map((entry, i) => entry * b[i])) / Math.hypot(...a) / Math.hypot(...b);
}

export function euclidean(a: number[], b: number[]): number {
  return Math.hypot(...a.map((entry, i) => entry - b[i]));
}

export function manhattan(a: number[], b: number[]): number {
  return sum(a.map((entry, i) => Math.abs(entry - b[i])));
}

export function kilometres(a: number[], b: number[]): number {
  const [latA, lonA, latB, lonB] = [...a, ...b].map((degrees) => degrees * Math.PI / 180);
  const haversine = Math.sin((latA - latB) / 2) ** 2 +
    Math.cos(latA) * Math.cos(latB) * Math.sin((lonA - lonB) / 2) ** 2;
  return 2 * 6371.0088 * Math.asin(Math.sqrt(haversine));
}

export function likeness(row: number[], others: number[][]): number {
  return Math.max(0, ...others.map((other) => cosine(row, other)));
}

/** log det(I + K) under cosine similarity, by elimination. */
export function logDetOf(rows: number[][]): number {
  const matrix = rows.map((a, i) => rows.map((b, j) => cosine(a, b) + Number(i === j)));
  for (const [i, pivot] of matrix.entries()) {
    for (const row of matrix.slice(i + 1)) {
      const factor = row[i] / pivot[i];
      for (const j of row.keys()) row[j] -= factor * pivot[j];
    }
  }
  return sum(matrix.map((row, i) => Math.log(row[i])));
}

export function checkMultiples(x: ArrayLike<number>, step: number): void {
  assert.ok(Array.from(x).every((amount) => Number.isInteger(amount / step)), `${x}`);
}

export const ROWS = [[9, 1, 0], [8, 2, 1], [1, 9, 2], [0, 7, 4], [2, 1, 9], [4, 4, 5]];
export const EXISTING = [[1, 8, 3]];
export const QUERY = [[5, 1, 3]];
export const SCORES = [4, 8, 1, 2, 5, 3];
export const WEIGHTS = [1, 2, 1, 5, 1, 3];

function rowsOf(set: number[]): number[][] {
  return set.map((i) => ROWS[i]);
}

function similarity(a: number[][], b: number[][]): number {
  return sum(a.flatMap((row) => b.map((other) => cosine(row, other))));
}

/** Objectives over `ROWS`: the `type` in a file, the options, and the value as the manual defines it. */
export const FORMS: [type: "facility-location" | "log-det" | "graph-cut", object, (set: number[]) => number][] = [
  [
    "facility-location",
    { weights: WEIGHTS },
    (set) => sum(ROWS.map((row, j) => WEIGHTS[j] * likeness(row, rowsOf(set)))),
  ],
  [
    "facility-location",
    { existing: EXISTING, query: QUERY },
    (set) =>
      sum(
        ROWS.map((row) =>
          Math.max(0, Math.min(likeness(row, rowsOf(set)), likeness(row, QUERY)) - likeness(row, EXISTING))
        ),
      ),
  ],
  [
    "facility-location",
    { relevance: SCORES, diversity: 0 },
    (set) => sum(set.map((i) => SCORES[i] / 8)),
  ],
  ["log-det", { existing: EXISTING }, (set) => logDetOf([...rowsOf(set), ...EXISTING]) - logDetOf(EXISTING)],
  [
    "log-det",
    { query: QUERY },
    (set) => logDetOf(rowsOf(set)) + logDetOf(QUERY) - logDetOf([...rowsOf(set), ...QUERY]),
  ],
  [
    "log-det",
    { relevance: SCORES, diversity: 0.7 },
    (set) => 0.3 * sum(set.map((i) => SCORES[i] / 8)) + 0.7 * logDetOf(rowsOf(set)),
  ],
  [
    "graph-cut",
    { existing: EXISTING, query: QUERY, penalty: 0.5 },
    (set) => similarity(rowsOf(set), QUERY) - similarity(rowsOf(set), EXISTING),
  ],
];
