// Made-up audiences: their size, and how fast spending on each of four channels reaches them.
const AUDIENCES = [
  [500, [0.03, 0.01, 0, 0.002]],
  [300, [0, 0.02, 0.04, 0]],
  [200, [0.005, 0, 0.01, 0.05]],
];

export default function reached(spending) {
  let total = 0;
  for (const [size, rates] of AUDIENCES) {
    total += size * (1 - Math.exp(-rates.reduce((sum, rate, i) => sum + rate * spending[i], 0)));
  }
  return total;
}
