import { sum } from "@submax/core/internal";
import assert from "node:assert/strict";
import { facilityLocation, medoids, tfIdf } from "./mod.ts";
import { distancesOf } from "./similarity/_distances_of.ts";
import { filledIn } from "./similarity/_sparse_features.ts";

function segmented(text: string): string[] {
  const segments = [...new Intl.Segmenter("en", { granularity: "word" }).segment(text)];
  return segments.filter(({ isWordLike }) => isWordLike).map(({ segment }) => segment);
}

Deno.test("tfIdf follows its definition", () => {
  const texts = ["Oil, oil and OIL rose.", "Oil fell; wheat didn't.", "", "Wheat rose 3.5 points"];
  const matrix = tfIdf(texts);
  const lists = texts.map((text) => segmented(text.toLowerCase()));
  assert.deepEqual(matrix.words, [...new Set(lists.flat())]);
  assert.deepEqual(matrix.empty, [2]);
  const plain = lists.flatMap((list) => {
    const row = matrix.words.map((word) => {
      const count = list.filter((one) => one === word).length;
      const holders = lists.filter((other) => other.includes(word)).length;
      return count && (1 + Math.log(count)) * (1 + Math.log(5 / (1 + holders)));
    });
    return [...row.map((weight) => weight && weight / Math.hypot(...row)), 0];
  });
  assert.ok(sum(filledIn(matrix).data.map((value, k) => Math.abs(value - plain[k]))) < 1e-12);
  assert.deepEqual(matrix.rowsFor([texts[0]]).values, matrix.values.slice(0, matrix.starts[1]));
  // New words make a text less like the others.
  const [oil, unheard] = [1 + Math.log(5 / 3), 1 + Math.log(5)];
  const { indices, values } = matrix.rowsFor(["unheard oil unseen"]);
  assert.deepEqual([...indices], [0, matrix.words.length]);
  assert.ok(Math.abs(values[0] - oil / Math.hypot(oil, unheard, unheard)) < 1e-12);
});

Deno.test("scripts without spaces are split into words, however long the run", () => {
  for (const phrase of ["我们今天去北京大学学习中文", "今日は東京で会議があります", "วันนี้ฉันไปทำงานที่โรงเรียน"]) {
    const text = phrase.repeat(100);
    assert.ok(tfIdf([phrase]).words.length > 3);
    assert.deepEqual(tfIdf([text]).words, [...new Set(segmented(text))]);
  }
  assert.deepEqual(tfIdf(["Cafe\u0301 CAFÉ ｃａｆé ﬁn"]).words, ["café", "fin"]);
});

Deno.test("copies are at distance 0, and an empty text needs no site and serves none", () => {
  const features = tfIdf(["a b c d e f g", "a b c d e f g", " ... ", "x y"]);
  const { at, unplaced } = distancesOf({ features });
  assert.deepEqual([at(0, 1), at(0, 2), at(2, 0), at(0, 3), unplaced], [0, 0, 1, 1, [2]]);
  const existing = features.rowsFor(["y x", "unheard"]);
  assert.equal(medoids({ features, existing }).distance!([0]), 0);
  assert.ok(facilityLocation({ features, existing }).value([3]) < 1e-12);
});

Deno.test("a distance does not depend on the order in which pairs are asked for", () => {
  const features = tfIdf(Array.from({ length: 60 }, (_, i) => `w${i % 7} w${i % 5} w${i % 11} x${i % 3}`));
  const [byRow, byColumn] = [distancesOf({ features }), distancesOf({ features })];
  const table = Array.from({ length: 60 }, (_, i) => Array.from({ length: 60 }, (_, j) => byRow.at(i, j)));
  for (let j = 0; j < 60; j++) for (let i = 0; i < 60; i++) assert.equal(byColumn.at(i, j), table[i][j]);
});
