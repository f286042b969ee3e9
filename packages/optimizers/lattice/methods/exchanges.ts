import type { Search } from "@submax/core";
import { addScaled } from "@submax/core/internal";
import { bestOf, type LatticeWorkspace, type Valued } from "../workspace.ts";
import type { Method } from "../../engine/method.ts";

/** The first moves, as a share of an even split. After the model only small ones are left to make. */
const FIRST_SCALE = { alone: 1, afterModel: 1 / 64 };
/** The scale falls by this factor when no move gains. */
const FALL = 4;
/** Moves in one batch, which keeps memory linear in the dimension. */
const BATCH = 64;
/** At the scale of single units, pairs among this many of the best moves up and down are tried one by one. */
const PAIRED = 12;

/** One coordinate moved up or down, with others making way, and what that gained. */
interface Move {
  readonly i: number;
  readonly sign: number;
  readonly fills: boolean;
  readonly gain: number;
}

/** The feasible moves of one size around the best answer. */
class Neighbourhood {
  readonly #workspace: LatticeWorkspace;
  readonly #from: Valued;
  readonly #amounts: Float64Array;
  /** Those that hold most make way first, so that all moves are measured against the same partner. */
  readonly #partners: readonly number[];
  /** Whether what a move frees is spent again. Where the function may fall, both ways are tried. */
  readonly #fillings: readonly boolean[];

  constructor(workspace: LatticeWorkspace, amounts: Float64Array) {
    const { free, spans } = workspace.lattice;
    this.#workspace = workspace;
    this.#from = bestOf(workspace);
    this.#amounts = amounts;
    const { units } = this.#from;
    this.#partners = free.toSorted((a, b) => units[b] / spans[b] - units[a] / spans[a]);
    this.#fillings = workspace.ledger.allows(["monotone"]) ? [true] : [true, false];
  }

  get #improved(): boolean {
    return this.#workspace.incumbent.value > this.#from.value;
  }

  #settled(units: Float64Array, order: readonly number[], fills: boolean): Float64Array {
    const { lattice } = this.#workspace;
    const feasible = lattice.mended(units, order) ?? this.#from.units;
    return fills ? lattice.filled(feasible, order) : feasible;
  }

  #after({ i, sign, fills }: Omit<Move, "gain">, partner?: number): Float64Array {
    const { units } = this.#from;
    const others = this.#partners.filter((j) => j !== i && j !== partner);
    const order = partner === undefined ? others : [partner, ...others];
    return this.#settled(units.with(i, units[i] + sign * this.#amounts[i]), order, fills);
  }

  /** Every move in one direction, the best first. */
  *#ranked(sign: number): Search<Float64Array, Move[]> {
    const { lattice, values, effort, width } = this.#workspace;
    const { units, value } = this.#from;
    const moves = lattice.free.filter((i) => sign > 0 ? units[i] < lattice.tops[i] : units[i] > 0)
      .flatMap((i) => this.#fillings.map((fills) => ({ i, sign, fills })));
    const ranked: Move[] = [];
    const size = Math.max(BATCH, width);
    for (let from = 0; from < moves.length && effort.queriesLeft >= 1; from += size) {
      const batch = moves.slice(from, from + size);
      const found = yield* values.of(batch.map((move) => this.#after(move)));
      ranked.push(...batch.map((move, k) => ({ ...move, gain: found[k] - value })));
    }
    return ranked.filter(({ gain }) => !Number.isNaN(gain)).sort((a, b) => b.gain - a.gain);
  }

  /** The best 1, 2, 4, … moves up together with as many down, whose effects on their partner cancel. */
  #combined(ups: readonly Move[], downs: readonly Move[]): Float64Array[] {
    const { units } = this.#from;
    const total = units.slice();
    const points: Float64Array[] = [];
    const gainAt = (k: number): number => (ups[k]?.gain ?? 0) + (downs[k]?.gain ?? 0);
    for (let k = 0; gainAt(k) > 0; k++) {
      for (const move of [ups[k], downs[k]].filter(Boolean)) {
        addScaled(total, 1, this.#after(move));
        addScaled(total, -1, units);
      }
      const due = Number.isInteger(Math.log2(k + 1)) || gainAt(k + 1) <= 0;
      if (due) points.push(...this.#fillings.map((fills) => this.#settled(total, this.#partners, fills)));
    }
    return points;
  }

  *#tryPairs(ups: readonly Move[], downs: readonly Move[]): Search<Float64Array> {
    const { values, width } = this.#workspace;
    const pairs = ups.slice(0, PAIRED)
      .flatMap((up) => downs.slice(0, PAIRED).filter(({ i }) => i !== up.i).map((down) => ({ up, down })))
      .sort((a, b) => b.up.gain + b.down.gain - a.up.gain - a.down.gain);
    for (let from = 0; from < pairs.length && !this.#improved; from += width) {
      const batch = pairs.slice(from, from + width);
      yield* values.of(batch.flatMap(({ up, down }) => [this.#after(up, down.i), this.#after(down, up.i)]));
    }
  }

  /** Says whether it found a better answer. */
  *search(thorough: boolean): Search<Float64Array, boolean> {
    const ups = yield* this.#ranked(1);
    const downs = yield* this.#ranked(-1);
    yield* this.#workspace.values.of(this.#combined(ups, downs));
    if (thorough) yield* this.#tryPairs(ups, downs);
    return this.#improved;
  }
}

/** Trades units between coordinates, many at a time and then ever fewer. It asks only about feasible points. */
export const unitExchanges: Method<LatticeWorkspace> = {
  name: "unit exchanges",
  repeats: "after a better answer",
  applies: ({ lattice, incumbent, effort }) =>
    lattice.free.length > 0 && !Number.isNaN(incumbent.value) && effort.queriesLeft >= 1,
  *search(workspace) {
    const { lattice: { free, spans, tops }, effort } = workspace;
    let scale = workspace.modelled ? FIRST_SCALE.afterModel : FIRST_SCALE.alone;
    let gains = 0;
    while (effort.queriesLeft >= 1) {
      const amounts = spans.map((span, i) => Math.max(1, Math.round(scale * Math.min(span / free.length, tops[i]))));
      const finest = amounts.every((amount) => amount === 1);
      const gained = yield* new Neighbourhood(workspace, amounts).search(finest);
      if (!gained && finest) return;
      gains = gained ? gains + 1 : 0;
      if (!gained) scale /= FALL;
      // So many gains in a row would have crossed a move of the scale above.
      else if (gains % FALL === 0) scale = Math.min(FIRST_SCALE.alone, scale * FALL);
    }
  },
};
