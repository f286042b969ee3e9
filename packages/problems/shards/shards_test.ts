import { type Immediate, Random, type SetFunction } from "@submax/core";
import { range, sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import process from "node:process";
import { Inputs } from "../inputs/_inputs.ts";
import type { SelectChoices } from "../select/choices.ts";
import { selectProblem } from "../select_problem.ts";
import type { Shard } from "./_read_shard.ts";
import { selectFromShards } from "./_select.ts";
import { runShardJob, type ShardJob } from "./_shard_jobs.ts";

const MEASURES: Omit<SelectChoices, "table">[] = [
  { metric: "euclidean" },
  { metric: "manhattan", weight: "w" },
  { metric: "cosine" },
  { metric: "mixed", weight: "w" },
  { metric: "mixed", stratify: "kind" },
  { metric: "great-circle" },
  { similarity: "cosine", weight: "w" },
  { similarity: "rbf" },
  { similarity: "euclidean", stratify: "kind" },
  { objective: "log-det", similarity: "rbf" },
  { objective: "feature-based" },
];
const HEADER = "name,kind,w,lat,lon\n";

function subsets(items: number[], size: number): number[][] {
  if (!size) return [[]];
  return items.flatMap((item, k) => subsets(items.slice(k + 1), size - 1).map((rest) => [item, ...rest]));
}

/**
 * Rings whose middles are the first rows, so that the other shards do worse on their own rows than the best answer does.
 * Some tables also drift, so that their shards differ in place and scale.
 */
function linesOf(random: Random, count: number, rings: number, missing: boolean): string[] {
  const drift = random.integer(3) ? 0 : random.uniform();
  return range(count).map((i) => {
    const angle = 2 * Math.PI * random.uniform();
    const radius = i < rings ? 0.1 : 9 * (1 + drift * i / count);
    const cells = [20 + drift * i + radius * Math.cos(angle), 20 + 60 * (i % rings) + radius * Math.sin(angle)];
    if (missing && i === count - 2) cells[0] = NaN;
    return `r${i},${"ab"[i % 2]},${1 + random.integer(5)},${cells.map((x) => x || "")}\n`;
  });
}

function fromShards(choices: SelectChoices, texts: string[], leastCandidates?: number) {
  const host = { maxMemory: 1e9, read: ({ file }: Shard) => Promise.resolve(new TextEncoder().encode(texts[file])) };
  const shards = texts.map((_, file) => ({ name: `part-${file}`, file }));
  const cluster = { ...host, shards, run: (job: ShardJob) => runShardJob(job, host) };
  return selectFromShards(choices, cluster, new Inputs({}), { leastCandidates, wanted: { assignment: true } });
}

Deno.test("an answer from shards has the whole table's value, and its bound holds against enumeration", async () => {
  let bounded = 0;
  const rounds = Number(process.env.ROUNDS ?? 88);
  for (const round of range(rounds)) {
    const random = new Random(round);
    const measure = MEASURES[round % MEASURES.length];
    const k = (measure.stratify ? 2 : 1) + random.integer(2);
    const lines = linesOf(
      random,
      14 + random.integer(30),
      Math.min(k, 2),
      measure.metric === "mixed" && round % 3 === 0,
    );
    const cuts = [0, 1, 2, 3].map((s) => Math.round(s * lines.length / 3));
    const texts = range(3).map((s) => HEADER + lines.slice(cuts[s], cuts[s + 1]).join(""));
    const choices = { ...measure, k, table: { path: "all", columns: ["lat", "lon"], label: "name" } };
    const { result, labels, assignment } = await fromShards(choices, texts, [0, 0, 12, 2000][random.integer(4)]);

    const { problem } = await selectProblem(choices, {
      readFile: () => new TextEncoder().encode(HEADER + lines.join("")),
    });
    const objective = problem.objective as Immediate<SetFunction>;
    const feasible = (set: number[]) =>
      (problem.constraint as { isIndependent(set: number[]): boolean }).isIndependent(set);
    const worth = (set: number[]) => objective.distance ? -objective.distance(set) : objective.value(set);
    const best = Math.max(...subsets(range(lines.length), k).filter(feasible).map(worth));
    const { selected, distance, distanceBound, value, upperBound } = result;
    const [claimed, bound] = objective.distance ? [-distance!, -distanceBound!] : [value, upperBound!];
    const about = `round ${round}: ${JSON.stringify({ claimed, bound, best })}`;
    assert.ok(selected.length === k && feasible(selected), about);
    assert.ok(Math.abs(claimed - worth(selected)) <= 1e-9 * Math.abs(best), about);
    assert.ok(bound >= best - 1e-12 * Math.abs(best), about);
    assert.deepEqual(selected.map((row) => labels![row]), selected.map((row) => `r${row}`));
    assert.equal(
      sum(assignment!.counts),
      lines.length,
    );
    if (objective.represent) assert.deepEqual(assignment!.representative, objective.represent(selected).representative);
    if (distanceBound) bounded++;
  }
  assert.ok(bounded > rounds / 4);
});

Deno.test("shards are read alike, whatever each would suggest alone", async () => {
  const first = "town,x,y\nA,1.5,2.5\nB,2.5,1.5\nC,3.5,3.25\n";
  const { result, labels } = await fromShards({ table: "", k: 2 }, [
    "town,x,y\n",
    first,
    "y,town,x\n1,D,1\n,E,2\n90,F,3\n",
  ]);
  assert.ok(result.distance! > 0, "a missing cell in any shard calls for medoids");
  assert.ok(result.selected.includes(5) && labels![5] === "F");
  await assert.rejects(fromShards({ table: "", k: 2 }, [first, "town,x\nD,1.5\n"]), /part-1.*"y"/);
  await assert.rejects(fromShards({ table: "", k: 2, target: 1 }, [first, first]), /--target does not go with shards/);
});
