import { closest, distance } from "fastest-levenshtein";

/** A sentence that names the nearest known word, or nothing if none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (!known.length) return "";
  const best = known.find((one) => one.toLowerCase() === word.toLowerCase().replace(/[-_ ]/g, "")) ??
    closest(word, known);
  return distance(word.toLowerCase(), best.toLowerCase()) <= Math.max(2, best.length / 3)
    ? ` Did you mean "${best}"?`
    : "";
}
