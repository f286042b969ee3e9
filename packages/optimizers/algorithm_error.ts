import { SubmaxError } from "@submax/core";

/** A user's own algorithm threw, asked past its budget, or gave a query or an answer that the problem does not allow. */
export class AlgorithmError extends SubmaxError {
  /** The name of the error's class. */
  override name = "AlgorithmError";
}
