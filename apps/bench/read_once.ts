// Reads one file in a process of its own, so that the peak memory is the reader's.
import { readGraph, readTable } from "@submax/formats";
import { readFileSync } from "node:fs";
import process from "node:process";

const [path] = process.argv.slice(2), start = performance.now();
const { summary } = await (path.endsWith(".txt") ? readGraph : readTable)(readFileSync(path));
console.log(JSON.stringify({ summary, seconds: (performance.now() - start) / 1000 }));
