import { type ContinuousFunction, InputError, type Polytope, type Random } from "@submax/core";
import { checkNumber, clamp, toVector } from "@submax/core/internal";
import { shave } from "./shave.ts";

/** A continuous problem's domain, and the part of its polytope that lies inside. */
export interface Domain {
  readonly upper: Float64Array;
  readonly polytope: Polytope;
  /** True when the function may be asked only about points of the polytope. */
  readonly feasibleOnly?: boolean;
  /** Removes rounding errors that would put `x` outside the domain. */
  confine(x: Float64Array): Float64Array;
}

export function domainOf(
  objective: Pick<ContinuousFunction, "upper" | "dimension" | "feasibleOnly">,
  given: Polytope,
): Domain {
  const upper = toVector("The objective's upper", objective.upper ?? 1, objective.dimension, "non-negative");
  const constraint = upper.some((side) => side > 1) && given.withUpper?.(upper) || given;
  const polytope = constraint.within?.(new Float64Array(upper.length), upper) ?? {
    dimension: constraint.dimension,
    matroid: constraint.matroid,
    project: constraint.project?.bind(constraint),
    maximizeLinear(direction: Float64Array, out: Float64Array): void {
      constraint.maximizeLinear(direction, out);
      for (let i = 0; i < out.length; i++) {
        if (out[i] >= -1e-9 * upper[i] && out[i] <= upper[i] * (1 + 1e-9)) continue;
        checkNumber(`Coordinate ${i} from maximizeLinear`, out[i], "finite");
        throw new InputError(
          `The polytope leaves the domain: coordinate ${i} reaches ${out[i]}, outside [0, ${upper[i]}]`,
        );
      }
    },
  };
  return {
    upper,
    polytope,
    feasibleOnly: objective.feasibleOnly,
    confine(x: Float64Array): Float64Array {
      for (let i = 0; i < x.length; i++) x[i] = clamp(x[i], 0, upper[i]);
      if (objective.feasibleOnly && polytope.rows) shave(polytope.rows, polytope.upper ?? upper, x);
      return x;
    },
  };
}

/** The vertex that maximizes `direction`, in a new array. */
export function vertexOf(polytope: Polytope, direction: Float64Array): Float64Array {
  const vertex = new Float64Array(polytope.dimension);
  polytope.maximizeLinear(direction, vertex);
  return vertex;
}

/** The vertex of a random positive direction. */
export function randomVertex({ polytope, upper, confine }: Domain, random: Random): Float64Array {
  return confine(vertexOf(polytope, upper.map(() => 1 - random.uniform())));
}
