import { Random } from "@submax/core";
import { range } from "@submax/core/internal";
import assert from "node:assert/strict";
import { folder, start, until } from "../cli.ts";
import { redisServer } from "./redis.ts";

const random = new Random(7);
const SHARDS = Object.fromEntries(
  range(4).map((s) => {
    const lines = range(900).map((i) =>
      `r${s}-${i},${random.integer(9) + random.normal()},${100 * s * random.normal()}\n`
    );
    return [`part-${s}.csv`, `name,x,y\n${lines.join("")}`];
  }),
);
const SELECT = ["select", "part-*.csv", "--k", "12", "--metric", "mixed", "--json"];

Deno.test("two workers give the answer of one machine, though one is killed in the middle of a shard", async () => {
  await using redis = await redisServer();
  using here = folder(SHARDS);
  using elsewhere = folder(SHARDS);
  const workers = [here, elsewhere].map(({ path }) =>
    start(path, ["worker", "--data", ".", "--redis", redis.url, "--lease", "2"])
  );
  const started = [...workers];
  try {
    await until(() => workers.every(({ seen }) => seen.err.includes("Serving")));
    const run = here.start(...SELECT, "--redis", redis.url);
    started.push(run);
    const isChoosing = ({ seen }: typeof run) => seen.err.includes("Choosing within");
    await until(() => workers.some(isChoosing));
    const victim = workers.find(isChoosing)!;
    victim.child.kill("SIGKILL");
    const [, lost] = /Choosing within (\S+)/.exec((await victim.done).err)!;

    const spread = await run.done;
    assert.equal(spread.code, 0, spread.err);
    assert.ok(workers.find((worker) => worker !== victim)!.seen.err.includes(`Choosing within ${lost}`));
    const alone = (await here.run(...SELECT, "--shards", "1")).json();
    assert.equal(alone.selected.length, 12);
    assert.deepEqual({ ...spread.json(), seconds: 0 }, { ...alone, seconds: 0 });
  } finally {
    await Promise.all(started.map(({ child, done }) => (child.kill("SIGKILL"), done)));
  }
});

Deno.test("with no worker, a run that is out of time does its jobs itself", async () => {
  await using redis = await redisServer();
  using dir = folder(SHARDS);
  const { selected } = (await dir.run(...SELECT, "--redis", redis.url, "--max-seconds", "1")).json();
  assert.equal(new Set(selected).size, 12);
});
