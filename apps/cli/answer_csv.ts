import { writeCsv } from "@submax/formats";
import type { Result } from "@submax/optimizers";

/** The answer as a table: a row for each coordinate, or for each chosen element. */
export function answerCsv(result: Result, labels?: readonly string[]): Promise<string> {
  const indices = "x" in result ? [...result.x.keys()] : result.selected;
  const columns: Record<string, ArrayLike<string | number | null> | undefined> = {
    index: indices,
    label: labels && indices.map((i) => labels[i]),
    ...("x" in result
      ? {
        x: result.x,
        start: result.start?.x,
        marginal_return: result.margins?.returns,
        marginal_return_error: result.margins?.returnErrors,
      }
      : { gain: result.gains }),
  };
  const header = Object.keys(columns).filter((name) => columns[name]);
  return writeCsv([header, ...indices.map((_, row) => header.map((name) => `${columns[name]![row] ?? ""}`))]);
}
