import { textTable } from "../report/text_table.ts";

export function show(title: string, header: string[], rows: (string | number)[][]): void {
  console.log(`\n${title}\n${textTable(header, rows)}`);
}

/** A ratio beside its target, as three table cells. */
export function against(ratio: number, side: "at most" | "at least", target: number): string[] {
  return [
    `${+ratio.toPrecision(4)}`,
    `${side} ${target}`,
    (side === "at most" ? ratio <= target : ratio >= target) ? "met" : "MISSED",
  ];
}

/** The least of several timings, in milliseconds. Noise only ever adds time. */
export async function fastest(work: () => unknown, repeats: number = 5): Promise<number> {
  let least = Infinity;
  for (let k = 0; k < repeats; k++) {
    const start = performance.now();
    await work();
    least = Math.min(least, performance.now() - start);
  }
  return least;
}
