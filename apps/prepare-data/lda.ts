import { Random } from "@submax/core";
import { range } from "@submax/core/internal";

const DOCUMENT_PRIOR = 0.1;
const WORD_PRIOR = 0.01;

export interface TopicModel {
  /** Each document's topic distribution. */
  mixtures: number[][];
  /** Each topic's eight likeliest words. */
  topWords: number[][];
}

/** Latent Dirichlet allocation by collapsed Gibbs sampling. Mixtures are averaged over the last quarter of the sweeps. */
export function fitTopics(
  documents: number[][],
  words: number,
  { topics, sweeps, seed }: { topics: number; sweeps: number; seed: number },
): TopicModel {
  const random = new Random(seed), kept = Math.ceil(sweeps / 4);
  const byDocument = new Int32Array(documents.length * topics), byWord = new Int32Array(words * topics);
  const totals = new Int32Array(topics), cumulative = new Float64Array(topics);
  const count = (document: number, word: number, topic: number, by: number): number => {
    byDocument[document * topics + topic] += by;
    byWord[word * topics + topic] += by;
    totals[topic] += by;
    return topic;
  };
  const draw = (document: number, word: number): number => {
    let total = 0;
    for (let k = 0; k < topics; k++) {
      const likelihood = (byWord[word * topics + k] + WORD_PRIOR) / (totals[k] + words * WORD_PRIOR);
      cumulative[k] = total += (byDocument[document * topics + k] + DOCUMENT_PRIOR) * likelihood;
    }
    const target = random.uniform() * total;
    let topic = 0;
    while (cumulative[topic] < target) topic++;
    return topic;
  };

  const assigned = documents.map((document, d) => document.map((word) => count(d, word, random.integer(topics), 1)));
  const mixtures = documents.map(() => new Array<number>(topics).fill(0));
  for (let sweep = 0; sweep < sweeps; sweep++) {
    documents.forEach((document, d) => {
      for (let n = 0; n < document.length; n++) {
        count(d, document[n], assigned[d][n], -1);
        assigned[d][n] = count(d, document[n], draw(d, document[n]), 1);
      }
      if (sweep < sweeps - kept) return;
      for (let k = 0; k < topics; k++) {
        mixtures[d][k] += (byDocument[d * topics + k] + DOCUMENT_PRIOR) / (document.length + topics * DOCUMENT_PRIOR) /
          kept;
      }
    });
  }
  const topWords = range(topics).map((k) =>
    range(words).sort((a, b) => byWord[b * topics + k] - byWord[a * topics + k]).slice(0, 8)
  );
  return { mixtures, topWords };
}
