import { type DenseMatrix, Random } from "@submax/core";
import { range } from "@submax/core/internal";

export interface Labelled extends DenseMatrix {
  readonly data: Float32Array;
  readonly classes: Uint8Array;
}

const COLUMNS = 50;
const CLASSES = 10;
/** Each class is a mixture of styles, a few common and many rare. */
const STYLES = 300;
/** Rows vary in so many hidden directions, which waves bend into the columns. */
const HIDDEN = 10;
/** How far a style lies from its class, how far a row from its style at the least and the most, and the columns' noise. */
const SPREAD = { style: 0.8, tight: 0.3, loose: 0.7, noise: 0.03 };
const FREQUENCY = 0.2;

/** Rows like embeddings, in classes that overlap. Every `seed` draws from the same population. */
export function labelledRows(rows: number, seed: number): Labelled {
  const world = new Random(0);
  const around = (centre: readonly number[], spread: number): number[] =>
    centre.map((x) => x + spread * world.normal());
  const origin = range(HIDDEN).fill(0);
  const middles = range(CLASSES).map(() => around(origin, 1));
  const styles = range(STYLES).map((s) => ({
    centre: around(middles[s % CLASSES], SPREAD.style),
    spread: SPREAD.tight + (SPREAD.loose - SPREAD.tight) * world.uniform(),
  }));
  const waves = range(COLUMNS).map(() => ({ slopes: around(origin, FREQUENCY), phase: 2 * Math.PI * world.uniform() }));

  const random = new Random(seed, 1);
  const data = new Float32Array(rows * COLUMNS);
  const classes = new Uint8Array(rows);
  for (let i = 0; i < rows; i++) {
    const style = Math.floor(STYLES * random.uniform() ** 2);
    const { centre, spread } = styles[style];
    const hidden = centre.map((x) => x + spread * random.normal());
    classes[i] = style % CLASSES;
    for (const [c, { slopes, phase }] of waves.entries()) {
      let angle = phase;
      for (let h = 0; h < HIDDEN; h++) angle += slopes[h] * hidden[h];
      data[i * COLUMNS + c] = Math.sin(angle) + SPREAD.noise * random.normal();
    }
  }
  return { rows, columns: COLUMNS, data, classes };
}
