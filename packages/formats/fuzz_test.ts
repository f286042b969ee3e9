import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { Random } from "@submax/core";
import { npy, utf16, utf8, xlsx } from "./_samples_test.ts";
import { FormatError, readColumn, readGraph, readJson, readTable } from "./mod.ts";

const SEEDS = [
  ...[
    'Title\n,a,b\n0,1.5,"2"\n1,3,4\n',
    "sep=;\nid;x\n1;1,5\n0;2\n",
    '"a" "b"\n"1" 1 2\n"2" 3 4\n',
    "0,1\n1.0,2.0\n",
    "% sym\n3 2\n1 2 {'weight': 2}\n2 3 {}\n",
    "Source\tTarget\tWeight\na\tb\t1\n",
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 3\n",
    "%%MatrixMarket matrix array real general\n1 2\n1\n2\n",
    '<graphml><key id="w" attr.name="weight"/><node id="a"/><edge source="a" target="a"><data key="w">1</data></edge></graphml>',
    '{"nodes": [{"key": 1}], /* c */ "edges": [{"source": 1, "target": 1, "attributes": {}},]}',
  ].map(utf8),
  utf16("\ufeff1,2\n3,4\n"),
  gzipSync("1,2\n3,4\n"),
  npy([[1, 2], [3, 4]], ">i4", true),
  xlsx([["a", "b"], [1, new Date(0)], [2, 3]]),
];
const PIECES = [...'\n\n\r\t,,;"#% 019-.e{}[]<>\0é', "NA", "99999999999", "1e999", "\n\n"].map(utf8);

function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  const at = random.integer(bytes.length + 1),
    piece = PIECES[random.integer(PIECES.length)],
    head = bytes.subarray(0, at);
  const tails = [
    [...piece, ...bytes.subarray(at)],
    [...piece, ...bytes.subarray(at + piece.length)],
    [random.integer(256), ...bytes.subarray(at + 1)],
    bytes.subarray(at + 1 + random.integer(8)),
    bytes.subarray(random.integer(bytes.length)),
  ];
  return Uint8Array.from([...head, ...tails[random.integer(tails.length)]]);
}

Deno.test("damaged files give a sound result or a FormatError", async () => {
  const random = new Random(1), counts = { read: 0, refused: 0 };
  const readers = [
    async (bytes: Uint8Array) => {
      const { matrix } = await readTable(bytes, { square: random.integer(2) === 0 });
      assert.ok(matrix.rows > 0 && ("data" in matrix ? matrix.data : matrix.values).every(Number.isFinite));
      if ("data" in matrix) assert.equal(matrix.data.length, matrix.rows * matrix.columns);
    },
    async (bytes: Uint8Array) => {
      const { sources, targets, ids } = await readGraph(bytes);
      assert.ok([...sources, ...targets].every((node) => typeof ids[node] === "string"));
    },
    async (bytes: Uint8Array) =>
      assert.equal((await readColumn(bytes, { count: 2 })).numbers().filter(Number.isFinite).length, 2),
    readJson,
  ];
  for (let round = 0; round < Number(Deno.env.get("FUZZ_ROUNDS") ?? 2500); round++) {
    let bytes: Uint8Array = SEEDS[round % SEEDS.length];
    for (let edits = 1 + random.integer(4); edits--;) bytes = mutate(bytes, random);
    for (const reader of readers) {
      await reader(bytes).then(() => counts.read++, (error) => {
        assert.ok(error instanceof FormatError, `${JSON.stringify(new TextDecoder().decode(bytes))}: ${error.stack}`);
        counts.refused++;
      });
    }
  }
  assert.ok(counts.read > 300 && counts.refused > 300, JSON.stringify(counts));
});
