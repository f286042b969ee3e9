/** The most that the readers accept. */
export const LIMITS: {
  /** Bytes in a file, before or after decompression. */
  readonly bytes: number;
  /** Bytes out per byte in, once decompression has given `freeExpansion` bytes. */
  readonly expansion: number;
  /** Bytes that any compressed file may expand to. */
  readonly freeExpansion: number;
  /** Characters in a line, or in a JSON document. */
  readonly line: number;
  /** Rows, or nodes. */
  readonly rows: number;
  /** Columns of a dense table. */
  readonly columns: number;
  /** Rows or nodes that a header may declare beyond 20 for each entry in the file. */
  readonly emptyRows: number;
  /** Levels of nesting in JSON or XML. */
  readonly nesting: number;
} = Object.freeze({
  bytes: 4e9,
  expansion: 400,
  freeExpansion: 128e6,
  line: 256e6,
  rows: 100e6,
  columns: 2e6,
  emptyRows: 4e6,
  nesting: 64,
});
