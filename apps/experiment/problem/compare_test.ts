import { ALGORITHMS } from "@submax/optimizers";
import assert from "node:assert/strict";
import { existsSync, mkdirSync, readdirSync } from "node:fs";
import { join } from "node:path";
import { ARGV, FUNCTION, problem, program } from "../../../tests/black_box.ts";
import { folder, until } from "../../../tests/cli.ts";
import { assertClose } from "../../../tests/support.ts";
import type { ExperimentRecord } from "../experiment.ts";

type Folder = ReturnType<typeof folder>;

/** A module that logs each query to `calls`, and runs `body` with `query` and the true value `f` in scope. */
function logged(body = "return f"): string {
  return `import fs from "node:fs";
import { exact } from "./f.mjs";
export default function (query) {
  fs.appendFileSync("calls", query.join() + "\\n");
  const f = exact(query);
  ${body};
}`;
}

function blackBox(files: Record<string, unknown>, body?: string): Folder {
  return folder({ "f.mjs": FUNCTION, "g.mjs": logged(body), calls: "", ...files });
}

const MODULE = { type: "module", path: "g.mjs" };
const calls = (dir: Folder): number => dir.read("calls").split("\n").length - 1;
const records = (dir: Folder): ExperimentRecord[] => JSON.parse(dir.read("out/results.json")).experiments;
const outcomes = ({ runs }: ExperimentRecord) => runs.map(({ seconds: _, replayed: __, ...rest }) => rest);
const ran = ({ runs }: ExperimentRecord): string[] => [...new Set(runs.map((run) => run.algorithm))];
const { exact } = await import(`data:text/javascript,${encodeURIComponent(FUNCTION)}`);

async function experiment(dir: Folder, args: string, expected = 0) {
  const { code, out, err } = await dir.run("experiment", ...args.split(" "));
  assert.equal(code, expected, err);
  return { out, err, announced: Number(/at most (\d+) queries/.exec(err)?.[1]) };
}

for (const domain of ["set", "continuous"]) {
  Deno.test(`runs on a ${domain} black box share a journal, and each ends as it would alone`, async () => {
    using dir = blackBox({ "p.json": problem(MODULE, domain, 60) });
    const { announced } = await experiment(dir, "p.json --seeds 2");
    const [first] = records(dir);
    const paid = calls(dir);
    assert.ok(paid > 60 && paid <= announced);
    assert.equal(new Set(dir.read("calls").split("\n").slice(0, -1)).size, paid, "nothing is asked twice");
    assert.deepEqual([...ran(first), ...first.skipped!.map((one) => one.algorithm)].sort(), ALGORITHMS.toSorted());
    for (const { selected, x, value, queries, curve } of first.runs) {
      assertClose(value, exact(selected ?? Float64Array.from(x!)));
      assert.ok(queries <= 60 && curve.every((point) => Number.isFinite(point.value)));
    }

    await experiment(dir, "p.json --seeds 2");
    assert.equal(calls(dir), paid, "a rerun is free");
    assert.deepEqual(outcomes(records(dir)[0]), outcomes(first));
    assert.ok(records(dir)[0].runs.every((run) => run.replayed === run.queries));

    const alone = (await dir.run("solve", "p.json", "--seed", "2", "--json")).json();
    const { x, selected, queries } = first.runs.find((run) => run.algorithm === "auto" && run.seed === 2)!;
    assert.deepEqual([x, selected, queries], [alone.x, alone.selected, alone.queries]);
  });
}

Deno.test("equal code in two folders keeps two journals, and --journal names one", async () => {
  using dir = folder();
  for (const scale of ["1", "3"]) {
    mkdirSync(join(dir.path, scale));
    dir.write(`${scale}/scale.mjs`, `export default ${scale}`);
    dir.write(`${scale}/g.mjs`, 'import scale from "./scale.mjs"; export default (set) => scale * set.length');
    dir.write(`${scale}/p.json`, problem(MODULE));
  }
  await experiment(dir, "1/p.json 3/p.json --algorithms lazy-greedy --seeds 1");
  assert.deepEqual(records(dir).map((record) => record.reference), [4, 12]);
  await experiment(dir, "1/p.json --algorithms lazy-greedy --seeds 1 --journal kept");
  const solved = await dir.run("solve", "1/p.json", "--algorithm", "lazy-greedy", "--journal", "kept", "--json");
  assert.ok(solved.json().replayed > 12);
});

Deno.test("noisy runs share nothing, and are compared on fresh samples", async () => {
  const noise = "globalThis.n = (globalThis.n ?? 0) + 1; return f + (n % 2 ? 0.5 : -0.5)";
  using dir = blackBox({ "p.json": problem({ ...MODULE, noisy: true }) }, noise);
  const { announced, err } = await experiment(dir, "p.json --seeds 2 --journal kept");
  assert.match(err, /--journal is not used/);
  const written = readdirSync(join(dir.path, "out")).filter((name) => !name.startsWith("figure-"));
  assert.deepEqual(written.sort(), ["report.html", "results.json"]);
  const [record] = records(dir);
  assert.ok(calls(dir) <= announced && !ran(record).includes("lazy-greedy"));
  for (const { selected, value, standardError } of record.runs) {
    // The noise cancels over 30 samples in a row.
    assertClose(value, exact(selected));
    assertClose(standardError!, 0.5 / Math.sqrt(29));
  }
});

Deno.test("settings that only some algorithms honour are kept by those that run", async () => {
  const whole = "if (query.some((x) => x % 0.5)) throw new Error('not a step'); return f";
  using dir = blackBox({
    "whole.mjs": logged(whole),
    "four.mjs": logged("if (query.length !== 4) throw new Error('infeasible'); return f"),
    "above.mjs": logged("if (query.some((x) => x < 0.1)) throw new Error('too low'); return f"),
    "rule.mjs": "export default (set) => new Set(set.map((i) => i % 3)).size === set.length",
    "step.json": problem({ ...MODULE, path: "whole.mjs", step: 0.5, noisy: true }, "continuous"),
    "feasible.json": {
      ...problem({ ...MODULE, path: "four.mjs", feasibleOnly: true, noisy: true }),
      constraint: { type: "cardinality", k: 4, exact: true },
    },
    "lower.json": problem({ ...MODULE, path: "above.mjs", lower: 0.1 }, "continuous"),
    "target.json": { ...problem(MODULE), target: 3 },
    "beyond.json": { ...problem(MODULE), target: 300 },
    "forced.json": {
      ...problem(MODULE),
      constraint: { type: "matroid", path: "rule.mjs" },
      include: [0],
      exclude: [1],
    },
  });
  await experiment(dir, "step.json feasible.json lower.json target.json beyond.json forced.json --seeds 1");
  const [step, feasible, lower, target, beyond, forced] = records(dir);
  const reason = ({ skipped }: ExperimentRecord) => skipped!.find((one) => one.algorithm === "scg")!.reason;
  assert.deepEqual([step, feasible, target].map(ran), [["auto", "random-search"], [
    "auto",
    "random",
    "random-search",
    "gsemo",
  ], ["auto", "random-search", "gsemo"]]);
  assert.match([step, feasible, target].map(reason).join(), /step.*feasibleOnly.*target/);
  assert.ok(ran(lower).includes("bcg") && ran(forced).includes("dbg"));
  assert.equal(target.runs[0].spent, target.runs[0].selected!.length);
  assert.match(beyond.runs[0].warnings!.join(), /target of 300/);
  for (const { selected } of forced.runs) {
    assert.ok(selected!.includes(0) && !selected!.includes(1));
    assert.equal(new Set(selected!.map((i) => i % 3)).size, selected!.length);
  }
});

Deno.test("commands, services and threads are started once, and give the same comparison", async () => {
  await using server = Deno.serve(
    { hostname: "127.0.0.1", port: 0, onListen() {} },
    async (request) => Response.json({ value: exact((await request.json()).set) }),
  );
  const starts = 'process.getBuiltinModule("node:fs").appendFileSync("starts", process.pid + "\\n");';
  using dir = folder({
    "f.mjs": FUNCTION,
    "child.mjs": `${program()}`.replace("const reply", `${starts}\nconst reply`),
    "command.json": problem({ type: "command", argv: ARGV }),
    "http.json": problem({ type: "http", url: `http://127.0.0.1:${server.addr.port}/` }),
    "threads.json": problem({ type: "module", path: "f.mjs", workers: 1 }),
  });
  await experiment(dir, "command.json http.json threads.json --seeds 2 --algorithms auto,dbg --max-queries 30");
  const [command, http, threads] = records(dir).map(outcomes);
  assert.deepEqual([command.length, http, threads], [4, command, command]);
  const pids = dir.read("starts").trim().split("\n");
  assert.equal(pids.length, 1);
  assert.throws(() => Deno.kill(+pids[0], "SIGCONT"));
});

Deno.test("medoids are compared by distance, and labels stay text", async () => {
  const labels = ["a", "<img src=x>", "c", "d", "e", "f"];
  const objective = { type: "medoids", features: [[0], [1], [2], [10], [11], [13]] };
  using dir = folder({ "<b>.json": { objective, labels, constraint: { type: "cardinality", k: 2 } } });
  const { out } = await experiment(dir, "<b>.json --seeds 2");
  assert.match(out, /mean distance[^]*auto +5\.00000 +1\.0000/);
  assert.deepEqual(records(dir)[0].best!.labels!.toSorted(), ["<img src=x>", "e"]);
  assert.match(dir.read("out/report.html"), /&#60;img src=x/);
  assert.doesNotMatch(dir.read("out/report.html"), /<img|<b>|NaN|Infinity/);
});

Deno.test("values below zero get no shares", async () => {
  using dir = blackBox({ "p.json": problem(MODULE) }, "return f - 100");
  const { out } = await experiment(dir, "p.json --seeds 1");
  assert.doesNotMatch(out, /share of/);
  assert.doesNotMatch(dir.read("out/report.html"), /NaN/);
});

Deno.test("a failing run does not lose the others, and a broken function writes nothing", async () => {
  using dir = blackBox({ "p.json": problem(MODULE) }, "if (query.length > 4) throw new Error('<too big>'); return f");
  await experiment(dir, "p.json --seeds 2 --algorithms lazy-greedy,random", 1);
  const [record] = records(dir);
  assert.deepEqual([record.runs.length, record.failures!.map((one) => one.seed)], [2, [1, 2]]);
  assert.match(dir.read("out/report.html"), /Runs that failed[^]*&#60;too big/);

  dir.write("g.mjs", logged("return NaN"));
  assert.match((await experiment(dir, "p.json", 1)).err, /No run was completed/);
  assert.deepEqual(records(dir), [record]);
});

Deno.test("Ctrl-C keeps the runs that are done", async () => {
  const hang = "if (query.length > 4) { fs.writeFileSync('hung', ''); return new Promise((r) => setTimeout(r, 1e6)) }";
  using dir = blackBox({ "p.json": problem(MODULE) }, `${hang} return f`);
  const { child, done } = dir.start("experiment", "p.json", "--algorithms", "random,lazy-greedy");
  await until(() => existsSync(join(dir.path, "hung")));
  Deno.kill(child.pid!, "SIGINT");
  assert.equal((await done).code, 0);
  const [record] = records(dir);
  assert.deepEqual([ran(record), record.interrupted, record.failures], [["random"], true, []]);
});

Deno.test("bad input is refused before any query", async () => {
  using dir = blackBox({
    "p.json": problem(MODULE),
    "results.json": problem(MODULE),
    "clash.json": { ...problem(MODULE), include: [1], exclude: [1] },
  });
  const cases = {
    "p.json --algorithms lazy": /--algorithms must be/,
    "p.json --algorithms bcg": /None of the algorithms applies/,
    "p.json clash.json": /both include and exclude/,
    "p.json missing.json": /missing\.json/,
    "p.json --journal g.mjs": /would overwrite/,
    "results.json --out .": /would overwrite/,
    "influenza": /influence/,
  };
  for (const [args, message] of Object.entries(cases)) assert.match((await experiment(dir, args, 2)).err, message);
  assert.equal(calls(dir), 0);
});

Deno.test("the built-in experiments take --algorithms and --max-queries, and then judge no claim", async () => {
  using dir = folder();
  await experiment(dir, "influence --seeds 1 --algorithms lazy-greedy,bcg,scg --max-queries 80");
  const { experiments: [record], claims } = JSON.parse(dir.read("out/results.json"));
  assert.deepEqual([ran(record), record.skipped[0].algorithm], [["lazy-greedy", "scg"], "bcg"]);
  assert.ok(record.runs[1].queries <= 80 && claims.every(({ holds }: { holds: unknown }) => holds === null));
});
