import { SubmaxError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { unzipSync } from "fflate";
import type { Source } from "./_source.ts";

/** Unpacks the wanted parts of an archive, which together must be within the limit of expansion. */
export function unzip(source: Source, isWanted: (name: string) => boolean): Map<string, Uint8Array> {
  let packed = 0;
  let unpacked = 0;
  try {
    unzipSync(source.bytes, {
      filter({ name, size, originalSize }): boolean {
        if (!isWanted(name)) return false;
        packed += size;
        unpacked += Math.max(size, originalSize);
        return false;
      },
    });
    source.checkExpansion(Math.min(packed, source.bytes.length), unpacked);
    return new Map(Object.entries(unzipSync(source.bytes, { filter: ({ name }) => isWanted(name) })));
  } catch (error) {
    throw error instanceof SubmaxError ? error : source.error(`the zip archive is damaged: ${messageOf(error)}`);
  }
}
