import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { DirectedGraph } from "graphology";
import { npy, utf16, utf8, xlsx } from "../_samples_test.ts";
import { type GraphFile, type GraphOptions, readGraph } from "../mod.ts";

const read = (file: string | Uint8Array, options?: GraphOptions) =>
  readGraph(typeof file === "string" ? utf8(file) : file, options);
const edgesOf = ({ ids, sources, targets }: GraphFile) =>
  Array.from(sources, (from, e) => [ids[from], ids[targets[e]]]);
const EDGES = [["2", "10"], ["10", "3"], ["3", "7"]],
  lines = (line: (a: string, b: string, e: number) => string) => EDGES.map(([a, b], e) => line(a, b, e)).join("\n");
const NODES = ["2", "3", "7", "10"], XML_NODES = NODES.map((id) => `<node id="${id}"/>`).join("");

const GRAPHML =
  `<?xml version="1.0"?><graphml><key id="d0" for="edge" attr.name="weight"/><graph edgedefault="undirected">${XML_NODES}${
    lines((a, b, e) => `<edge source="${a}" target="${b}"><data key="d0">0.${e}</data></edge>`)
  }</graph></graphml>`;

Deno.test("every ordinary way of saving a graph gives the same edges", async () => {
  const graphology = new DirectedGraph();
  EDGES.forEach(([a, b], e) => graphology.mergeEdge(a, b, { weight: e / 10 }));
  const unweighted = [
    `# Nodes: 4\n# FromNodeId\tToNodeId\n${lines((a, b) => `${a}\t${b}`)}`,
    `% sym unweighted\n% 3 4 4\n${lines((a, b) => `${a} ${b} 1 1262304000`)}`,
    `My graph\n\nwho whom\n${lines((a, b) => `${a} \t${b} `)}`,
    `,source,target\n${lines((a, b, e) => `${e},${a},${b}`)}`,
    `,0,1\n${lines((a, b, e) => `${e},${a}.0,${b}.0`)}`,
    `"from" "to"\n${lines((a, b, e) => `"${e + 1}" ${a} ${b}`)}`,
    lines((a, b) => `${a} ${b} {}`),
    lines((a, b) => `${a},${b},2020-01-01 10:00`),
    `4 3\n${lines((a, b) => `${a} ${b}`)}`,
    `4 3\n${lines((a, b) => `${a} ${b} 0.5`)}`,
    gzipSync(utf16(`\ufeff${lines((a, b) => `${a}\t${b}\r`)}`)),
    xlsx([["Source", "Target"], ...EDGES]),
    npy(EDGES.map((edge) => edge.map(Number)), "<i8"),
  ];
  const weighted = [
    `Id;Target;Source;Type;Weight\n${lines((a, b, e) => `${e};${b};${a};Undirected;0,${e}`)}`,
    lines((a, b, e) => `${a} ${b} {'color': 'dark, red', 'weight': 0.${e}}`),
    GRAPHML,
    `<gexf><graph><nodes>${XML_NODES}</nodes><edges>${
      lines((a, b, e) => `<edge source="${a}" target="${b}" weight="0.${e}"/>`)
    }</edges></graph></gexf>`,
    JSON.stringify(graphology),
  ];
  for (const file of [...unweighted, ...weighted]) {
    const graph = await read(file),
      weights = weighted.includes(file as string) ? Float64Array.of(0, 0.1, 0.2) : undefined;
    assert.deepEqual([file, graph.ids, edgesOf(graph), graph.weights], [file, NODES, EDGES, weights]);
  }
});

Deno.test("ids stay exact, and isolated nodes, repeats, loops and directions are kept", async () => {
  const long = ["9007199254740992", "9007199254740993"];
  assert.deepEqual((await read(`${long[1]} ${long[0]}\n7 007\n900000000000 7`)).ids, [
    "007",
    "7",
    "900000000000",
    ...long,
  ]);
  assert.deepEqual(edgesOf(await read("from,to\nNew York,NA\nNA,NA\nNew York,NA")), [["New York", "NA"], ["NA", "NA"], [
    "New York",
    "NA",
  ]]);
  assert.deepEqual(edgesOf(await read("v1 v2\nv2 v3")), [["v1", "v2"], ["v2", "v3"]]);
  assert.deepEqual((await read("1 2\n5\n2 3")).ids, ["1", "2", "3", "5"]);
  assert.deepEqual((await read("5 2\n0 1\n1 3")).ids, ["0", "1", "2", "3", "4"]);
  assert.deepEqual((await read("% bip unweighted\n1 1\n2 1")).ids, ["left 1", "left 2", "right 1"]);
  assert.deepEqual((await read("%%MatrixMarket matrix coordinate pattern symmetric\n3 3 1\n2 1")).ids, ["1", "2", "3"]);
  assert.deepEqual((await read("1 2 0.5\n2 3 0.25", { weight: true })).weights, Float64Array.of(0.5, 0.25));
  assert.equal((await read(GRAPHML, { directed: true })).sources.length, 6);
});

Deno.test("a faulty or ambiguous graph names its line", async () => {
  const cases: [string, RegExp][] = [
    ["1,2\n3,\n4,5", /line 2.*empty cell/],
    ["1 2\n3 NA\n4 5", /line 2.*"NA"/],
    ["1 2\n3 4 5 6\n4 5", /line 2.*one edge a line/],
    ["a b\nNew York c\nb c", /line 2/],
    ["6 3\n1 2\n2 3\n3 6", /line 1.*set counts/],
    [`who,whom\n${"a,b\n".repeat(9)}`, /line 1.*set header/],
    ["a b\n#c d\nb e", /line 2.*set comment/],
    ["0,1,1\n1,0,0\n1,0,0", /adjacency matrix/],
    ["999999999999 1\n1 2", /line 1.*over the limit/],
    [GRAPHML.replace('target="7"', 'target="8"'), /line 3.*undeclared node "8"/],
    [GRAPHML.slice(0, -20), /XML is damaged/],
    ['<!DOCTYPE g [<!ENTITY a "aaaa">]><graphml><node id="&a;"/></graphml>', /undefined entity/],
    [`<graphml>${"<a>".repeat(1e5)}`, /nested past the limit/],
  ];
  for (const [file, message] of cases) await assert.rejects(read(file), message, file.slice(0, 80));
});

Deno.test("edge lists come back as they were written", async () => {
  const id = fc.oneof(fc.nat(30).map(String), fc.bigInt(0n, 2n ** 70n).map(String), fc.stringMatching(/^k[a-z]{2,5}$/));
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(id, id), { minLength: 1 }),
      fc.constantFrom(",", ";", "\t", " "),
      async (edges, delimiter) => {
        const graph = await read([["source", "target"], ...edges].map((edge) => edge.join(delimiter)).join("\n"));
        assert.deepEqual([edgesOf(graph), graph.nodeCount], [edges, new Set(edges.flat()).size]);
      },
    ),
    { seed: 1 },
  );
});
