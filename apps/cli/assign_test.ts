import { range } from "@submax/core/internal";
import { assignRows, medoids } from "@submax/oracles";
import assert from "node:assert/strict";
import { assignmentCsv } from "./assign.ts";

Deno.test("a long assignment has every row once, and one byte order mark for a late accent", async () => {
  const rows = range(4500);
  const labels = rows.map((row) => row === 4400 ? "Zoë" : `r${row}`);
  const text = await assignmentCsv(assignRows(medoids({ features: rows.map((row) => [row]) }), [0]), { labels });
  const lines = rows.map((row) => `${row},${labels[row]},0,r0,${row}\n`);
  assert.equal(text, `\ufeffindex,label,representative,representative_label,distance\n${lines.join("")}`);
});
