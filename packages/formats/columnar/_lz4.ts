// LZ4's blocks and frames. The libraries on npm lack frames with linked blocks, which Arrow writes, or any check of sizes.

const FRAME = 0x184d2204;
const FLAGS = { blockChecksum: 0x10, contentSize: 0x08, dictionary: 0x01 };
const STORED = 2 ** 31;
const LEAST_MATCH = 4;
/** A length of this much goes on in the next bytes. */
const CONTINUED = 15;
/** Below this, a loop copies faster than a call. */
const SHORT = 32;

/** Unpacks a block into `out` from `start` on, and gives where it ended. It may refer to what lies before. */
export function unpackBlock(block: Uint8Array, out: Uint8Array, start: number = 0): number {
  let from = 0;
  let at = start;
  const lengthOf = (first: number): number => {
    let length = first;
    for (let more = first === CONTINUED; more; from++) {
      length += block[from];
      more = block[from] === 255;
    }
    return length;
  };
  while (from < block.length) {
    const token = block[from++];
    const literals = lengthOf(token >> 4);
    if (!(from + literals <= block.length && at + literals <= out.length)) throw new Error("an LZ4 block is cut short");
    if (literals > SHORT) out.set(block.subarray(from, from + literals), at);
    else for (let k = 0; k < literals; k++) out[at + k] = block[from + k];
    from += literals;
    at += literals;
    if (from === block.length) break;
    const back = block[from] + 256 * block[from + 1];
    from += 2;
    const end = at + lengthOf(token & CONTINUED) + LEAST_MATCH;
    if (!(back > 0 && back <= at && end <= out.length)) throw new Error("an LZ4 block points outside itself");
    for (; at < end; at++) out[at] = out[at - back];
  }
  return at;
}

export function unpackFrame(frame: Uint8Array, size: number): Uint8Array {
  const view = new DataView(frame.buffer, frame.byteOffset, frame.length);
  const flags = frame[4];
  if (view.getUint32(0, true) !== FRAME || flags & FLAGS.dictionary) throw new Error("an LZ4 frame has a wrong start");
  const out = new Uint8Array(size);
  let at = 0;
  for (let from = flags & FLAGS.contentSize ? 15 : 7; view.getUint32(from, true);) {
    const word = view.getUint32(from, true);
    const block = frame.subarray(from + 4, from + 4 + word % STORED);
    if (word >= STORED) out.set(block, at);
    at = word >= STORED ? at + block.length : unpackBlock(block, out, at);
    from += 4 + block.length + (flags & FLAGS.blockChecksum ? 4 : 0);
  }
  if (at !== size) throw new Error("an LZ4 frame is cut short");
  return out;
}
