import { InputError } from "@submax/core";
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { userPath } from "../cli/flags.ts";
import { fitTopics } from "./lda.ts";
import { columnKernel } from "./parkinsons.ts";
import { articleBodies, toCorpus } from "./reuters.ts";

const ARTICLES = 120;

function save(name: string, matrix: number[][]): void {
  const lines = matrix.map((row) => JSON.stringify(row.map((value) => Number(value.toFixed(9)))));
  writeFileSync(new URL(`../../data/${name}`, import.meta.url), `[\n${lines.join(",\n")}\n]\n`);
  console.log(`data/${name}: ${matrix.length} × ${matrix[0].length}`);
}

async function prepare(folder: string): Promise<void> {
  const kernel = await columnKernel(readFileSync(join(folder, "parkinsons_updrs.data")));
  const reuters = join(folder, "reuters");
  const bodies = readdirSync(reuters).filter((name) => name.endsWith(".sgm")).sort()
    .flatMap((name) => articleBodies(readFileSync(join(reuters, name), "latin1")));
  if (bodies.length < ARTICLES) {
    throw new InputError(`${reuters} must hold at least ${ARTICLES} articles with a body, found ${bodies.length}`);
  }
  const { documents, vocabulary } = toCorpus(bodies);
  console.log(`Fitting 10 topics to ${documents.length} articles and ${vocabulary.length} words`);
  const { mixtures, topWords } = fitTopics(documents, vocabulary.length, { topics: 10, sweeps: 600, seed: 1 });
  topWords.forEach((words, topic) => console.log(`  ${topic}: ${words.map((word) => vocabulary[word]).join(" ")}`));
  save("parkinsons-kernel.json", kernel);
  save("reuters-topics.json", mixtures.slice(0, ARTICLES));
}

try {
  if (process.argv.length !== 3 || process.argv[2].startsWith("-")) {
    throw new InputError("Usage: deno task prepare-data FOLDER\nFOLDER holds parkinsons_updrs.data and reuters/*.sgm");
  }
  await prepare(userPath(process.argv[2]));
} catch (error) {
  if (!(error instanceof InputError || (error instanceof Error && "code" in error))) throw error;
  console.error(error.message);
  process.exitCode = 2;
}
