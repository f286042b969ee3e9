import { closest, distance } from "fastest-levenshtein";

/** A word is near another within this many edits, or this share of its letters. */
const NEAR = { edits: 2, share: 1 / 3 };

/** A sentence that names the nearest known word, or nothing if none is near. */
export function didYouMean(word: string, known: readonly string[]): string {
  if (!known.length) return "";
  const letters = word.toLowerCase().replace(/[-_ ]/g, "");
  const best = known.find((one) => one.toLowerCase() === letters) ?? closest(word, known);
  const edits = distance(word.toLowerCase(), best.toLowerCase());
  return edits <= Math.max(NEAR.edits, NEAR.share * best.length) ? ` Did you mean "${best}"?` : "";
}

/** `Map.groupBy`, which Node 20 lacks. */
export function groupBy<Key, Item>(items: Iterable<Item>, keyOf: (item: Item) => Key): Map<Key, Item[]> {
  const groups = new Map<Key, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.has(key)) groups.set(key, []);
    groups.get(key)!.push(item);
  }
  return groups;
}

/** A number to a few digits. Whole ones are left whole. */
export function short(value: number, digits: number = 7): string {
  return `${Number.isInteger(value) ? value : +value.toPrecision(digits)}`;
}

/** The words of a header such as `pickup_lat`, `decimalLatitude` or `Latitude (deg)`. */
export function wordsOfName(name: string): string[] {
  return name.replace(/([a-z])([A-Z])/g, "$1 $2").toLowerCase().split(/[^a-z]+/);
}
