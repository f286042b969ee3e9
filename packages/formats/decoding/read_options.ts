/** A column's header, whatever its case and padding, or its place counted from 1. */
export type ColumnName = string | number;

/** What every reader may be told. Whatever is left out is worked out from the file. */
export interface ReadOptions {
  /** The file's name, for messages. */
  readonly name?: string;
  /** A label that `TextDecoder` knows. The default is UTF-8, UTF-16 or Windows-1252, whichever fits. */
  readonly encoding?: string;
  /** One character, or `tab`, or `space` for runs of white space, or `none` for a single column. */
  readonly delimiter?: string;
  /** The decimal mark. Once it is given, the other mark may group thousands. */
  readonly decimal?: "." | ",";
  /** Whether the first row names the columns. */
  readonly header?: boolean;
  /** The lines to pass over at the top. */
  readonly skip?: number;
  /** The characters that start a comment line, or `none`. The default is `#` and `%`. */
  readonly comment?: string;
  /** The sheet of a workbook: its name, or its place counted from 1. */
  readonly sheet?: string | number;
}
