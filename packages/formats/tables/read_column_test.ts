import assert from "node:assert/strict";
import { utf8 } from "../_samples_test.ts";
import { readColumn } from "./read_column.ts";

Deno.test("a value for each element is matched by id, or taken in order", async () => {
  const column = async (text: string, ids?: string[]) => (await readColumn(utf8(text), { ids, count: 3 })).numbers();
  for (
    const text of [
      "5\n6.5\n7",
      "cost\n5\n6.5\n7",
      "5,6.5,7",
      "2 7\n0 5\n1 6.5",
      "ID;Cost\n1;6,5\n0;5\n2;7",
      ",0\n0,5\n1,6.5\n2,7",
      "0,1\n1.0,6.5\n0.0,5\n2.0,7",
      '"","x"\n"1",5\n"2",6.5\n"3",7',
      "Costs\n\nnode,cost\n0,5\n1,6.5\n2,7",
    ]
  ) {
    assert.deepEqual([text, await column(text)], [text, [5, 6.5, 7]]);
  }
  const ids = ["a", "b b", "c"];
  for (const text of ["c,7\na,5\nb b,6.5", "cost,id\n7,c\n5,a\n6.5,b b", ",town,cost\n0,c,7\n1,a,5\n2,b b,6.5"]) {
    assert.deepEqual(await column(text, ids), [5, 6.5, 7]);
  }
  assert.deepEqual((await readColumn(utf8("who,team\nc,x\na,y\nb b,x"), { ids })).text(), ["y", "x", "x"]);
  await assert.rejects(
    column("a,1\na,2\nd,3\nc,4", ids),
    /missing ids: "b b"; repeated ids, from line 2: "a"; unknown ids, from line 3: "d"/,
  );
  await assert.rejects(column("1\n2"), /expected 3 values, found 2/);
  await assert.rejects(column("0,1\n1,\n2,3"), /line 2: the value is empty/);
});
