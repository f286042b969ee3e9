import { Source } from "./_source.ts";
import type { ReadOptions } from "./read_options.ts";

/**
 * Reads JSON that may have a byte order mark, comments and trailing commas. A key given twice is an error.
 *
 * @example
 * ```ts
 * import { readJson } from "@submax/formats";
 * import assert from "node:assert/strict";
 *
 * assert.deepEqual(await readJson(new TextEncoder().encode('{ "k": 3, } // three picks')), { k: 3 });
 * ```
 *
 * @param bytes The file's content.
 * @param options The file's name and encoding.
 * @throws {FormatError} If it is not JSON.
 */
export async function readJson(
  bytes: Uint8Array,
  options: Pick<ReadOptions, "name" | "encoding"> = {},
): Promise<unknown> {
  return (await import("./_json.ts")).parseJson(await Source.open(bytes, options));
}
