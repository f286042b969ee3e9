import { SubmaxError } from "@submax/core";
import { messageOf } from "@submax/core/internal";
import { Unzip, UnzipInflate, unzipSync } from "fflate";
import type { Source } from "./_source.ts";

/** Inflating at one go fails from 2 GiB of compressed bytes on, so parts of this size are fed in slices. */
const LARGE = 2 ** 30;
const SLICE = 2 ** 20;

/** Fills each of `parts`, which has the size that the archive declares for it. */
function inflateInSlices(bytes: Uint8Array, parts: Map<string, Uint8Array>): void {
  let missing = [...parts.values()].reduce((total, part) => total + part.length, 0);
  const archive = new Unzip((file) => {
    const part = parts.get(file.name);
    let at = 0;
    file.ondata = (error, slice) => {
      if (error) throw error;
      part!.set(slice, at);
      at += slice.length;
      missing -= slice.length;
    };
    if (part) file.start();
  });
  archive.register(UnzipInflate);
  for (let at = 0; at < bytes.length && missing; at += SLICE) {
    archive.push(bytes.subarray(at, at + SLICE), at + SLICE >= bytes.length);
  }
  if (missing) throw new Error("a part is shorter than declared");
}

/** Unpacks the wanted parts of an archive, which together must be within the limit of expansion. */
export function unzip(
  source: Source,
  isWanted: (name: string) => boolean,
  large: number = LARGE,
): Map<string, Uint8Array> {
  let packed = 0;
  let unpacked = 0;
  const sizes = new Map<string, number>();
  try {
    unzipSync(source.bytes, {
      filter({ name, size, originalSize, compression }): boolean {
        if (!isWanted(name)) return false;
        if (compression && size >= large) sizes.set(name, originalSize);
        packed += size;
        unpacked += Math.max(size, originalSize);
        return false;
      },
    });
    source.checkExpansion(Math.min(packed, source.bytes.length), unpacked);
    const sliced = new Map([...sizes].map(([name, size]) => [name, new Uint8Array(size)]));
    inflateInSlices(source.bytes, sliced);
    const others = unzipSync(source.bytes, { filter: ({ name }) => isWanted(name) && !sliced.has(name) });
    return new Map([...sliced, ...Object.entries(others)]);
  } catch (error) {
    throw error instanceof SubmaxError ? error : source.error(`the zip archive is damaged: ${messageOf(error)}`);
  }
}
