import { type ContinuousFunction, type LinearRow, Random } from "@submax/core";
import { isPacking, range, rowValue, sum } from "@submax/core/internal";
import type { Pooled } from "../engine/measure.ts";
import { squaredDistance } from "../points/model/surface.ts";
import { Surrogate } from "../points/model/surrogate.ts";
import { canEstimate, type Evidence, LISTED, type Option, surestFirst, thinned } from "./evidence.ts";
import type { Change, ResponseCurve } from "./learnt.ts";

/** The fit takes cubic time in the runs, which are picked from a larger sample. */
const MODELLED = { most: 250, sample: 2000, coordinates: 200 };
/** So many curves of so many points. An error is the spread over so many drawn functions. */
const CURVES = { most: 12, points: 17, draws: 40 };
/** The model's unit along a coordinate is this many of the answer's mean shares, or its range if that is less. */
const SHARES_PER_UNIT = 4;
/** Two plans are different ones when at least this share of the answer's total lies elsewhere. */
const DIFFERENT = 0.05;
/** Under noise, the change is estimated for so many of the runs that are believed best. */
const MOST_JUDGED = 60;
/** It takes this share of the runs to show what more spending adds, each off the answer's by more than another share. */
const OFF_BUDGET = { runs: 0.1, exact: 1e-9, noisy: 0.1 };
/** The runs were chosen by what they showed, and no function is quite as the model has it, so its errors are too small. */
const CAUTION = { exact: 1.6, noisy: 1.2 };

type Run = Pooled<Float64Array>;

/** Each next run is the farthest from those before, where more samples count as more distance. */
function mostTelling(runs: readonly Run[], scaled: (x: Float64Array) => Float64Array, answer: Float64Array): Run[] {
  if (runs.length <= MODELLED.most) return [...runs];
  const places = runs.map(({ query }) => scaled(query));
  const fromAnswer = places.map((z) => squaredDistance(z, scaled(answer)));
  const room = runs.map(() => Infinity);
  const taken: Run[] = [];
  for (let next = fromAnswer.indexOf(Math.min(...fromAnswer)); taken.length < MODELLED.most;) {
    taken.push(runs[next]);
    for (const [k, z] of places.entries()) {
      room[k] = Math.min(room[k], runs[k].samples * squaredDistance(z, places[next]));
    }
    room[next] = -1;
    next = room.indexOf(Math.max(...room));
  }
  return taken;
}

/** A model of the runs, over the box that they span. */
class Response {
  readonly runs: readonly Run[];
  /** The coordinates that differ among the runs, with the least and the most that was tried. */
  readonly spans: readonly { coordinate: number; low: number; high: number }[];
  readonly #answer: Float64Array;
  readonly #caution: number;
  readonly #units: number[];
  /** The likeliest function and then the drawn ones, each less its value at the answer. */
  readonly #changes: ((z: Float64Array) => number)[];

  constructor(answer: Float64Array, runs: readonly Run[], spans: Response["spans"], noisy: boolean) {
    const shares = spans.map(({ coordinate, high }) => answer[coordinate] / high);
    const unit = Math.min(1, SHARES_PER_UNIT * sum(shares) / spans.length) || 1;
    this.spans = spans;
    this.#answer = answer;
    this.#caution = CAUTION[noisy ? "noisy" : "exact"];
    this.#units = spans.map(({ high }) => unit * high);
    this.runs = mostTelling(runs, (x) => this.#scaled(x), answer);
    const centre = this.#scaled(answer);
    const model = new Surrogate(centre.map(() => 1 / unit), centre, noisy);
    for (const { query, value, samples } of this.runs) model.add({ z: this.#scaled(query), value, count: samples });
    Array.from(model.fit());
    const random = new Random(0);
    const gradient = centre.slice();
    this.#changes = [model.mean(), ...range(CURVES.draws).map(() => model.draw(random, 1))].map((surface) => {
      const atAnswer = surface(centre, gradient);
      return (z) => model.scale * (surface(z, gradient) - atAnswer);
    });
  }

  #scaled(x: Float64Array): Float64Array {
    return Float64Array.from(this.spans, ({ coordinate }, k) => x[coordinate] / this.#units[k]);
  }

  expected(x: Float64Array): number {
    return this.#changes[0](this.#scaled(x));
  }

  changeAt(x: Float64Array): Required<Change> {
    const z = this.#scaled(x);
    const [change, ...drawn] = this.#changes.map((changeAt) => changeAt(z));
    const spread = Math.hypot(...drawn.map((other) => other - change)) / Math.sqrt(drawn.length);
    return { change, standardError: this.#caution * spread };
  }

  /** The answer with one amount changed, and the row's others moved to make up for it, within what was tried. */
  #moved(coordinate: number, amount: number, row?: LinearRow): Float64Array | undefined {
    const answer = this.#answer;
    const x = answer.with(coordinate, amount);
    const excess = row ? rowValue(row, x) - rowValue(row, answer) : 0;
    if (!excess) return x;
    const members = new Set(Array.from(row!.indices).filter((i, k) => i !== coordinate && row!.weights[k]));
    const farthest = x.slice();
    for (const { coordinate: i, low, high } of this.spans) if (members.has(i)) farthest[i] = excess > 0 ? low : high;
    const share = excess / (rowValue(row!, x) - rowValue(row!, farthest));
    return Math.abs(share) <= 1 ? x.map((at, i) => at + share * (farthest[i] - at)) : undefined;
  }

  /** `kept` are the rows along which the runs hardly differ. */
  curves(kept: readonly LinearRow[]): ResponseCurve[] {
    const answer = this.#answer;
    const largest = this.spans.toSorted((a, b) => answer[b.coordinate] - answer[a.coordinate]).slice(0, CURVES.most);
    return largest.map(({ coordinate, low, high }) => {
      const row = kept.find(({ indices, weights }) => weights[Array.from(indices).indexOf(coordinate)]);
      // Closer together at the low end, where a curve bends most.
      const grid = range(CURVES.points - 1).map((k) => low + (high - low) * (k / (CURVES.points - 1)) ** 1.5);
      const points = [...new Set([...grid, high, answer[coordinate]])].sort((a, b) => a - b).flatMap((amount) => {
        const x = this.#moved(coordinate, amount, row);
        return x ? [{ amount, ...this.changeAt(x) }] : [];
      });
      return { coordinate, traded: !!row, points };
    }).filter(({ points }) => points.length > 1);
  }
}

/** The budgets of which nearly all runs spend what the answer does. A model can only guess at what lies off them. */
function keptRows(
  rows: readonly LinearRow[],
  runs: readonly Run[],
  answer: Float64Array,
  noisy?: boolean,
): LinearRow[] {
  return rows.filter((row) => {
    const spent = rowValue(row, answer);
    const off = ({ query }: Run): boolean =>
      Math.abs(rowValue(row, query) - spent) > OFF_BUDGET[noisy ? "noisy" : "exact"] * spent;
    return isPacking([row]) && runs.filter(off).length < OFF_BUDGET.runs * runs.length;
  });
}

function responseOf({ noisy = false }: ContinuousFunction, evidence: Evidence<Float64Array>): Response | undefined {
  const { answer } = evidence;
  const runs = thinned(evidence.runs.filter(({ query }) => query.every((amount) => amount >= 0)), MODELLED.sample);
  const spans = range(answer.length).map((coordinate) => {
    const tried = [answer[coordinate], ...runs.map(({ query }) => query[coordinate])];
    return { coordinate, low: Math.min(...tried), high: Math.max(...tried) };
  }).filter(({ low, high }) => low < high);
  const determined = spans.length <= MODELLED.coordinates && spans.length < runs.length;
  return determined && canEstimate(runs) ? new Response(answer, runs, spans, noisy) : undefined;
}

/** How the value responds to each coordinate, and the best of the runs that are really other plans. */
export function learntOfPoints(
  objective: ContinuousFunction,
  rows: readonly LinearRow[],
  evidence: Evidence<Float64Array>,
): { modelled: number; curves: ResponseCurve[]; options: Option<Float64Array>[] } {
  const { answer, measured, isOption } = evidence;
  const response = responseOf(objective, evidence);
  const least = 2 * DIFFERENT * sum(answer);
  const differ = (a: Float64Array, b: Float64Array): boolean =>
    a.reduce((moved, amount, i) => moved + Math.abs(amount - b[i]), 0) > least;
  const isOther = ({ query }: Run): boolean => differ(query, answer) && isOption(query);
  const believedBest = (model: Response): Run[] =>
    model.runs.filter(isOther).map((run) => ({ ...run, value: model.expected(run.query) }))
      .sort((a, b) => b.value - a.value).slice(0, MOST_JUDGED);
  const candidates = objective.noisy && response ? believedBest(response) : evidence.runs.filter(isOther);
  const judged = candidates.flatMap(({ query, samples }) => {
    const known = objective.noisy ? response?.changeAt(query) : measured(query);
    return known ? [{ query, runs: samples, ...known }] : [];
  });
  const options: Option<Float64Array>[] = [];
  for (const option of surestFirst(judged)) {
    if (options.length < LISTED.run && options.every(({ query }) => differ(query, option.query))) options.push(option);
  }
  const curves = response?.curves(keptRows(rows, response.runs, answer, objective.noisy)) ?? [];
  return { modelled: response?.runs.length ?? 0, curves, options };
}
