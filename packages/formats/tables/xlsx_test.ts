import assert from "node:assert/strict";
import { strFromU8, strToU8, unzipSync, zipSync } from "fflate";
import { rowsOf, sample, xlsx } from "../_samples_test.ts";
import { readColumn, readTable } from "../mod.ts";

/** A workbook with some text of its parts replaced. */
function edited(bytes: Uint8Array, ...edits: [string | RegExp, string][]): Uint8Array {
  const parts = Object.entries(unzipSync(bytes)).map(([name, part]) => [
    name,
    strToU8(edits.reduce((text, [from, to]) => text.replace(from, to), strFromU8(part))),
  ]);
  return zipSync(Object.fromEntries(parts));
}

Deno.test("dates count from 1904 where the workbook says so, and durations are days", async () => {
  const table = await readTable(sample("dates1904.xlsx"), { label: "day" });
  assert.deepEqual([table.names, rowsOf(table)], [["time", "size"], [[1.5, 2], [0.25, 3]]]);
  assert.deepEqual(table.labels, ["2024-02-29", "1999-12-31"]);
  assert.match(table.summary, /durations are numbers of days/);
});

Deno.test("a format tells dates from numbers", async () => {
  const book = xlsx([["day", "x"], [new Date("2024-01-05"), 1], [new Date("2024-01-06"), 2]]);
  const first = async (id: number, code?: string) => {
    const formats = code ? `<numFmts><numFmt numFmtId="${id}" formatCode='${code}'/></numFmts>` : "";
    const bytes = edited(book, ['numFmtId="14"', `numFmtId="${id}"`], ["<cellXfs>", `${formats}<cellXfs>`]);
    return (await readTable(bytes)).cells([0])[0][0];
  };
  for (const id of [14, 27, 31, 36, 50, 55, 58, 71]) assert.equal(await first(id), "2024-01-05");
  for (const id of [2, 26, 37, 44, 46, 49, 59]) assert.equal(await first(id), "45296");
  for (const code of ['[$-411]ggge"年"', "yyyy/m/d", "[Red]h:mm"]) assert.equal(await first(164, code), "2024-01-05");
  for (const code of ["[mm]:ss", "[hh]:mm", "General", "G/標準", "0.0E+00", '0 "days"', "0.0 m", "[Red]0"]) {
    assert.equal(await first(164, code), "45296", code);
  }
  assert.equal(await first(56, "0.00"), "45296");
});

Deno.test("a formula that was never calculated is an error, where its column is used", async () => {
  const blank = sample("formulas.xlsx");
  const empty = /<v ?\/>|<v><\/v>/g;
  const zeros = edited(blank, [empty, "<v>0</v>"]);
  for (const bytes of [blank, zeros]) {
    for (const options of [{}, { mixed: true }, { columns: ["double"] }, { columns: ["size"], keep: [3] }]) {
      await assert.rejects(readTable(bytes, options), /line 2: cell "C2" holds a formula that was never calculated/);
    }
    await assert.rejects(readColumn(bytes, { column: "double" }), /cell "C2"/);
    assert.deepEqual((await readColumn(bytes, { column: "size" })).numbers(), [2, 3]);
    assert.deepEqual(rowsOf(await readTable(bytes, { ignore: ["double"] })), [[2], [3]]);
  }
  assert.deepEqual(rowsOf(await readTable(edited(zeros, [' fullCalcOnLoad="1"', ""]))), [[2, 0], [3, 0]]);
  assert.deepEqual(rowsOf(await readTable(edited(zeros, ["<v>0</v>", "<v>4</v>"]))), [[2, 4], [3, 0]]);
});
