/** A file of which any part can be read. */
export interface OpenFile {
  /** Its length in bytes. */
  readonly size: number;
  /** The bytes from `from` up to `to`. */
  read(from: number, to: number): Promise<Uint8Array>;
}

/** Some rows of a file. `head` and then the file's bytes from `from` up to `to` are a file of the same format. */
export interface Piece {
  /** The header that the rows need. */
  readonly head: Uint8Array;
  /** Where the rows start. */
  readonly from: number;
  /** Where they end. */
  readonly to: number;
  /** How many lines, or rows of an array, the earlier pieces have. */
  readonly before: number;
}
