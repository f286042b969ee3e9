import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { fitTopics } from "./lda.ts";
import { columnKernel } from "./parkinsons.ts";
import { articleBodies } from "./reuters.ts";

Deno.test("LDA recovers planted topics, the same way for the same seed", () => {
  const random = new Random(1);
  const documents = Array.from(
    { length: 60 },
    (_, d) => Array.from({ length: 40 }, () => d % 3 * 10 + random.integer(10)),
  );
  const fit = () => fitTopics(documents, 30, { topics: 3, sweeps: 80, seed: 2 }).mixtures;
  const leading = fit().map((mixture) => mixture.findIndex((share) => share > 0.9));
  assert.deepEqual(leading.slice(0, 3).sort(), [0, 1, 2]);
  leading.forEach((topic, d) => assert.equal(topic, leading[d % 3]));
  assert.deepEqual(fit(), fit());
});

Deno.test("the column kernel ignores shift and scale", async () => {
  const [[self, scaled, opposite]] = await columnKernel(new TextEncoder().encode("a,b,c\n1,30,3\n2,50,2\n3,70,1\n"));
  assert.equal(self, 1);
  assert.ok(Math.abs(scaled - 1) < 1e-12 && Math.abs(opposite - Math.exp(-4 / 0.5625)) < 1e-12);
  await assert.rejects(columnKernel(new TextEncoder().encode("a,b\n1,x\n2,3\n")), /line 2: .*"b".* "x"/);
});

Deno.test("only articles with a body are read", () => {
  const sgml = "<REUTERS><TITLE>A</TITLE></REUTERS><REUTERS><TEXT><BODY>Oil &lt;up></BODY></TEXT></REUTERS>";
  assert.deepEqual(articleBodies(sgml), ["Oil <up>"]);
});
