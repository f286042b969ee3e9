/** What no word spans: white space, and the stops and commas of scripts that are written without it. */
const BREAKS = /[\s。、「」]+/;
/** `Intl.Segmenter` takes time as the square of a string's length, so a longer run is given to it in parts. */
const LONGEST_PART = 256;
/** A word near the end of a part may go on, or split otherwise, in the next. */
const UNSURE = 32;
/** Runs of this length or less come again, as words do, so their words are kept. */
const LONGEST_KEPT = 24;
const PLAIN_WORD = /^[a-z]+$/;
/** Runtimes differ on which segments they call words. */
const WORD_LIKE = /[\p{L}\p{N}\p{Extended_Pictographic}]/u;

/** Splits texts into words, and gives each its number in `numbers`, to which it adds the new ones. */
export class WordSplitter {
  // A fixed locale, or the answer would depend on the user's.
  readonly #segmenter = new Intl.Segmenter("en", { granularity: "word" });
  readonly #known = new Map<string, number[]>();
  readonly #numbers: Map<string, number>;

  constructor(numbers: Map<string, number>) {
    this.#numbers = numbers;
  }

  split(text: string): Int32Array {
    const numbers: number[] = [];
    // Lao and Thai vowels are not decomposed, since the segmenter's dictionaries spell them whole.
    const plain = text.normalize().replace(/[\ufb00-\ufb06\uff01-\uffef]+/g, (wide) => wide.normalize("NFKC"));
    for (const run of plain.toLowerCase().replaceAll("’", "'").split(BREAKS)) {
      let found = this.#known.get(run);
      if (!found) {
        found = this.#wordsOf(run).map((word) => this.#numberOf(word));
        if (run.length <= LONGEST_KEPT) this.#known.set(run, found);
      }
      for (const number of found) numbers.push(number);
    }
    return Int32Array.from(numbers);
  }

  #numberOf(word: string): number {
    if (!this.#numbers.has(word)) this.#numbers.set(word, this.#numbers.size);
    return this.#numbers.get(word)!;
  }

  #wordsOf(run: string): string[] {
    if (PLAIN_WORD.test(run)) return [run];
    const words: string[] = [];
    for (let start = 0; start < run.length;) {
      const part = run.slice(start, start + LONGEST_PART);
      const sure = start + part.length < run.length ? LONGEST_PART - UNSURE : part.length;
      for (const { segment, index } of this.#segmenter.segment(part)) {
        if (index > 0 && index + segment.length > sure) break;
        if (WORD_LIKE.test(segment)) words.push(segment);
        start += segment.length;
      }
    }
    return words;
  }
}
