import { InputError } from "@submax/core";
import { totalmem } from "node:os";
import process from "node:process";

/** The bytes that a job may use: `given`, such as "500MB" or "4" for 4 GB, or else most of what the machine has. */
export function memoryLimit(given: string | undefined): number {
  if (given === undefined) return 0.8 * Math.min(totalmem(), process.constrainedMemory?.() || Infinity);
  const [, amount, unit] = /^(\d+\.?\d*) *([MGT]?)i?B?$/i.exec(given) ?? [];
  if (!(+amount > 0)) throw new InputError(`--max-memory must be a size such as 500MB or 4GB, found "${given}"`);
  return +amount * 1000 ** (2 + "MGT".indexOf(unit.toUpperCase() || "G"));
}
