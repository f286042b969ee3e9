import type { EarlierAnswer, Polytope, Search } from "@submax/core";
import { withOraclePauses } from "@submax/linear/internal";
import { Cuts } from "../shared/cuts.ts";
import { PAUSE, type Workspace } from "../engine/method.ts";
import { fingerprint } from "../engine/fingerprint.ts";
import type { Domain } from "../points/geometry/domain.ts";
import { evenSplit } from "../points/geometry/even_split.ts";
import { reachOf } from "../points/probe.ts";
import type { PointBasics, PointRun } from "../points/run.ts";
import { openLattice } from "./first_point.ts";
import type { Lattice } from "./lattice.ts";

/** The points that are kept whole, to test assumptions on, hold at most this many numbers. */
const MOST_KEPT_NUMBERS = 2 ** 20;

/** A point, in units, and its value. */
export interface Valued {
  readonly units: Float64Array;
  readonly value: number;
}

/** The values of lattice points. It asks for none twice, and offers each to the incumbent. */
export class LatticeValues {
  /** The first answers, as many as memory allows. */
  readonly kept: Valued[] = [];
  readonly #workspace: Pick<Workspace<Float64Array>, "effort" | "incumbent">;
  readonly #lattice: Lattice;
  readonly #values = new Map<string, number>();

  constructor(workspace: Pick<Workspace<Float64Array>, "effort" | "incumbent">, lattice: Lattice) {
    this.#workspace = workspace;
    this.#lattice = lattice;
  }

  has(units: Float64Array): boolean {
    return this.#values.has(fingerprint(units));
  }

  learn(units: Float64Array, value: number): void {
    this.#values.set(fingerprint(units), value);
    if (this.kept.length * units.length < MOST_KEPT_NUMBERS) this.kept.push({ units, value });
    this.#workspace.incumbent.offer(this.#lattice.pointOf(units), value);
  }

  /** The points' values, with NaN for those that the granted queries do not reach. */
  *of(points: readonly Float64Array[]): Search<Float64Array, number[]> {
    const keys = points.map((units) => fingerprint(units));
    const fresh = new Map(keys.map((key, k) => [key, points[k]] as const).filter(([key]) => !this.#values.has(key)));
    const asked = [...fresh.values()].slice(0, Math.max(0, this.#workspace.effort.queriesLeft));
    const values = yield asked.length ? asked.map((units) => this.#lattice.pointOf(units)) : PAUSE;
    for (const [k, units] of asked.entries()) this.learn(units, values[k]);
    return keys.map((key) => this.#values.get(key) ?? NaN);
  }
}

/** The workspace of an exact continuous problem with a step. */
export interface LatticeWorkspace extends PointBasics {
  readonly constraint: Polytope;
  readonly domain: Domain;
  readonly lattice: Lattice;
  readonly values: LatticeValues;
  readonly cuts: Cuts;
  /** The even split, which need not be on the lattice. */
  readonly centre: Float64Array;
  /** The points to value first, in units: the user's start, and one near the centre. */
  readonly firsts: readonly Float64Array[];
  readonly earlier: readonly EarlierAnswer[];
  /** Whether the user has set a number of queries, which is then there to be used. */
  readonly budgeted: boolean;
  /** Whether the function may be asked about this point of the box. */
  mayAsk(units: Float64Array): boolean;
  /** True once the model has searched, which leaves only small moves to make. */
  modelled?: boolean;
  /** True once the assumptions have been tried on lattice points. */
  audited?: boolean;
}

/** The best answer so far, in units. */
export function bestOf({ lattice, incumbent }: LatticeWorkspace): Valued {
  return { units: lattice.unitsOf(incumbent.answer()), value: incumbent.value };
}

export function* openExactLattice(run: PointRun): Search<never, LatticeWorkspace> {
  const shared = run.workspace();
  const { objective, constraint, domain } = run;
  run.ledger.declare("monotone", objective.monotone === false ? false : objective.shape?.monotone);
  run.ledger.declare("submodular", objective.shape?.submodular);
  if (objective.concave) run.warn("No bound rests on concave: its tangents need points between the multiples of step");
  const centre = yield* withOraclePauses(() => evenSplit(domain, reachOf(domain)));
  const { lattice, first } = yield* openLattice(run, centre);
  const values = new LatticeValues(shared, lattice);
  return {
    ...shared,
    opaque: true,
    smallestStep: 1,
    constraint,
    domain,
    lattice,
    values,
    cuts: new Cuts(run.ledger, [domain.polytope], []),
    centre,
    firsts: run.start ? [lattice.unitsOf(run.start), first] : [first],
    earlier: run.recall(run.start ?? centre),
    budgeted: run.context.maxQueries < Infinity,
    mayAsk: (units) => !objective.feasibleOnly || lattice.holds(units),
    offerAnswered: (x, value) => values.learn(lattice.unitsOf(x), value),
  };
}
