import assert from "node:assert/strict";
import { SELECTABLE } from "./kinds/_objectives.ts";
import { type Host, type SelectChoices, selectProblem } from "./mod.ts";

const FILES: Record<string, string> = {
  "rows.csv": "name,a,b,region,price,score\nash,1,2,n,1,3\nelm,2,1,n,2,1\noak,3,5,s,1,2\nyew,4,1,s,3,2\n",
  "like.csv": "a,b\n1,3\n",
};
const TABLE = { path: "rows.csv", columns: ["a", "b"] };

function reading(reads: string[] = []): Host {
  return {
    readFile(path): Uint8Array {
      reads.push(path);
      return new TextEncoder().encode(FILES[path]);
    },
  };
}

Deno.test("each choice changes the objective's values, or is refused by its flag's name", async () => {
  const choices: Partial<SelectChoices>[] = [
    { query: "like.csv" },
    { existing: "like.csv" },
    { relevance: "score" },
    { weight: "score" },
    { similarity: "rbf" },
    { metric: "manhattan" },
    { concave: "log" },
  ];
  for (const objective of SELECTABLE) {
    const radius = objective === "radius-cover" ? 1.5 : undefined;
    const outliers = objective === "k-center" ? 0.3 : undefined;
    const values = async (more: object): Promise<unknown[]> => {
      const { problem } = await selectProblem({ table: TABLE, k: 2, objective, radius, outliers, ...more }, reading());
      return [[0], [1], [2, 3]].map((set) => problem.objective.value(set));
    };
    const plain = await values({});
    for (const choice of choices) {
      const [flag] = Object.keys(choice);
      await values(choice).then(
        (changed) => assert.notDeepEqual(changed, plain, `${objective} ignores ${flag}`),
        (error) => assert.match(error.message, new RegExp(`^--${flag} does not apply to ${objective}; use `)),
      );
    }
  }
});

Deno.test("each file is read once, however many of its columns the problem names", async () => {
  const reads: string[] = [];
  const columns = { groupBy: "region", perGroup: 1, cost: "price", budget: 4, weight: "score" };
  await selectProblem({ table: TABLE, ...columns, existing: "like.csv", relevance: "score" }, reading(reads));
  assert.deepEqual(reads, ["rows.csv", "like.csv"]);
});
