import { checkLength, checkNumber } from "@submax/core/internal";
import { IntegerMethod } from "./_integer_method.ts";
import { LinearMethod } from "./_linear_method.ts";
import { NearestMethod } from "./_nearest_method.ts";
import type { ProgramSpec, SolveLimits } from "./_program.ts";
import type { Method, Task } from "./_task.ts";

export function methodFor(spec: ProgramSpec): Method {
  const { rows, integers = 0, options = {} } = spec;
  const upper = spec.upper.slice();
  const region = { rows, integers, upper, lower: spec.lower?.slice() ?? new Float64Array(upper.length) };
  if (spec.nearest) return new NearestMethod(region);
  return integers > 0 ? new IntegerMethod(region, options) : new LinearMethod(region, options);
}

export function checkFinite(name: string, values: Float64Array, length: number): void {
  checkLength(name, values.length, length);
  for (let i = 0; i < length; i++) {
    if (!Number.isFinite(values[i])) checkNumber(`${name}[${i}]`, values[i], "finite");
  }
}

/** A task whose clock is running. */
export interface TimedTask extends Task {
  secondsLeft(): number;
}

export function startTask(spec: ProgramSpec, start: Float64Array | undefined, limits: SolveLimits): TimedTask {
  checkFinite("cost", spec.cost, spec.upper.length);
  if (start) checkFinite("start", start, spec.upper.length);
  const seconds = Math.min(limits.seconds ?? Infinity, Number(spec.options?.time_limit ?? Infinity));
  const deadline = performance.now() / 1000 + seconds;
  const secondsLeft = (): number => seconds === Infinity ? Infinity : deadline - performance.now() / 1000;
  return {
    cost: spec.cost.slice(),
    start,
    work: { iterations: 0, nodes: 0 },
    secondsLeft,
    stopped: () => secondsLeft() <= 0 || (limits.interrupted?.() ?? false),
  };
}
