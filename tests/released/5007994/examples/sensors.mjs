// The expected number of cells of a 6×6 grid that some sensor sees. Sight fades with distance.
export default function seen(sensors) {
  let total = 0;
  for (let cell = 0; cell < 36; cell++) {
    let missed = 1;
    for (const at of sensors) {
      missed *= 1 - Math.exp(-Math.hypot(at % 6 - cell % 6, Math.floor(at / 6) - Math.floor(cell / 6)));
    }
    total += 1 - missed;
  }
  return total;
}
