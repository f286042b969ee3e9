/** The numbers that the active-set method computes with. */
export interface Arithmetic<T> {
  /** A coefficient under this, in rows whose largest is near 1, is what rounding leaves of 0. */
  readonly negligible: T;
  /** The error that a coordinate gathers for each unit that it moves. */
  readonly drift: number;
  from(value: number): T;
  toNumber(value: T): number;
  add(a: T, b: T): T;
  subtract(a: T, b: T): T;
  multiply(a: T, b: T): T;
  divide(a: T, b: T): T;
  negate(a: T): T;
}

export const DOUBLES: Arithmetic<number> = {
  negligible: 1e-11,
  drift: 1e-14,
  from: (value) => value,
  toNumber: (value) => value,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => a * b,
  divide: (a, b) => a / b,
  negate: (a) => -a,
};

/** Binary places. Ratios of 1e21 are chained, squared and inverted, and hundreds of bits must survive that. */
const PLACES = 960;
const SHIFT = BigInt(PLACES);
/** The places that survive conversion to a double, whose exponent cannot span them all. */
const PLACES_READ = 500;
const SHIFT_READ = BigInt(PLACES - PLACES_READ);
const UNIT_READ = 2 ** -PLACES_READ;
/** A double divided by 2 to the power of its exponent less this is whole. */
const SIGNIFICAND = 54;
const LEAST_EXPONENT = -1074;

function toFixed(value: number): bigint {
  if (value === 0) return 0n;
  const exponent = Math.max(LEAST_EXPONENT, Math.floor(Math.log2(Math.abs(value))) - SIGNIFICAND);
  return BigInt(value / 2 ** exponent) << BigInt(PLACES + exponent);
}

/** Fixed-point numbers so long that scaling does not matter, and some thirty times slower than doubles. */
export const LONG: Arithmetic<bigint> = {
  negligible: toFixed(2 ** -300),
  drift: 2 ** -440,
  from: toFixed,
  toNumber: (value) => (value < 0n ? -Number(-value >> SHIFT_READ) : Number(value >> SHIFT_READ)) * UNIT_READ,
  add: (a, b) => a + b,
  subtract: (a, b) => a - b,
  multiply: (a, b) => (a * b) >> SHIFT,
  divide: (a, b) => (a << SHIFT) / b,
  negate: (a) => -a,
};
