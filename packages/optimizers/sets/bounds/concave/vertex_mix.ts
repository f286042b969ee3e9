import { support } from "@submax/core/internal";

/** A point of a polytope by its positive coordinates, with its share of a mix. */
interface Atom {
  readonly indices: Int32Array;
  readonly values: Float64Array;
  share: number;
}

/** Beyond this many atoms, the lighter half become one. */
const MOST_ATOMS = 400;

function atomOf(point: Float64Array, share: number): Atom {
  const indices = Int32Array.from(support(point));
  return { indices, values: Float64Array.from(indices, (i) => point[i]), share };
}

function heightOf({ indices, values }: Atom, slopes: Float64Array): number {
  let height = 0;
  for (let k = 0; k < indices.length; k++) height += values[k] * slopes[indices[k]];
  return height;
}

function addAtom(target: Float64Array, factor: number, { indices, values }: Atom): void {
  for (let k = 0; k < indices.length; k++) target[indices[k]] += factor * values[k];
}

/** A way to shift shares among the atoms of a mix. */
export interface Shift {
  /** How the point moves in a step of 1, which is the longest possible. */
  readonly direction: Float64Array;
  take(step: number): void;
}

/** A point of a polytope, kept as a mix of its vertices so that a step can move away from the poor ones. */
export class VertexMix {
  readonly #dimension: number;
  #atoms: Atom[];

  /** Starts at the even mix of these points. */
  constructor(points: readonly Float64Array[]) {
    this.#dimension = points[0].length;
    this.#atoms = points.map((point) => atomOf(point, 1 / points.length));
  }

  /** The work of one shift. */
  get work(): number {
    return this.#atoms.reduce((work, atom) => work + 4 * atom.indices.length + 50, 0);
  }

  point(): Float64Array {
    const x = new Float64Array(this.#dimension);
    for (const atom of this.#atoms) addAtom(x, atom.share, atom);
    return x;
  }

  /** A pairwise step: from the lowest atom to `vertex`. With `fromAll` it is a plain one, which takes from every atom. */
  shiftToward(vertex: Float64Array, slopes: Float64Array, fromAll: boolean): Shift {
    if (this.#atoms.length > MOST_ATOMS) this.#merge();
    const atoms = this.#atoms;
    const heights = atoms.map((atom) => heightOf(atom, slopes));
    const givers = fromAll ? atoms : [atoms[heights.indexOf(Math.min(...heights))]];
    const moved = givers.reduce((total, atom) => total + atom.share, 0);
    const target = atomOf(vertex, 0);
    const direction = new Float64Array(this.#dimension);
    for (const atom of givers) addAtom(direction, -atom.share, atom);
    addAtom(direction, moved, target);
    const take = (step: number): void => {
      for (const atom of givers) atom.share *= 1 - step;
      target.share = step * moved;
      this.#atoms = [...atoms, target].filter((atom) => atom.share > 0);
    };
    return { direction, take };
  }

  #merge(): void {
    const light = this.#atoms.sort((a, b) => b.share - a.share).splice(MOST_ATOMS / 2);
    const share = light.reduce((total, atom) => total + atom.share, 0);
    const point = new Float64Array(this.#dimension);
    for (const atom of light) addAtom(point, atom.share / share, atom);
    this.#atoms.push(atomOf(point, share));
  }
}
