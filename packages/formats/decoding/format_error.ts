import { InputError } from "@submax/core";

/** A file cannot be read, or can be read in more than one way. */
export class FormatError extends InputError {
  /** The name of the error's class. */
  override name = "FormatError";
  /** The line at fault, counted from 1, where there is one. */
  readonly line?: number;

  /** Describes a `cause` in a `file`. */
  constructor(file: string, line: number | undefined, cause: string) {
    super(`${file}${line === undefined ? "" : `, line ${line}`}: ${cause}`);
    this.line = line;
  }
}
