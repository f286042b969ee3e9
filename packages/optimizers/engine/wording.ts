import type { Query } from "@submax/core";
import { describe } from "@submax/core/internal";

/** How messages speak of queries and coordinates: in the user's terms, however the problem was restated. */
export interface Wording {
  point(x: Query): string;
  /** What follows the word "coordinate". */
  coordinate(i: number): string;
}

/** A list in a message names this many coordinates. */
const MOST_NAMED = 8;

/** The wording for coordinates with these labels. `toUser` undoes a restatement. */
export function wordingFor(labels?: readonly string[], toUser?: (query: Query) => Query): Wording {
  return {
    point: (x) => describe(toUser?.(x) ?? x),
    coordinate: (i) => labels ? describe(labels[i]) : `${i}`,
  };
}

/** Such as `coordinates 0 (20), 2 (35)`. */
export function listCoordinates(wording: Wording, coordinates: readonly number[], note: (i: number) => string): string {
  const named = coordinates.slice(0, MOST_NAMED).map((i) => `${wording.coordinate(i)} (${note(i)})`);
  const others = coordinates.length - named.length;
  return `coordinate${coordinates.length > 1 ? "s" : ""} ${named.join(", ")}${others ? ` and ${others} more` : ""}`;
}
