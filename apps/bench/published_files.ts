// Reads a folder of published instances. Any file may be gzipped, with .gz added to its name.
//
//   references.json   { SUITE: { NAME: { "best": the record, "floor": for entropy, just under the least eigenvalue } } }
//   pmed/NAME.txt     "nodes edges p", then "from to length" for each edge. NAME-P is that graph with another p
//                     The suite pcenter has the same graphs: pcenter7 is pmed7
//   bmcp/NAME.json    { "sets", "weights", "costs", "budget" }
//   gset/NAME.txt     "nodes edges", then "from to weight" for each edge
//   entropy/NAME.csv  A covariance matrix. NAME-K chooses K of its rows
import { checkNumber } from "@submax/core/internal";
import { readJson } from "@submax/formats";
import { existsSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { gunzipSync } from "node:zlib";
import {
  budgetedCover,
  type Cover,
  type Instance,
  maxCut,
  maxEntropy,
  pCenter,
  pMedian,
} from "./published_problems.ts";

export type SuiteName = "pmed" | "pcenter" | "bmcp" | "gset" | "entropy";

export interface Reference {
  readonly best: number;
  readonly floor?: number;
}

function bytesOf(path: string): Uint8Array {
  return existsSync(`${path}.gz`) ? gunzipSync(readFileSync(`${path}.gz`)) : readFileSync(path);
}

/** The fields of each line that is neither blank nor a comment. */
function linesOf(path: string, separator: RegExp): { fields: string[]; place: string }[] {
  return new TextDecoder().decode(bytesOf(path)).split(/\r\n?|\n/).flatMap((line, at) =>
    /^\s*(#|$)/.test(line) ? [] : [{ fields: line.trim().split(separator), place: `${path}, line ${at + 1}` }]
  );
}

function numbers(fields: string[], count: number, place: string): number[] {
  if (fields.length !== count) throw new Error(`${place}: expected ${count} numbers, found ${fields.length}`);
  const bad = fields.find((field) => !field.trim() || !Number.isFinite(Number(field)));
  if (bad !== undefined) throw new Error(`${place}: ${JSON.stringify(bad)} is not a number`);
  return fields.map(Number);
}

/** The first `headerSize` numbers, of which two count the nodes and the edges, and the edges with nodes from 0. */
function readEdges(path: string, headerSize: number): { header: number[]; edges: number[][] } {
  const [first, ...rest] = linesOf(path, /\s+/);
  const header = numbers(first?.fields.slice(0, headerSize) ?? [], headerSize, first?.place ?? path);
  const [nodes, edgeCount] = header;
  if (rest.length !== edgeCount) throw new Error(`${path}: expected ${edgeCount} edges, found ${rest.length}`);
  const edges = rest.map(({ fields, place }) => {
    const [from, to, weight] = numbers(fields, 3, place);
    const areNodes = [from, to].every((node) => Number.isInteger(node) && node >= 1 && node <= nodes);
    if (!areNodes) throw new Error(`${place}: nodes run from 1 to ${nodes}`);
    return [from - 1, to - 1, weight];
  });
  return { header, edges };
}

export async function readReferences(folder: string): Promise<Partial<Record<SuiteName, Record<string, Reference>>>> {
  const name = join(folder, "references.json");
  return await readJson(bytesOf(name), { name }) as Record<string, Record<string, Reference>>;
}

export async function readInstance(
  folder: string,
  suite: SuiteName,
  name: string,
  reference: Reference,
): Promise<Instance> {
  const [, file = name, size] = /^(.+)-(\d+)$/.exec(name) ?? [];
  switch (suite) {
    case "pmed":
    case "pcenter": {
      const { header: [nodes, , p], edges } = readEdges(join(folder, "pmed", `${file.replace(suite, "pmed")}.txt`), 3);
      return (suite === "pmed" ? pMedian : pCenter)(nodes, edges, Number(size ?? p));
    }
    case "bmcp": {
      const path = join(folder, suite, `${name}.json`);
      return budgetedCover(await readJson(bytesOf(path), { name: path }) as Cover);
    }
    case "gset": {
      const { header: [nodes], edges } = readEdges(join(folder, suite, `${name}.txt`), 2);
      return maxCut(nodes, edges);
    }
    case "entropy": {
      const path = join(folder, suite, `${file}.csv`);
      const lines = linesOf(path, /[,;\t]/);
      if (!lines.length) throw new Error(`${path} is empty`);
      const covariance = lines.map(({ fields, place }) => numbers(fields, lines.length, place));
      return maxEntropy(covariance, checkNumber(`The floor of ${name}`, reference.floor, "positive"), Number(size));
    }
  }
}
