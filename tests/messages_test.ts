// Provokes each message that docs/messages.md quotes. The Python package's own tests do so for its section.
import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { folder, ROOT } from "./cli.ts";

interface Case {
  readonly files: Record<string, unknown>;
  readonly args: string[];
  readonly code: number;
}

function select(table: string, code: number, ...flags: string[]): Case {
  return { files: { "table.csv": table }, args: ["select", "table.csv", "--k", "2", ...flags], code };
}

function solve(source: string, code: number, flags: string[] = [], fields: object = {}): Case {
  const objective = { type: "module", path: "f.mjs", domain: "set", dimension: 8, ...fields };
  const problem = { objective, constraint: { type: "cardinality", k: 3 } };
  return { files: { "f.mjs": source, "problem.json": problem }, args: ["solve", "problem.json", ...flags], code };
}

function command(source: string): Case {
  const argv = [Deno.execPath(), "run", "f.mjs"];
  return solve(source, 1, [], { type: "command", path: undefined, argv, timeoutSeconds: 2, retries: 0 });
}

const ROOT_OF_SUM = "export default (set) => Math.sqrt(set.reduce((sum, i) => sum + i, 0))";
const READ_ON = "for await (const _ of Deno.stdin.readable);";
const LONG_TABLE = Array.from({ length: 4000 }, (_, i) => `${Math.sin(i)},${Math.cos(3 * i)}`).join("\n");

/** By the quotation. */
const CASES: Record<string, Case> = {
  "Chose medoids by …, since …": select("age,income\n31,20000\n50,81000\n44,31000\n27,93000\n", 0),
  "holds …, which is not a finite number": select("name,a,b\np,1,2\nq,oops,5\nr,4,1\ns,7,3\n", 2),
  "this row has … cells, but the others have …": select("name,a,b\np,1,2\nq, jr,3,5\nr,4,1\n", 2),
  "needs about … of memory, and the limit is …": select(LONG_TABLE, 2, "--max-memory", "1MB"),
  "with no proven bound": solve(ROOT_OF_SUM, 0, ["--max-queries", "3"]),
  "the function is not submodular: adding … gains …, but only …": solve("export default (set) => set.length ** 2", 0),
  "the function is not monotone: adding … gains …": solve(
    "export default (set) => set.reduce((sum, i) => sum + i - 5, 0)",
    0,
  ),
  "The objective returned …; expected a finite number": solve("export default (set) => 1 - 1 / set.length", 1),
  "The command printed …, which is no reply": command(`console.log("starting"); ${READ_ON}`),
  "it timed out after … with no reply so far": command(READ_ON),
  "Budget is left over while coordinate … stops at 1": solve(
    "export default ([a, b]) => Math.sqrt(a) + Math.sqrt(b)",
    0,
    [],
    { domain: "continuous", dimension: 2 },
  ),
  "The target of … cannot be reached": solve(ROOT_OF_SUM, 2, ["--target", "100"]),
  "The target of … was not reached": solve(ROOT_OF_SUM, 2, ["--target", "4.2", "--max-queries", "2"]),
};
const CHANGED_JOURNAL = "The journal … belongs to another problem";

function assertSays(output: string, quotation: string): void {
  const parts = quotation.split("…").map((part) => part.replace(/[.*+?^${}()|[\]\\]/g, "\\$&"));
  assert.match(output, new RegExp(parts.join(".+")));
}

Deno.test("every message that the manual quotes has a case", () => {
  const [page] = readFileSync(join(ROOT, "docs/messages.md"), "utf8").split("## Python");
  const quoted = [...page.matchAll(/^- `([^`]+)`/gm)].map(([, quotation]) => quotation);
  assert.deepEqual(quoted.sort(), [...Object.keys(CASES), CHANGED_JOURNAL].sort());
});

for (const [quotation, { files, args, code }] of Object.entries(CASES)) {
  Deno.test(`the command says: ${quotation}`, async () => {
    using dir = folder(files);
    const result = await dir.run(...args);
    assertSays(result.err + result.out, quotation);
    assert.equal(result.code, code);
  });
}

Deno.test(`the command says: ${CHANGED_JOURNAL}`, async () => {
  const { files, args } = solve(ROOT_OF_SUM, 0, ["--journal", "journal.jsonl"]);
  using dir = folder(files);
  assert.equal((await dir.run(...args)).code, 0);
  dir.write("f.mjs", "export default (set) => set.length");
  const { err, code } = await dir.run(...args);
  assertSays(err, CHANGED_JOURNAL);
  assert.equal(code, 2);
});
