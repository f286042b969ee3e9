// The command, as the Python package runs it.
import process from "node:process";
import { embedder } from "../../cli/embedder.ts";
import { tell } from "./channel.ts";

const MILLISECONDS = { betweenProgress: 100, betweenLooksAtParent: 500 };

let told = 0;
function onProgress(line: () => string, { queries, value }: { queries: number; value: number }): void {
  if (performance.now() - told < MILLISECONDS.betweenProgress) return;
  told = performance.now();
  tell("progress", { text: line(), queries, value });
}

// Following a run costs a little, so Python says whether anyone looks.
if (process.env.SUBMAX_PROGRESS) embedder.onProgress = onProgress;
embedder.onSummary = (text) => tell("summary", text);

// A Python that is killed cannot stop us. The timer also keeps the process alive while a query goes unanswered.
const parent = process.ppid;
setInterval(() => {
  if (process.ppid !== parent) process.exit(1);
}, MILLISECONDS.betweenLooksAtParent);

await import("../../cli/main.ts");
