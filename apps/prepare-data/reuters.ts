import { DomUtils, parseDocument } from "htmlparser2";
import stopword from "stopword";

const MIN_ARTICLES = 5;
/** Also removes the agency's sign-off and "said". */
const MAX_SHARE = 0.5;

/** The text of each article that has a body, in file order. */
export function articleBodies(sgml: string): string[] {
  return DomUtils.getElementsByTagName("BODY", parseDocument(sgml, { xmlMode: true })).map(DomUtils.textContent);
}

/** Each text as word numbers, without stop words and without words that are very rare or very common. */
export function toCorpus(texts: string[]): { documents: number[][]; vocabulary: string[] } {
  const stopWords = new Set<string>(stopword.eng);
  const tokenized = texts.map((text) =>
    (text.toLowerCase().match(/[a-z]{3,}/g) ?? []).filter((w) => !stopWords.has(w))
  );
  const articles = new Map<string, number>();
  for (const words of tokenized) for (const word of new Set(words)) articles.set(word, (articles.get(word) ?? 0) + 1);
  const vocabulary = [...articles].filter(([, count]) => count >= MIN_ARTICLES && count <= MAX_SHARE * texts.length)
    .map(([word]) => word).sort();
  const number = new Map(vocabulary.map((word, i) => [word, i]));
  return { vocabulary, documents: tokenized.map((words) => words.flatMap((word) => number.get(word) ?? [])) };
}
