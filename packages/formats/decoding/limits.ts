/** The most that the readers accept. */
export const LIMITS: {
  /** Bytes in a file, before or after decompression: 4 GB. Of Parquet, only what is unpacked counts. */
  readonly bytes: number;
  /** Bytes out per byte in, once decompression has given `freeExpansion` bytes: 400. */
  readonly expansion: number;
  /** Bytes that any compressed file may expand to: 128 MB. A Parquet value counts as at least 4 bytes. */
  readonly freeExpansion: number;
  /** Characters in a line, or in a JSON document: 256 million. A quoted cell may have 1,000 lines. */
  readonly line: number;
  /** Rows, or nodes: 100 million. With ids that are text or far apart, it is 16 million. */
  readonly rows: number;
  /** Columns of a dense table: 2 million. */
  readonly columns: number;
  /** Rows or nodes that a header may declare beyond 20 for each entry in the file: 4 million. */
  readonly emptyRows: number;
  /** Levels of nesting in JSON, XML or Parquet: 64. */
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
