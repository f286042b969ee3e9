import { clamp, range, sum } from "@submax/core/internal";

/**
 * Divides `total` in proportion to `sizes`, by largest remainders, within each one's `least` and `most`. None goes
 * empty while the total allows; where it does not, the largest come first.
 */
export function sharesOf(
  total: number,
  sizes: readonly number[],
  least: readonly number[] = sizes.map(() => 0),
  most: readonly number[] = sizes,
): number[] {
  const wanted = Math.min(total, sum(most));
  const floors = [...least];
  let spare = wanted - sum(floors);
  for (const c of range(sizes.length).sort((a, b) => sizes[b] - sizes[a])) {
    if (spare <= 0 || floors[c] || !most[c]) continue;
    floors[c] = 1;
    spare--;
  }
  const whole = sum(sizes);
  const shares = sizes.map((size, c) => clamp(Math.floor(wanted * size / whole), floors[c], most[c]));
  // In whole numbers, so that equal remainders are equal.
  const owed = (c: number): number => wanted * sizes[c] - shares[c] * whole;
  const step = Math.sign(wanted - sum(shares));
  for (let moves = Math.abs(wanted - sum(shares)); moves > 0; moves--) {
    let next = -1;
    for (let c = 0; c < shares.length; c++) {
      const free = shares[c] !== (step > 0 ? most[c] : floors[c]);
      if (free && (next < 0 || step * owed(c) > step * owed(next))) next = c;
    }
    shares[next] += step;
  }
  return shares;
}
