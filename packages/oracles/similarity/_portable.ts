import { type Fill, type Kernel, SCALE, SHIFT, UNIT } from "./_kernel.ts";

/** Counts the bits of a word in twos, then in fours, and adds up its bytes. */
function ones(word: number): number {
  const twos = word - (word >>> 1 & 0x55555555);
  const fours = (twos & 0x33333333) + (twos >>> 2 & 0x33333333);
  return Math.imul(fours + (fours >>> 4) & 0x0f0f0f0f, 0x01010101) >>> 24;
}

/** The kernel in plain TypeScript, for runtimes without WebAssembly SIMD. */
export function portableKernel(buffer: ArrayBufferLike): Kernel {
  const shorts = new Int16Array(buffer), units = new Uint16Array(buffer);
  const words = new Int32Array(buffer), floats = new Float32Array(buffer);
  type Finish = (dot: number, a: number, b: number, scale: number) => number;

  const fill = (finish: Finish): Fill => (panel, scales, count, record, size, ...out) => {
    const columns = size / 2 - 4, panelSize = 8 * size - 32;
    // The four records side by side, so that each coordinate of a target is loaded once for all of them.
    const own = new Int32Array(4 * columns).map((_, k) => shorts[(record + (k & 3) * size) / 2 + 4 + (k >> 2)]);
    const lengths = out.map((_, r) => floats[(record + r * size) / 4]), dots = new Int32Array(4);
    const slacks = out.map((_, r) => words[(record + r * size) / 4 + 1]);
    for (let j = 0; j < count; j++) {
      const start = (panel + (j >> 3) * panelSize >>> 2) + (j & 7);
      let p = slacks[0], q = slacks[1], r = slacks[2], s = slacks[3];
      for (let k = 0, at = start + 8; k < own.length; k += 8, at += 8) {
        const x = shorts[2 * at], y = shorts[2 * at + 1];
        p = p + Math.imul(own[k], x) + Math.imul(own[k + 4], y) | 0;
        q = q + Math.imul(own[k + 1], x) + Math.imul(own[k + 5], y) | 0;
        r = r + Math.imul(own[k + 2], x) + Math.imul(own[k + 6], y) | 0;
        s = s + Math.imul(own[k + 3], x) + Math.imul(own[k + 7], y) | 0;
      }
      dots[0] = p, dots[1] = q, dots[2] = r, dots[3] = s;
      for (let k = 0; k < 4; k++) {
        const bound = finish(dots[k], lengths[k], floats[start], floats[(scales >>> 2) + j]);
        units[(out[k] >>> 1) + j] = Math.max(0, Math.min(65535, bound));
      }
    }
  };
  const byDistance = (inUnits: (square: number, scale: number) => number): Finish => (dot, a, b, scale) => {
    const square = (a * a + b * b) * (1 - 2 ** -19) - 2 * a * b * dot / SCALE ** 2;
    return Math.round(inUnits(square > 0 ? square : 0, scale)) + 1;
  };

  return {
    cosine: fill((dot) => dot >> SHIFT),
    euclidean: fill(byDistance((square) => UNIT / (1 + Math.sqrt(square)))),
    rbf: fill(byDistance((square) => UNIT * Math.exp(-square))),
    nearness: fill(byDistance((square, scale) => scale * (1 - Math.sqrt(square)))),
    squaredNearness: fill(byDistance((square, scale) => scale * (1 - square))),
    commonBits(a, b, size): number {
      let count = 0;
      for (let p = a >>> 2, q = b >>> 2, end = a + size >>> 2; p < end; p++, q++) count += ones(words[p] & words[q]);
      return count;
    },
    excess(row, floor, count): number {
      let total = 0;
      for (let a = row >>> 1, b = floor >>> 1, end = a + count; a < end; a++, b++) {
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
    nearest(first, end, size, last, _, ...recordsAndLists): void {
      for (let r = 0; r < 4; r++) {
        const record = recordsAndLists[r] / 2;
        const list = recordsAndLists[4 + r] / 4;
        for (let panel = first; panel < end; panel += 64 + 8 * size) {
          for (let lane = 0; lane < 8; lane++) {
            let score = words[panel / 4 + lane];
            for (let c = 0, at = panel / 2 + 32 + 2 * lane; c < size / 2; c += 2, at += 16) {
              score -= 2 * (shorts[record + c] * shorts[at] + shorts[record + c + 1] * shorts[at + 1]);
            }
            let place = list + last / 4;
            if (score >= words[place]) continue;
            for (; place > list && words[place - 2] > score; place -= 2) words.copyWithin(place, place - 2, place);
            words[place] = score;
            words[place + 1] = words[panel / 4 + 8 + lane];
          }
        }
      }
    },
  };
}
