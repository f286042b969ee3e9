/** What a program that runs the command for its own users, as the Python package does, wants to be told. */
export interface Embedder {
  /** In place of the line on a terminal. */
  onProgress?(line: () => string, standing: { queries: number; value: number }): void;
  /** The text that would be printed without --json. */
  onSummary?(text: string): void;
}

export const embedder: Embedder = {};
