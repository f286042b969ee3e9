// Any bytes are valid Windows-1252, so only its spelling can show that a file is in another encoding.
import { describe } from "@submax/core/internal";

/** The letters beyond ASCII of each language that Windows-1252 serves. A word keeps to one of them. */
const ALPHABETS = ["àâæçéèêëîïôœùûüÿ", "áàâãçéêíóôõúü", "áàçéèíìïñóòúùü", "äöüßéèëï", "åäæöøéèóòô", "áæðéíóöøúýþ"]
  .concat("äåõöüšž", "áéíóúýšžäô");
/** Signs that Western text puts beside letters, and beside each other. */
const COMMON_SIGNS = /[\u00a0\u00ad«»“”„‘’´–—…•·€°ºªµ²®™]/g;
const WORD = /[A-Za-z\u0080-\uffff]+/g;
const MISSPELLINGS = [
  /[\u0080-\u009f]/,
  /[‚ƒ†‡ˆ‰˜¤¦¨¬¯¸¶¹¼¾÷]\p{L}/u,
  /\p{L}[‚ƒˆ˜¤¦¨¬¯¸]/u,
  /\p{L}[³¿¡£¥‹›]\p{Ll}/u,
  /[a-zß-öø-ÿ][À-ÖØ-ÞŠŒŽŸ]/,
];
/** This many different words are judged. */
const SAMPLE = 2000;
/** Western text has an odd word here and there, and other text has at least this share of them. */
const FOREIGN_SHARE = 0.25;
/** The most of a word that is judged or shown. */
const WORD_LENGTH = 24;
const CANDIDATES = ["windows-1251", "shift_jis", "gbk", "big5", "euc-kr", "euc-jp", "windows-1250", "windows-1253"]
  .concat("windows-1254", "windows-1255", "windows-1256", "windows-1257", "windows-874", "koi8-r", "ibm866")
  .concat("iso-8859-2", "macintosh");

/** What Python and Windows call some encodings that `TextDecoder` knows by other names. */
const ALIASES = new Map([
  ["cp932", "shift_jis"],
  ["cp936", "gbk"],
  ["cp949", "euc-kr"],
  ["cp950", "big5"],
  ["cp874", "windows-874"],
  ["latin-1", "latin1"],
  ["utf-8-sig", "utf-8"],
  ["mac_roman", "macintosh"],
]);

export function decoderLabel(encoding: string): string {
  return ALIASES.get(encoding.toLowerCase()) ?? encoding;
}

function isWestern(word: string): boolean {
  if (MISSPELLINGS.some((pattern) => pattern.test(word.replace(/[ºªµ]/g, " ")))) return false;
  // Other scripts make long runs of bytes beyond ASCII.
  const runs = word.replace(/[\u00a0«»“”…]/g, "").match(/[^A-Za-z]{4,}/g) ?? [];
  if (runs.some((run) => new Set(run).size > 2)) return false;
  return word.split(COMMON_SIGNS).every((part) => {
    const beyond = part.replace(/[A-Za-z]/g, "");
    const letters = beyond.toLowerCase().match(/\p{L}/gu) ?? [];
    if (!ALPHABETS.some((alphabet) => letters.every((letter) => alphabet.includes(letter)))) return false;
    return beyond !== part || new Set(beyond).size < 2 || (part.length === 2 && letters.length !== 1);
  });
}

/** A word that shows a text not to be Windows-1252, and where its bytes start. */
export interface ForeignWord {
  readonly word: string;
  readonly at: number;
}

/** Judges a text that was decoded as Windows-1252, which has one character for each byte. */
export function foreignWord(chunks: Iterable<string>): ForeignWord | undefined {
  const seen = new Set<string>();
  const foreign: ForeignWord[] = [];
  let offset = 0;
  for (const chunk of chunks) {
    for (const match of /\P{ASCII}/u.test(chunk) ? chunk.matchAll(WORD) : []) {
      const first = match[0].search(/\P{ASCII}/u);
      const word = match[0].slice(0, first + WORD_LENGTH).slice(-2 * WORD_LENGTH);
      if (first < 0 || seen.has(word)) continue;
      seen.add(word);
      const skipped = Math.min(match[0].length, first + WORD_LENGTH) - word.length;
      if (!isWestern(word)) foreign.push({ word, at: offset + match.index + skipped });
    }
    if (seen.size >= SAMPLE) break;
    offset += chunk.length;
  }
  return foreign.length >= FOREIGN_SHARE * seen.size ? foreign[0] : undefined;
}

/** The encodings under which a word is letters, each with its spelling, for the user to choose from. */
export function readingsOf(bytes: Uint8Array, { word, at }: ForeignWord): string[] {
  const readings = CANDIDATES.flatMap((encoding) => {
    try {
      // The word may end in the middle of a character.
      const text = new TextDecoder(encoding, { fatal: true })
        .decode(bytes.subarray(at, at + word.length), { stream: true });
      return /^[\p{L}\p{M}]+$/u.test(text) && text !== word ? [`${encoding} (${describe(text)})`] : [];
    } catch {
      return [];
    }
  });
  return readings.length ? readings : CANDIDATES;
}

/** The encoding that a text names itself: in an XML declaration, or by the escapes of ISO-2022-JP. */
export function declaredEncoding(head: string): string | undefined {
  if (head.includes("\x1b$B")) return "iso-2022-jp";
  const declared = /^\s*<\?xml[^>]*\sencoding=["']([\w-]+)["']/.exec(head)?.[1];
  return declared && !/^(utf|(us-)?ascii)/i.test(declared) ? declared : undefined;
}
