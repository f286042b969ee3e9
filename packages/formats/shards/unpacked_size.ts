import { isParquet, Source } from "../decoding/_source.ts";
import type { FilePart } from "../decoding/file_content.ts";

/** What text with numbers expands to, as a rule. */
const GZIP_RATIO = 4;
const GZIP_START = 0x1f;

/**
 * About how many bytes the tables in these files hold once they are unpacked, without the images in Parquet.
 *
 * @param parts The files, of which only the first bytes and Parquet's footer are read.
 * @throws {FormatError} If a Parquet file is damaged.
 */
export async function unpackedSize(parts: readonly FilePart[]): Promise<number> {
  let total = 0;
  for (const part of parts) {
    if (isParquet(part)) {
      const { parquetSize } = await import("../columnar/_parquet.ts");
      total += parquetSize(await Source.open([{ ...part, name: "" }], { name: part.name }));
    } else total += part.size * (part.size && part.read(0, 1)[0] === GZIP_START ? GZIP_RATIO : 1);
  }
  return total;
}
