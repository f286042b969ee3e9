import { describe } from "@submax/core/internal";
import { decoderLabel } from "./_legacy_text.ts";
import type { Source } from "./_source.ts";

const BYTES = 256;
const ASCII = 128;

/** `TextEncoder` writes only UTF-8, so other encodings are found by decoding every byte, and every pair of them. */
function codesOf(decoder: TextDecoder): Map<string, number[]> {
  const codes = new Map<string, number[]>();
  const learn = (...bytes: number[]): boolean => {
    const character = decoder.decode(Uint8Array.from(bytes));
    const sound = character.length === 1 && character !== "\ufffd";
    if (sound && !codes.has(character)) codes.set(character, bytes);
    return sound;
  };
  for (let first = 0; first < BYTES; first++) {
    if (learn(first) || first < ASCII) continue;
    for (let second = 0; second < BYTES; second++) learn(first, second);
  }
  return codes;
}

/** Text in the encoding of a file that has been read. */
export function encode(source: Source, text: string): Uint8Array {
  const decoder = new TextDecoder(decoderLabel(source.encoding ?? "utf-8"));
  const { encoding } = decoder;
  if (encoding === "utf-8") return new TextEncoder().encode(text);
  if (encoding.startsWith("utf-16")) {
    const view = new DataView(new ArrayBuffer(2 * text.length));
    for (let k = 0; k < text.length; k++) view.setUint16(2 * k, text.charCodeAt(k), encoding === "utf-16le");
    return new Uint8Array(view.buffer);
  }
  const codes = codesOf(decoder);
  const characters = [...text.normalize()];
  const foreign = characters.find((character) => !codes.has(character));
  if (foreign) throw source.error(`its encoding, ${encoding}, has no ${describe(foreign)}; save it as UTF-8`);
  return Uint8Array.from(characters.flatMap((character) => codes.get(character)!));
}
