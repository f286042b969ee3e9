/** Aligned columns for a terminal. */
export function textTable(header: readonly string[], rows: readonly (readonly (string | number)[])[]): string {
  const lines = [header, ...rows].map((row) => row.map(String));
  const widths = header.map((_, j) => Math.max(...lines.map((line) => line[j].length)));
  return lines.map((line) => line.map((cell, j) => cell.padEnd(widths[j])).join("  ").trimEnd()).join("\n");
}
