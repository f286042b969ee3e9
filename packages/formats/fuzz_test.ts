import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import { Random } from "@submax/core";
import { npy, npz, sample, utf16, utf8, xlsx } from "./_samples_test.ts";
import { FormatError, readColumn, readGraph, readJson, readMatrix, readTable } from "./mod.ts";

const SEEDS = [
  ...[
    'Title\n,a,b\n0,1.5,"2"\n1,3,4\n',
    "sep=;\nid;x\n1;1,5\n0;2\n",
    '"a" "b"\n"1" 1 2\n"2" 3 4\n',
    "0,1\n1.0,2.0\n",
    'name,price,share,mass\nA,"$1,200",15%,12 kg\nB,($950),4.5%,3 kg\nTotal,$250,,15 kg\n',
    "n;a;b\n;€;kg\nA;1 250,5;1.200\nB;980;950\nMean;1 115,25;1.075\nMax;1 250,5;1.200\n",
    ",x,,y,\n,lo,hi,lo,hi\nname,,,,\nA,1,2,3,4\nB,5,6,7,8\n",
    "userID,zip,t,n,none,v\n" + [..."12345678"].map((i) => `7${i},0213${i},00${i},${i},,${i}.5\n`).join(""),
    "% sym\n3 2\n1 2 {'weight': 2}\n2 3 {}\n",
    "Source\tTarget\tWeight\na\tb\t1\n",
    "%%MatrixMarket matrix coordinate real symmetric\n2 2 2\n1 1 1\n2 1 3\n",
    "%%MatrixMarket matrix array real general\n1 2\n1\n2\n",
    '<graphml><key id="w" attr.name="weight"/><node id="a"/><edge source="a" target="a"><data key="w">1</data></edge></graphml>',
    '{"nodes": [{"key": 1}], /* c */ "edges": [{"source": 1, "target": 1, "attributes": {}},]}',
    'id,n,v\na,1,"[1.5, 2]"\nb,2,"[3.\n 4.]"\nc,3,{5,6}\n',
    '{"id": "a", "m": {"n": 1}, "v": [1.5, 2]}\n{"id": "\\u00e9", "v": [3, 4]}\n',
    '[{"id": 1, "v": [1.5, 2]},\n{"id": 2, "v": [3, 4]}]',
    '{"id": ["a", "b"], "v": [[1.5, 2], [3, 4]]}',
    '{"id": {"0": "a", "1": "b"}, "x": {"0": 1, "1": 2}}',
    "[[1, 2], [3, 4]]",
    "site,tract\nb,10\na,9\na,10\n",
    ",b,a\na,1,0\nb,0,1\n",
    "id,w\nb,1\na,2\n",
    "from,to,km\na,b,1\na,c,0.5\nb,c,1\n",
    "1 qid:1 1:0.5 3:2 # a\n-1 qid:1 2:1 # b\n",
    "c a\np edge 3 2\nn 1 5\ne 1 2\ne 2 3 0.5\n",
    "p sp 2 2\na 1 2 7\na 2 1 7\n",
    '# a\ngraph [ directed 1\nnode [ id 0 label "&#233;" g [ x 1 ] ] node [ id 1 label "b" ]\nedge [ source 0 target 1 weight 2 ] ]',
    "a\tpp\tb\tc\nb\tpd\tc\nd\n",
    "0,1,1,2,3\n1,0,2,1,0\n",
    "4 4\n2 4\n1 3\n2 4\n1 3\n",
    '{"edge_index": [[0, 1, 1], [1, 0, 2]], "edge_weight": [1, 2, 3], "num_nodes": 4}',
    '<gexf><graph><node id="a"/><node id="b"/><edge source="a" target="b" type="x" weight="2"/><edge source="b" target="a"/></graph></gexf>',
    "%%MatrixMarket matrix coordinate unsigned-integer general\n2 2 3\n1 2 1\n1 2 2\n2 1 3\n",
  ].map(utf8),
  npy([[0, 1, 1, 2, 3], [1, 0, 2, 1, 0]], "<i8"),
  npz({ edge_index: npy([[0, 1, 1], [1, 0, 2]], "<i4"), edge_weight: npy([[1, 2, 3]], "<f4", false, "3,") }),
  ...["snappy", "gzip", "zstd", "nested", "plain"].map((name) => sample(`${name}.parquet`)),
  ...["stream.arrow", "zstd.feather", "spark.feather", "ids.parquet"].map((name) => sample(`columnar/${name}`)),
  ...["named", "one", "csr", "coo"].map((name) => sample(`${name}.npz`)),
  utf16("\ufeff1,2\n3,4\n"),
  gzipSync("1,2\n3,4\n"),
  npy([[1, 2], [3, 4]], ">i4", true),
  xlsx([["a", "b"], [1, new Date(0)], [2, 3]]),
];
const PIECES = [..."\n\n\r\t,,;\"#% 019-.e{}[]<>\0é$€()'", "NA", " kg", "Total", "99999999999", "1e999", "\n\n"].map(
  utf8,
);

function mutate(bytes: Uint8Array, random: Random): Uint8Array {
  const at = random.integer(bytes.length + 1),
    piece = PIECES[random.integer(PIECES.length)],
    head = bytes.subarray(0, at);
  // Most of a binary format is found by offsets, which only an edit in place leaves intact.
  if (bytes.includes(0) && random.integer(4)) return bytes.map((byte, k) => k === at ? random.integer(256) : byte);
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
      const { matrix, labels, cells } = await readTable(bytes, {
        square: random.integer(2) === 0,
        totals: [true, false][random.integer(8)],
      });
      assert.equal(labels?.length ?? matrix.rows, matrix.rows);
      assert.ok(cells([matrix.rows - 1])[0].every((cell) => typeof cell === "string"));
      assert.ok(matrix.rows > 0 && ("data" in matrix ? matrix.data : matrix.values).every(Number.isFinite));
      if ("data" in matrix) assert.equal(matrix.data.length, matrix.rows * matrix.columns);
    },
    async (bytes: Uint8Array) => {
      const { sources, targets, ids } = await readGraph(bytes, { parallel: random.integer(2) ? "merge" : "keep" });
      assert.ok([...sources, ...targets].every((node) => typeof ids[node] === "string"));
    },
    async (bytes: Uint8Array) =>
      assert.equal((await readColumn(bytes, { count: 2 })).numbers().filter(Number.isFinite).length, 2),
    async (bytes: Uint8Array) => {
      const ids = { ids: ["a", "b"], unmatched: "warn", extra: random.integer(2) ? "warn" : undefined } as const;
      assert.equal((await readColumn(bytes, ids)).numbers().filter(Number.isFinite).length, 2);
    },
    async (bytes: Uint8Array) => {
      const holds = (["covers", "probabilities", "similarities", "distances"] as const)[random.integer(4)];
      const { matrix, labels, columnLabels } = await readMatrix(bytes, {
        holds,
        square: holds === "similarities",
        pairs: [true][random.integer(2)],
        symmetric: [true, false][random.integer(8)],
        repeated: (["sum", "min"] as const)[random.integer(8)],
        missing: holds === "distances" && random.integer(2) ? 9 : undefined,
      });
      assert.equal(labels?.length ?? matrix.rows, matrix.rows);
      assert.equal(columnLabels?.length ?? matrix.columns, matrix.columns);
      assert.ok(("data" in matrix ? matrix.data : matrix.values).every(Number.isFinite));
      if ("starts" in matrix) assert.ok(matrix.indices.every((j) => j >= 0 && j < matrix.columns));
    },
    readJson,
  ];
  for (let round = 0; round < Number(Deno.env.get("FUZZ_ROUNDS") ?? 4500); round++) {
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
