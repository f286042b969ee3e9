import {
  type ContinuousFunction,
  InfeasibleError,
  InputError,
  OracleError,
  type Query,
  type SetConstraint,
} from "@submax/core";
import { allows, clamp } from "@submax/core/internal";
import type { Report, RunContext } from "../../engine/context.ts";
import type { Found, Instance, Reduction, Solver } from "../../engine/solver.ts";
import { cleaned } from "../../lattice/steps.ts";
import { limitsOf } from "../../points/geometry/limits.ts";
import { marginsOf } from "../../points/geometry/margins.ts";
import { defaultQueries } from "../../shared/default_queries.ts";
import { type Assumption, type Margins, type Result, RunError, type StopReason, TargetError } from "../../result.ts";
import { searching } from "../reduction.ts";
import { isSample } from "../series.ts";
import { checkTarget, valueOfAll } from "./all.ts";
import { type Attempt, Attempts } from "./attempts.ts";
import { type Covering, coveringOf, searchForCover } from "./covering.ts";
import { Spending } from "./spending.ts";
import { type Measured, measured, surplusOf, trim } from "./trim.ts";

/** The least saving that is worth another run, as a share of the spending. */
const SAVING = { whole: 1e-6, points: 1e-4, noisy: 0.01 };
/** Each run that reaches the target multiplies the saving that the next one tries for. */
const BOLDER = { sets: 2, points: 4 };
/** A run on points gets this many queries for each coordinate: few while a model can draw on the earlier runs. */
const POINT_QUERIES = { modelled: 6, mostModelled: 64, ascent: 50, least: 12 };
/** Under noise, the share of all queries that one run gets, and that one answer is measured by. */
const NOISY = { run: 1 / 6, measure: 1 / 100, leastSamples: 4, finalMeasures: 3 };
/** Runs on smaller budgets, only for their bounds. They are made where queries are cheap, or a gap is wanted. */
const PROVING_RUNS = 4;

/** No answer that reaches the target spends less than `least`. */
interface Proof {
  readonly least: number;
  readonly assumes: readonly Assumption[];
  readonly tested: boolean;
}

function answerOf(result: Result): Query {
  return "x" in result ? result.x : result.selected;
}

/** Finds an answer that reaches the target, and then tries ever smaller budgets. */
class LeastSpending {
  readonly #problem: Instance;
  readonly #context: RunContext;
  readonly #target: number;
  readonly #algorithm: string;
  readonly #spending: Spending;
  readonly #attempts: Attempts;
  readonly #proofs: Proof[] = [];
  /** Whether a run's value comes from other samples than its search saw, so that only a run can measure an answer. */
  readonly #assessed: boolean;
  /** The queries that the whole plans for, and the samples that measure one answer. */
  readonly #planned: number;
  readonly #samples: number;
  #best?: Measured & { readonly spent: number };
  /** The most valuable answer that fell short. */
  #nearest?: Result;
  /** The run on the constraint as it was given, which alone had the user's start. */
  #whole?: Result;
  #starved = false;
  /** No feasible answer is worth more, where every cover is proven to spend too much. */
  #ceiling = Infinity;

  constructor(solver: Solver, problem: Instance, target: number, context: RunContext) {
    const { objective } = problem;
    const { maxQueries } = context;
    this.#problem = problem;
    this.#context = context;
    this.#target = target;
    this.#algorithm = solver.name;
    this.#spending = new Spending(problem);
    this.#assessed = isSample(objective);
    this.#planned = objective.noisy && maxQueries === Infinity ? defaultQueries(objective.dimension) : maxQueries;
    this.#samples = objective.noisy ? Math.max(NOISY.leastSamples, Math.floor(NOISY.measure * this.#planned)) : 1;
    this.#attempts = new Attempts(solver, problem, context, this.#spending);
  }

  /** The queries left, less those for the last measure of a noisy answer. */
  get #queriesLeft(): number {
    const keptBack = this.#problem.objective.noisy ? NOISY.finalMeasures * this.#samples : 0;
    return this.#planned - this.#context.queries - keptBack;
  }

  get #stopped(): boolean {
    this.#starved ||= this.#queriesLeft < 2 * this.#samples;
    return this.#context.deadline.hasPassed() || this.#starved;
  }

  /** The queries of one run on a smaller budget. It leaves some for those that follow. */
  get #share(): number {
    const { objective } = this.#problem;
    if (objective.noisy) return Math.floor(Math.min(NOISY.run * this.#planned, this.#queriesLeft - this.#samples));
    const half = Math.ceil(this.#queriesLeft / 2);
    if (objective.domain === "set" || objective.step !== undefined) return half;
    const { modelled, mostModelled, ascent, least } = POINT_QUERIES;
    const frugal = objective.dimension <= mostModelled && !objective.shape;
    return Math.min(half, (frugal ? modelled : ascent) * objective.dimension + least);
  }

  /** The best proof whose assumptions no run has refuted. */
  get #proof(): Proof | undefined {
    const { ledgers } = this.#attempts;
    const spent = this.#best?.spent ?? Infinity;
    const refuted = new Set(this.#proofs.filter(({ least }) => least > spent).flatMap(({ assumes }) => assumes));
    return this.#proofs
      .filter(({ least, assumes }) => least <= spent && !assumes.some((assumption) => refuted.has(assumption)))
      .filter(({ assumes }) => ledgers.every((ledger) => ledger.allows(assumes)))
      .sort((a, b) => b.least - a.least)[0];
  }

  /** Whether the spending is proven the least, or within the wanted gap of it. */
  get #settled(): boolean {
    const { least = 0, tested = true } = this.#proof ?? {};
    return tested && least >= (1 - (this.#problem.gap ?? 0)) * this.#best!.spent;
  }

  #keep(found: Measured): void {
    if (this.#context.history.hasFailed(found.answer)) return;
    const spent = this.#spending.of(found.answer);
    if (!this.#best || spent < this.#best.spent) this.#best = { ...found, spent };
  }

  /** Progress shows the cheapest answer that reaches the target. A bound on one budget says nothing of the others. */
  #progress({ value, answer }: Report): Report {
    const best = this.#best;
    return best ? { value: best.value, answer: () => best.answer.slice() as number[] } : { value, answer };
  }

  /** The largest amount up to `budget` that an answer can spend. */
  #spendable(budget: number): number {
    const { grain } = this.#spending;
    return grain ? cleaned(grain * Math.floor(cleaned(budget / grain))) : budget;
  }

  #noteProof(budget: number, assumes: readonly Assumption[], tested: boolean): void {
    this.#proofs.push({ least: cleaned(budget + this.#spending.grain), assumes, tested });
  }

  /** Runs on one budget, and says whether that reached the target. */
  async #reaches(attempt: Attempt): Promise<boolean> {
    const attempts = this.#attempts;
    const { budget } = attempt;
    const result = await attempts.maximize(attempt, (report) => this.#progress(report)).catch((error) => {
      if (error instanceof InfeasibleError && budget < Infinity) return undefined;
      if (!(this.#best ?? this.#nearest) || error instanceof OracleError || !this.#context.deadline.hasPassed()) {
        throw error;
      }
    });
    if (!result) return false;
    if (budget === Infinity) this.#whole = result;
    const { upperBound, confidence, assumes = [] } = result;
    if (upperBound !== null && upperBound < this.#target && !confidence && !this.#assessed && budget < Infinity) {
      this.#noteProof(budget, assumes, attempts.ledgers.at(-1)!.tested);
    }
    let found: Measured = { answer: answerOf(result), value: result.value, standardError: result.standardError };
    if (this.#problem.objective.noisy) found = await this.#measured(found, this.#samples);
    // An answer that uses the whole constraint is the last resort, so its mean alone decides.
    if (!((budget === Infinity ? found.value - this.#target : surplusOf(found, this.#target)) >= 0)) {
      const { value, standardError } = found;
      if (!(this.#nearest && this.#nearest.value > value)) {
        this.#nearest = { ...result, value, ...standardError !== undefined && { standardError } };
      }
      return false;
    }
    this.#keep(found);
    if (!this.#assessed && surplusOf(found, this.#target) >= 0) await this.#trim(found);
    this.#context.report(() => this.#progress({ value: found.value, answer: () => found.answer as number[] }));
    return true;
  }

  async #measured(found: Measured, wanted: number): Promise<Measured> {
    const samples = Math.min(wanted, this.#context.queriesLeft);
    let fresh = found;
    function* search(): ReturnType<typeof trim> {
      fresh = yield* measured(found.answer, samples);
    }
    if (samples >= 2) await this.#attempts.drive(search());
    return fresh;
  }

  async #trim(found: Measured): Promise<void> {
    const search = trim(this.#problem, this.#target, found, this.#samples, (better) => this.#keep(better));
    await this.#attempts.drive(search, this.#problem.objective.noisy ? this.#queriesLeft : Infinity);
  }

  /** Searches for the least cover. It says whether that leaves nothing for runs on budgets to find. */
  async #cover(covering: Covering): Promise<boolean> {
    const { stages, warnings } = this.#attempts;
    const { deadline, goal: { firstAnswer } } = this.#context;
    const partial = covering.spare > 0;
    let cheapest = Infinity;
    const suffices = (): boolean => !partial && this.#best !== undefined && this.#best.spent <= cheapest;
    // While runs on budgets may have to follow, half of the time is kept for them.
    const givesWay = (): boolean => !suffices() && deadline.elapsedSeconds > deadline.seconds / 2;
    const search = searchForCover(this.#problem, covering, this.#spending, this.#context, {
      onCover: (answer, value) => {
        cheapest = this.#spending.of(answer);
        if ((partial && value < this.#target) || !allows(this.#problem.constraint as SetConstraint, answer)) return;
        this.#keep({ answer, value });
        this.#context.report(() => this.#progress({ value, answer: () => [...answer] }));
      },
      onBound: (least, overLimit) => {
        this.#proofs[0] = { least: Math.max(least, this.#proofs[0]?.least ?? 0), assumes: [], tested: true };
        if (overLimit) this.#ceiling = covering.shortOfIt;
      },
      onStage: (name) => stages.add(name),
      warn: (message) => warnings.add(message),
      satisfied: () => (this.#best ? firstAnswer || this.#settled : this.#ceiling < Infinity) || givesWay(),
    });
    // The first step gives a greedy cover. Where that does not fit, a run that is stopped still needs a good answer.
    search.next();
    if (!this.#best && !firstAnswer) await this.#decide(true);
    await this.#attempts.drive(search);
    if (this.#best) return suffices();
    return this.#ceiling < Infinity || (!partial && cheapest > this.#spending.row.limit);
  }

  /** One run on the whole constraint, where any answer that reaches the target will do. A `quick` one is greedy. */
  async #decide(quick: boolean): Promise<void> {
    const goal = this.#assessed ? {} : { enough: this.#target, futile: this.#target, firstAnswer: quick };
    await this.#reaches({ budget: Infinity, goal, start: this.#problem.start, maxQueries: this.#queriesLeft });
  }

  /** Greedy on budgets that double, so that a loose constraint costs nothing, and then the whole search. */
  async #reach(): Promise<void> {
    const { objective, start } = this.#problem;
    const { row, grain } = this.#spending;
    const goal = this.#assessed ? undefined : { enough: this.#target };
    const costs = Array.from(row.weights);
    const total = costs.reduce((a, b) => a + b, 0);
    const most = Math.min(total, row.limit);
    const doubles = objective.domain === "set" && !objective.noisy;
    for (let budget = Math.max(grain, total / costs.length); doubles && budget < most && !this.#stopped; budget *= 2) {
      const quick = { maxQueries: Math.ceil(this.#queriesLeft / 2), goal: { ...goal, firstAnswer: true } };
      if (await this.#reaches({ ...quick, budget: this.#spendable(budget) })) return;
    }
    const whole = { budget: Infinity, goal, start };
    if (objective.noisy && await this.#reaches({ ...whole, maxQueries: Math.max(1, this.#share) })) return;
    if (objective.noisy && this.#stopped) return;
    const maxQueries = objective.noisy ? this.#queriesLeft - this.#samples : this.#queriesLeft;
    await this.#reaches({ ...whole, maxQueries });
  }

  /** Tries to save a little, then more while that works. It ends when even the least saving falls short. */
  async #save(): Promise<void> {
    const { objective } = this.#problem;
    const isSet = objective.domain === "set";
    const share = objective.noisy ? SAVING.noisy : isSet || objective.step !== undefined ? SAVING.whole : SAVING.points;
    // Points are searched to their top, since whatever lies above the target is then trimmed off at little cost.
    const goal = this.#assessed ? undefined : { enough: isSet ? this.#target : undefined, futile: this.#target };
    let failed = 0;
    let boldness = 1;
    while (!this.#settled && !this.#stopped) {
      const { spent } = this.#best!;
      const least = Math.max(this.#spending.grain, share * spent);
      const floor = Math.max(failed, this.#proof?.least ?? 0);
      const saving = clamp(boldness * least, least, Math.max(least, (spent - floor) / 2));
      const budget = this.#spendable(spent - saving);
      const reached = await this.#reaches({ budget, maxQueries: this.#share, goal });
      if (reached && this.#best!.spent < spent) boldness *= isSet ? BOLDER.sets : BOLDER.points;
      else if (saving === least) return;
      else [failed, boldness] = [budget, 1];
    }
  }

  /** Looks for the largest budget that a bound shows to be too small. */
  async #prove(): Promise<void> {
    const { objective, gap } = this.#problem;
    const cheap = objective.domain === "set" ? objective.incremental : objective.shape;
    if ((!cheap && gap === undefined) || objective.noisy || this.#assessed) return;
    const { grain } = this.#spending;
    let unproven = this.#best!.spent - grain;
    for (let run = 0; run < PROVING_RUNS && !this.#settled && !this.#stopped; run++) {
      const proven = this.#proof?.least ?? 0;
      const enough = (1 - (gap ?? 0)) * this.#best!.spent;
      const budget = this.#spendable(run === 0 && gap ? enough : (proven + unproven) / 2);
      if (budget < proven || budget >= unproven) return;
      const goal = { futile: this.#target };
      // A bound takes more queries than an answer does.
      const maxQueries = Math.ceil(this.#queriesLeft / 2);
      await this.#reaches({ budget, maxQueries, goal });
      if ((this.#proof?.least ?? 0) <= proven) unproven = budget;
    }
  }

  #stopReason(): StopReason {
    const { deadline, maxQueries } = this.#context;
    if (this.#best && this.#settled) return (this.#proof?.least ?? 0) >= this.#best.spent ? "optimal" : "gap";
    if (deadline.signal.aborted) return deadline.reason;
    const spentAll = this.#starved || (!this.#best && this.#whole?.stopReason === "query-budget");
    return spentAll && maxQueries < Infinity ? "query-budget" : "completed";
  }

  /** What every result says of the whole search. */
  #totals(stopReason: StopReason, ...warnings: string[]): Omit<Result, "value" | "upperBound"> {
    return {
      ...this.#context.totals(),
      algorithm: this.#algorithm,
      stages: [...this.#attempts.stages],
      stopReason,
      warnings: [...this.#spending.warnings, ...this.#attempts.warnings, ...warnings],
    };
  }

  /** Which limits bind. The slopes that runs found belong to other points and budgets. */
  #marginsAt(x: Float64Array): Margins {
    const { objective, constraint } = this.#problem as Instance<ContinuousFunction>;
    return marginsOf(limitsOf(objective, constraint), x);
  }

  #result(stopReason: StopReason): Result {
    const { answer, value, standardError, spent } = this.#best!;
    const { objective, gap } = this.#problem;
    const proof = this.#proof;
    const start = this.#whole && "start" in this.#whole ? this.#whole.start : undefined;
    const distance = objective.domain === "set" ? objective.distance?.(answer as number[]) : undefined;
    const warnings = [
      ...value < this.#target && (objective.noisy || this.#assessed)
        ? [`Fresh samples put the answer at ${value}, under the target of ${this.#target}`]
        : [],
      ...gap !== undefined && !this.#settled ? [`The spending is not proven within the gap of ${gap}`] : [],
    ];
    return {
      ...answer instanceof Float64Array ? { x: answer, margins: this.#marginsAt(answer) } : { selected: [...answer] },
      value,
      ...standardError !== undefined && { standardError },
      // A larger value is not what was sought, and a bound on one budget says nothing of the others.
      upperBound: null,
      ...distance !== undefined && distance < Infinity && { distance },
      spent,
      ...(proof || spent === 0) && { spentBound: proof?.least ?? 0 },
      assumes: proof?.assumes ?? [],
      ...start && { start: { ...start, gain: value - start.value } },
      ...this.#totals(stopReason, ...warnings),
    };
  }

  /** The most valuable answer, beside the bound of the run that had the whole constraint. */
  #shortfall(): TargetError {
    const nearest = this.#nearest!;
    const whole = this.#whole ?? { ...nearest, upperBound: null, distanceBound: undefined };
    const stands = whole.upperBound !== null && whole.upperBound >= nearest.value &&
      this.#attempts.ledgers.every((ledger) => ledger.allows(whole.assumes ?? []));
    const stopReason = this.#stopReason();
    const best = {
      ...nearest,
      upperBound: stands ? whole.upperBound : null,
      distanceBound: nearest.value === whole.value ? whole.distanceBound : undefined,
      confidence: stands ? whole.confidence : undefined,
      assumes: stands ? whole.assumes : [],
      ...this.#totals(stands && whole.stopReason === "optimal" ? "optimal" : stopReason),
    };
    const capped = this.#ceiling < (best.upperBound ?? Infinity) && { upperBound: this.#ceiling, assumes: [] };
    return new TargetError(this.#target, { ...best, ...capped });
  }

  async solve(covering?: Covering): Promise<Result> {
    const { firstAnswer } = this.#context.goal;
    try {
      const searched = covering !== undefined && await this.#cover(covering);
      const goesOn = !this.#best && !(this.#nearest && this.#stopped);
      if (goesOn) await (firstAnswer ? this.#decide(searched) : this.#reach());
      if (!this.#best) throw this.#shortfall();
      if (!searched && !firstAnswer) {
        await this.#save();
        await this.#prove();
      }
      const stopReason = this.#stopReason();
      if (this.#problem.objective.noisy) {
        this.#best = { ...this.#best, ...await this.#measured(this.#best, NOISY.finalMeasures * this.#samples) };
      }
      return this.#result(stopReason);
    } catch (error) {
      if (error instanceof OracleError && this.#best) throw new RunError(error, this.#result("failed"));
      if (!(error instanceof RunError)) throw error;
      throw new RunError(error, { ...error.best, upperBound: null, assumes: [], ...this.#totals("failed") });
    }
  }
}

/** Finds the answer that reaches the problem's target with the least spending. */
export const towardTarget: Reduction = searching(
  ({ target }) => target !== undefined,
  async (inner, problem, context): Promise<Found> => {
    const objection = inner.objection(problem);
    if (objection !== undefined) throw new InputError(objection);
    checkTarget(problem.target);
    // Who names an algorithm of their own wants it to find the answer.
    const covering = inner.name === "auto" ? coveringOf(problem) : undefined;
    const target = problem.target === "all" ? covering?.all ?? await valueOfAll(problem, context) : problem.target!;
    const result = await new LeastSpending(inner, problem, target, context).solve(covering);
    return { result, provenGap: Infinity, ledger: { allows: () => true, tested: true } };
  },
);
