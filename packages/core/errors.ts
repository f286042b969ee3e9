/** The base of every error that submax throws on purpose. */
export class SubmaxError extends Error {
  /** The name of the error's class. */
  override name = "SubmaxError";
}

/** An argument, option or file is wrong. The message says what was expected and what was found. */
export class InputError extends SubmaxError {
  /** The name of the error's class. */
  override name = "InputError";
}

/** Two sizes that must agree do not. */
export class DimensionError extends InputError {
  /** The name of the error's class. */
  override name = "DimensionError";
}

/** Nothing satisfies the constraint. */
export class InfeasibleError extends InputError {
  /** The name of the error's class. */
  override name = "InfeasibleError";
}

/** The polytope goes on for ever in some direction. */
export class UnboundedError extends InputError {
  /** The name of the error's class. */
  override name = "UnboundedError";
}

/** The job would not fit in memory. The message names an option that makes it fit. */
export class MemoryError extends InputError {
  /** The name of the error's class. */
  override name = "MemoryError";
}

/** The smoothing radius δ leaves no room inside the constraint. */
export class DeltaError extends InputError {
  /** The name of the error's class. */
  override name = "DeltaError";
  /** Every δ below this fits. */
  readonly maxDelta: number;

  /** Describes a `delta` that is not below `maxDelta`. */
  constructor(delta: number, maxDelta: number) {
    super(
      maxDelta > 0
        ? `delta = ${delta} does not fit inside the constraint: it must be under ${maxDelta}`
        : "No delta fits: the constraint has no point strictly inside the objective's domain",
    );
    this.maxDelta = maxDelta;
  }
}

/** The objective threw, or returned something other than a finite number. */
export class OracleError extends SubmaxError {
  /** The name of the error's class. */
  override name = "OracleError";
}

// Through JSR's npm bridge, npm installs this package twice: under the project's alias, and under the name that the
// other packages use. A mark that both copies share lets `instanceof` hold across them.
const CLASSES = {
  SubmaxError,
  InputError,
  DimensionError,
  InfeasibleError,
  UnboundedError,
  MemoryError,
  DeltaError,
  OracleError,
};
for (const [name, marked] of Object.entries(CLASSES)) {
  const mark = Symbol.for(`@submax/core/${name}`);
  Object.defineProperty(marked.prototype, mark, { value: true });
  Object.defineProperty(marked, Symbol.hasInstance, {
    value(this: typeof marked, value: unknown): boolean {
      // Subclasses inherit this method, and have no mark of their own.
      return this === marked ? mark in Object(value) : Function.prototype[Symbol.hasInstance].call(this, value);
    },
  });
}
