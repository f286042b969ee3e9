import { type Fill, type Kernel, SCALE, SHIFT, UNIT } from "./_kernel.ts";

/** The kernel in plain TypeScript, for runtimes without WebAssembly SIMD. */
export function portableKernel(buffer: ArrayBufferLike): Kernel {
  const shorts = new Int16Array(buffer), units = new Uint16Array(buffer);
  const words = new Int32Array(buffer), floats = new Float32Array(buffer);
  type Finish = (dot: number, a: number, b: number) => number;

  const fill = (finish: Finish): Fill => (panel, count, record, size, ...out) => {
    const columns = size / 2 - 4, panelSize = 8 * size - 32;
    out.forEach((row, r) => {
      const own = record + r * size;
      for (let j = 0; j < count; j++) {
        const start = panel + (j >> 3) * panelSize + 4 * (j & 7);
        let dot = words[own / 4 + 1];
        for (let c = 0, a = own / 2 + 4, b = start / 2 + 16; c < columns; c += 2, a += 2, b += 16) {
          dot = dot + shorts[a] * shorts[b] + shorts[a + 1] * shorts[b + 1] | 0;
        }
        units[row / 2 + j] = Math.max(0, Math.min(65535, finish(dot, floats[own / 4], floats[start / 4])));
      }
    });
  };
  const byDistance = (similarity: (square: number) => number): Finish => (dot, a, b) => {
    const square = (a * a + b * b) * (1 - 2 ** -19) - 2 * a * b * dot / SCALE ** 2;
    return Math.round(UNIT * similarity(square > 0 ? square : 0)) + 1;
  };

  return {
    cosine: fill((dot) => dot >> SHIFT),
    euclidean: fill(byDistance((square) => 1 / (1 + Math.sqrt(square)))),
    rbf: fill(byDistance((square) => Math.exp(-square))),
    excess(row, floor, count): number {
      let total = 0;
      for (let a = row / 2, b = floor / 2, end = a + count; a < end; a++, b++) {
        const over = units[a] - units[b];
        total += over & ~(over >> 31);
      }
      return total;
    },
    above(row, floor, count, out): number {
      let found = 0;
      for (let j = 0; j < count; j++) if (units[row / 2 + j] > units[floor / 2 + j]) words[out / 4 + found++] = j;
      return found;
    },
  };
}
