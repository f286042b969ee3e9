const SETS = [[1, 2, 4, 5], [0, 1, 2, 3], [4, 5, 6, 7], [0, 8], [7, 9], [2]];

export default function covered(set) {
  return new Set(set.flatMap((i) => SETS[i])).size;
}
