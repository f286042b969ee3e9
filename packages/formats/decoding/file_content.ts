/** A file that is read only as far as it is needed. */
export interface FilePart {
  /** Its path within the table's folder, cut by `/`. A folder named `key=value` gives its rows that column. */
  readonly name: string;
  /** Its length in bytes. */
  readonly size: number;
  /** The bytes from `from` up to `to`. */
  read(from: number, to: number): Uint8Array;
}

/** A file's bytes, or the files whose rows make up one table. Of Parquet, only the columns in use are then read. */
export type FileContent = Uint8Array | readonly FilePart[];
