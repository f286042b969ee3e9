import assert from "node:assert/strict";
import { readdirSync } from "node:fs";
import { join } from "node:path";
import type { ExperimentRecord } from "../../apps/experiment/experiment.ts";
import { ARGV, FUNCTION, problem, program } from "../black_box.ts";
import { clone, samples } from "../clone.ts";
import { npy, xlsx } from "../../packages/formats/_samples_test.ts";
import { times } from "../support.ts";

Deno.test("each way of installing in docs/install.md works", async (t) => {
  using dir = clone();
  // python_test.ts installs the wheel.
  for (const script of samples("docs/install.md", "sh")) if (!script.includes("pip install")) dir.sh(script);
  const rows = times(6000, (i) => times(64, (j) => (i * i + 7 * i * j + j) % 101));
  const files = {
    "rows.npy": npy(rows),
    "rows.xlsx": xlsx([[4, 0], [0, 9]]),
    "f.mjs": FUNCTION,
    "child.mjs": program(),
    "threads.json": problem({ type: "module", path: "f.mjs", workers: 2 }),
    "command.json": problem({ type: "command", argv: ARGV, concurrency: 2 }),
  };
  for (const [name, content] of Object.entries(files)) dir.write(name, content);
  const jobs = [
    "solve submax/examples/budget.json --report report.html",
    "solve threads.json",
    "solve command.json --journal journal",
    "select rows.npy --k 5 --algorithm lazy-greedy",
    "select rows.xlsx --k 1 --objective feature-based",
  ];
  const answers = (submax: string) =>
    jobs.map((job) => {
      const { value, warnings } = JSON.parse(dir.sh(`rm -f journal; ${submax} ${job} --json`, dir.path));
      return [value.toPrecision(6), warnings];
    });
  const expected = answers("deno run -A -c submax/deno.json submax/apps/cli/main.ts");

  for (
    const submax of ["from-tarball/node_modules/.bin/submax", "from-git/node_modules/.bin/submax", "deno/bin/submax"]
  ) {
    await t.step(submax, () => {
      assert.deepEqual(answers(submax), expected);
      dir.sh(`rm -rf out; ${submax} experiment influence --seeds 1 --iterations 20; ${submax} worker --help`, dir.path);
      assert.equal(JSON.parse(dir.read("out/results.json")).experiments[0].reference, 34);
      dir.sh(`${submax} experiment threads.json command.json --seeds 1 --algorithms auto,dbg`, dir.path);
      const compared: ExperimentRecord[] = JSON.parse(dir.read("out/results.json")).experiments;
      assert.deepEqual(
        compared.map(({ runs }) => [runs.length, runs[0].value.toPrecision(6)]),
        [[2, expected[1][0]], [2, expected[2][0]]],
      );
      const own = "submax/examples/own_algorithm.mjs";
      dir.sh(`${submax} experiment submax/examples/sensors.json --seeds 1 --algorithms random-search,${own}`, dir.path);
      const [{ runs }]: ExperimentRecord[] = JSON.parse(dir.read("out/results.json")).experiments;
      assert.deepEqual(runs.map((run) => [run.algorithm, run.value > 0]), [["random-search", true], [
        "random swaps",
        true,
      ]]);
    });
  }

  await t.step("a user's own algorithm runs on the library tarballs", () => {
    const script = `
      import { maximize } from "@submax/optimizers";
      import { objectionTo } from "@submax/optimizers/extend";
      import { uniformMatroid } from "@submax/constraints";
      import { setFunction } from "@submax/oracles";
      import algorithm from "./own_algorithm.mjs";
      const objective = setFunction(9, (set) => set.reduce((sum, i) => sum + i, 0));
      const options = { objective, constraint: uniformMatroid({ k: 2 }), algorithm, maxQueries: 200 };
      console.log(objectionTo(options), (await maximize(options)).value);`;
    dir.write("in-node/own.mjs", script);
    const printed = dir.sh("cp ../submax/examples/own_algorithm.mjs . && node own.mjs", join(dir.path, "in-node"));
    assert.equal(printed.trim(), "undefined 15");
  });

  await t.step("each library tarball needs only what it declares, and its README's example runs in Node", () => {
    const tarball = (name: string) => `../submax/dist/${name.replace("@", "").replace("/", "-")}-*.tgz`;
    for (const name of readdirSync(join(dir.root, "packages"))) {
      dir.sh(`mkdir ${name}`, dir.path);
      const sh = (script: string) => dir.sh(script, join(dir.path, name)),
        [example] = samples(`packages/${name}/README.md`, "ts");
      const install = (names: string[]) => `npm install --silent --prefer-offline ${names.map(tarball).join(" ")}`;
      const own = new Set([`@submax/${name}`]);
      for (const one of own) {
        const { dependencies } = JSON.parse(sh(`tar xzOf ${tarball(one)} package/package.json`));
        for (const other of Object.keys(dependencies)) if (other.startsWith("@submax/")) own.add(other);
      }
      const entry = name === "linear" ? "linear/internal" : name;
      sh(`echo {} > package.json; ${install([...own])}; node -e 'import("@submax/${entry}")'`);
      dir.write(`${name}/example.mjs`, example);
      sh(`${install(example.match(/@submax\/\w+/g)!)}; node example.mjs`);
    }
  });
});
