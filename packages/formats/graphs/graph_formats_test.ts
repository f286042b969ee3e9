import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { times } from "../../../tests/support.ts";
import { npy, npz, utf8 } from "../_samples_test.ts";
import { type GraphOptions, readGraph } from "../mod.ts";

type File = string | Uint8Array;

const read = (file: File, options?: GraphOptions) => readGraph(typeof file === "string" ? utf8(file) : file, options);
const refused = (file: File, message: RegExp, options?: GraphOptions) =>
  assert.rejects(read(file, options), message, `${file}`);

/** Checks the edges, written as "from-to:weight", and that there is a warning only where one is expected. */
async function holds(file: File, expected: string, options?: GraphOptions, warning: RegExp = /^$/) {
  const { ids, sources, targets, weights, warnings } = await read(file, options);
  const edges = Array.from(sources, (from, e) => `${ids[from]}-${ids[targets[e]]}${weights ? `:${weights[e]}` : ""}`);
  assert.deepEqual([file, edges.join(" ")], [file, expected]);
  assert.match(warnings!.join("\n"), warning, `${file}: ${warnings}`);
}

Deno.test("DIMACS", async () => {
  const file = `${"c a long preamble\n".repeat(200)}c\np edge 4 2\nn 1 9\ne 1 2\nc between\ne 2 3\n`;
  await holds(file, "1-2 2-3");
  await holds(file.replaceAll("\n", "\r\n"), "1-2 2-1 2-3 3-2", { directed: true });
  assert.equal((await read(file)).nodeCount, 4);
  await holds("p sp 3 2\na 1 2 7\na 3 2 0.5", "1-2:7 3-2:0.5", { directed: true });
  await holds("p tw 3 2\n1 2\n2 3", "1-2 2-3");
  await holds("p edge 2 1\ne 1 2\ne 2 1", "1-2 2-1");
  await holds("p q 3 1262304000\nq r 4 1262304001", "p-q q-r", { weight: false });
  await holds("c d\nc e", "c-d c-e");
  await refused("p edge 3 5\ne 1 2", /line 1.*declares 5 edges, but holds 1/);
  await holds("p edge 3 5\ne 1 2", "1-2", { counts: false });
  await refused("p edge 3 1\ne 0 2", /line 2.*counted from 1/);
  await refused("p edge 3 1\ne 1 2 n/a", /line 2.*"n\/a"/);
  await refused("p edge 3 1\ne 1", /line 2.*DIMACS edge/);
  await refused("e 1 2\ne 2 3", /DIMACS without its line p/);
});

Deno.test("GML", async () => {
  const file = `# a comment [\nCreator "a\n[tool]"\ngraph\n[\ndirected 1
    edge [ source 7 target 3 graphics [ weight 9 source 3 ] weight 1.E-01 ]
    node [ graphics [ id 1 label "no" ] id 7 label "&#233; &quot;#1&quot;" ] # a remark
    node [ id 3 label "b" ]\n]`;
  await holds(file, 'é "#1"-b:0.1', { directed: true });
  await holds(file, 'é "#1"-b:0.1', {}, /set directed/);
  const graph = (edge: string, label = "") => `graph[node[id 1 ${label}]node[id 2 ${label}]edge[source 1 ${edge}]]`;
  await holds(graph("target 2"), "1-2 2-1", { directed: true });
  await holds(graph("target 2", 'label "x"'), "1-2", {}, /named by id/);
  await holds(graph("target 2 value 4"), "1-2", {}, /set weight to "value"/);
  await holds(graph("target 2 value 4"), "1-2:4", { weight: "value" });
  await refused(graph("target 3"), /undeclared node "3"/);
  await refused(graph(""), /has no target/);
  await refused(file.replace("1.E-01", '"n/a"'), /line 7.*"n\/a"/);
  await refused(file.slice(0, -1), /line 5.*never closes/);
  await refused(`graph ${"[ a ".repeat(99)}`, /nested past the limit/);
});

Deno.test("SIF, and edge lists with a third column of words", async () => {
  await holds("a pp b c\nd\nb pd c", "a-b a-c b-c");
  await holds("gene A\tinteracts with\tgene B\ngene C\tinteracts with\tgene B", "gene A-gene B gene C-gene B");
  await holds("subject,predicate,object\na,likes,b", "a-b");
  await holds("a x b\nc y d", "a-b c-d", { name: "g.sif" });
  await holds("1 knows 2\n2 knows 3", "1-2 2-3", {}, /as in SIF/);
  await holds("a pp b\nc pp d", "a-pp c-pp", { source: 1, target: 2 });
  await holds("a b friend\nb c kin", "a-b b-c");
  await holds("a hub kin\nb hub kin\nc hub boss\nd hub kin", "a-hub b-hub c-hub d-hub", {}, /read as a node/);
  await holds("ann hub 2020-01-01\nbob hub 2020-01-02", "ann-hub bob-hub");
  await holds("1 book 2\n2 film 1\n1 film 5", "1-book 2-film 1-film", { weight: false }, /most ids are numbers/);
  await refused(`${"a pp b\n".repeat(300)}a pp`, /line 301.*SIF/);
});

Deno.test("SIF with further columns", async () => {
  await holds("a pp b 0.9\nb pd c 0.5", "a-b b-c", { weight: false });
  await holds("a\tx\tb\t7\nc\ty\td\t2", "a-b:7 c-d:2", { name: "g.sif", weight: true });
  await holds("11 pp 12 0.9\n12 pp 13 0.5", "11-12:0.9 12-13:0.5", { weight: 4 });
  await holds("a pp b 0.9\nb pp c 1", "a-b b-c", {}, /column 4 is left out/);
  await holds("PARTICIPANT_A\tINTERACTION_TYPE\tPARTICIPANT_B\tPATHWAY\na\tbinds\tb\tWnt\nb\tbinds\tc\t", "a-b b-c");
  await refused("a pp b BioGRID\nb pp c IntAct\nc pp d BioGRID", /"BioGRID".*set source to 1 and target to 3/);
  await holds("1 pp 2 3\n2 pp 3 4\n3 pp 4 1", "1-2 1-3 2-3 2-4 3-4 3-1");
});

Deno.test("decimal commas beside another separator", async () => {
  for (const mark of [";", "\t", "|", " "]) {
    await holds("a b 0,5\nb c 1,25\nc d 2".replaceAll(" ", mark), "a-b:0.5 b-c:1.25 c-d:2", { weight: 3 });
  }
  await holds("New York;Le Havre;0,5\nRome;Oslo;0,25", "New York-Le Havre:0.5 Rome-Oslo:0.25", { weight: true });
  await refused("a;b;about 0,5\nb;c;0,25", /line 1.*about 0,5/, { weight: true });
  await holds("from,to\nBus stop 1,2\nBus stop 3,2", "Bus stop 1-2 Bus stop 3-2");
});

Deno.test("another weight each way gives edges a direction, or is refused", async () => {
  const both = "a b 0.1\nb a 0.9\nb c 0.5\nc b 0.5";
  assert.equal((await read(both, { weight: true })).directed, true);
  assert.equal((await read(both, { weight: false })).directed, false);
  assert.equal((await read("a b 0.5\nb a 0.5\na b 0.5", { weight: true })).directed, false);
  const told = await read(both, { weight: true, directed: false });
  assert.deepEqual([told.directed, /the first counts/.test(told.warnings![0])], [false, true]);
  await refused(`${both}\nc d 0.2`, /"a" and "b" have another weight each way; give directed/, { weight: true });
});

Deno.test("an edge_index, however it is saved", async () => {
  const rows = [[0, 1, 1, 2, 5], [1, 0, 2, 3, 0]];
  const pairs = rows[0].map((from, e) => [from, rows[1][e]]);
  const files = [
    npy(rows, "<i8"),
    npy(rows, "<f4", true),
    npz({ arr_0: npy(rows, "<i4") }),
    npz({ edge_index: npy(pairs, "<i4"), y: npy([[1]]) }),
    JSON.stringify(rows),
    JSON.stringify(pairs),
    JSON.stringify({ edge_index: rows }),
    rows.join("\n"),
    `${rows[0]},\n${rows[1]},`,
    `My graph,,,,\n\n${rows.join("\n")}`,
    `0,1,2,3,4\n${rows.join("\n")}`,
    `,0,1,2,3,4\n0,${rows[0]}\n1,${rows[1]}`,
    `source,${rows[0]}\ntarget,${rows[1]}`,
  ];
  for (const file of files) await holds(file, "0-1 1-0 1-2 2-3 5-0");
  const square = [[0, 1], [2, 3]];
  await holds(npy(square), "0-1 2-3", {}, /set edges to "columns"/);
  await holds(npy(square), "0-2 1-3", { edges: "columns" });
  await holds(npy(square), "0-1 2-3", { edges: "rows" });
  await holds(",0,1\n0,5,6\n1,7,8", "5-6 7-8");
  await holds("0 1 2\n1 2 5\n2 3 7", "0-1 1-2 2-3", { weight: false });
  await holds("1e+05,1,2,3,4\n1,2,3,4,5", "100000-1 1-2 2-3 3-4 4-5");
  await refused(",1,2,3,4\n1,2,3,4,5", /rows of ids hold ""/);
  await holds("0 1\n2 3", "0-1 2-3");
  await holds("0,1,1,2\n1,0,2,1", "0-1 1-0 1-2 2-1", {}, /set edges to "rows"/);
  await holds("1 2 5\n2 3 7", "1-2:5 2-3:7", { weight: true });
  const named = npz({
    edge_index: npy(square),
    edge_weight: npy([[4, 5]], "<f4", false, "2,"),
    x: npy(times(6, () => [1])),
  });
  await holds(named, "0-2:4 1-3:5");
  assert.equal((await read(named)).nodeCount, 6);
  await refused(JSON.stringify({ edge_index: square, num_nodes: 3 }), /edge 2 has "3"/);
  await refused(JSON.stringify({ edge_index: square, edge_weight: [1] }), /2 edges, but 1 weights/);
  await refused(npy([rows[0], [0.5, 1, 2, 3, 4]]), /"0.5"/);
  await refused([...rows, rows[0]].join("\n"), /set edges to "columns"/);
});

Deno.test("text that is no edge list is refused by name", async () => {
  await refused("# networkx\n0 1 2\n1 2 3\n2 3\n3", /line 2.*adjacency list/);
  await refused("a b d\nb a c\nc b d\nd a c", /adjacency list/);
  await refused("a b\nb c d e\nc d", /line 2.*adjacency list/);
  await refused(`${times(300, (i) => `${i} ${i + 1} ${i + 2}\n`).join("")}300 301\n301`, /adjacency list/);
  await refused("1: 2 3\n2: 3 4", /adjacency list/);
  await refused("0 1\n1 {}\n1 0", /multiline adjacency list/);
  await refused("% a cycle\n4 4\n2 4\n1 3\n2 4\n1 3", /line 2.*METIS/);
  await refused("5 3 1\n2 7\n1 7 4 9\n\n2 9 5 1\n4 1", /METIS/);
  await refused('% by Pajek\n*Network x\n*Vertices 2\n1 "a"', /line 2.*Pajek/);
  await refused("// a comment\ndigraph\n{\na -> b\n}", /line 2.*DOT/);
  await refused("graph{a--b}", /DOT/);
  await refused("Here is the graph of my friends.\nMost of them live in one town.", /line 1.*prose/);
  await refused("Ann is the friend of Bob\nBob is the boss of Ann", /prose/);
  await refused("New York Boston\nNew Haven Boston\nBoston Salem\nLos Angeles Reno", /line 3/);
  await refused("source,weight\na,1\nb,2\nc,3\nd,4", /"weight" would be an end/);
  await refused("0 2 3\n2 0 4\n3 4 0", /adjacency matrix/);
  await holds("1 2 5\n2 3\n3 4 7\n4 1 9", "1-2 2-3 3-4 4-1", { weight: false }, /line 2.*2 cells/);
});

Deno.test("directions and missing weights in GEXF and GraphML", async () => {
  const gexf = (kind: string, ...edges: string[]) =>
    `<gexf><graph defaultedgetype="${kind}">${
      edges.map((edge) => `<edge source="a" target="b" ${edge}/>`).join("")
    }</graph></gexf>`;
  await holds(gexf("directed", 'type="follows"', 'type="mutual"'), "a-b a-b b-a", { directed: true });
  await holds(gexf("undirected", 'type="true"', 'type="directed"'), "a-b b-a a-b", { directed: true });
  await holds(gexf("undirected", "", 'weight="3"', ""), "a-b:1 a-b:3 a-b:1");
  await holds(gexf("undirected", ""), "a-b:1", { weight: true });
  const graphml = `<graphml><key id="w" for="edge" attr.name="weight"><default>2</default></key>
    <key id="g" for="graph" attr.name="weight"><default>9</default></key><graph edgedefault="directed">
    <node id="a"><graph edgedefault="undirected"/></node><node id="b"/><edge source="a" target="b" type="follows"/>
    <edge source="b" target="a" directed="1"><data key="w">5</data></edge></graph></graphml>`;
  await holds(graphml, "a-b:2 b-a:5", { directed: true });
});

Deno.test("parallel edges", async () => {
  const csv = (rows: string) => `source,target,weight\n${rows.replaceAll(" ", "\n")}`;
  const merge = { parallel: "merge" } as const;
  await holds(csv("a,b,1 c,d,5 a,b,9"), "a-b:10 c-d:5", merge);
  await holds(csv("a,b,1 a,b,9 b,a,9 b,a,1"), "a-b:10", merge);
  await holds(csv("a,b,2 b,a,2 c,d,5"), "a-b:2 c-d:5", merge, /count once/);
  await holds(csv("a,b,2 b,a,2 c,d,5"), "a-b:4 c-d:5", { parallel: "add" });
  await holds(csv("a,b,2 b,a,2 c,d,5 d,c,1"), "a-b:4 c-d:6", merge, /both ways are added/);
  await holds(csv("a,b,2 b,a,3 a,b,4"), "a-b:6 b-a:3", { ...merge, directed: true });
  await holds("1 2\n2 3\n1 2", "1-2 2-3 1-2", merge, /count once/);
  await holds(`graph [ multigraph 1 ${"edge [ source 1 target 2 ] ".repeat(3)}]`, "1-2:3", merge);
  await holds(csv("a,b,2 b,c,"), "a-b:2 b-c:NaN", merge, /line 3.*no weight/);
  await refused(csv("a,b,2 b,c,n/a"), /line 3.*"n\/a"/);
  await holds(csv("a,b,2 b,c,n/a"), "a-b b-c", { weight: false });
  await holds("1 2 0.5\n2 3 4", "1-2 2-3", merge, /set weight to 3/);
});

Deno.test("merging keeps every cut's weight, whether edges are listed once or both ways", async () => {
  const random = new Random(1);
  for (let round = 0; round < 50; round++) {
    const edges = times(30, () => [random.integer(4), 4 + random.integer(4), 1 + random.integer(9)]);
    const listed = round % 2 ? edges : [...edges, ...edges.map(([a, b, weight]) => [b, a, weight])];
    const { ids, sources, targets, weights } = await read(["source,target,weight", ...listed].join("\n"), {
      parallel: "merge",
    });
    const side = times(8, () => random.integer(2));
    const cut = (rows: number[][]) => rows.reduce((total, [a, b, weight]) => total + (side[a] ^ side[b]) * weight, 0);
    assert.equal(cut(Array.from(sources, (from, e) => [+ids[from], +ids[targets[e]], weights![e]])), cut(edges));
    assert.equal(sources.length, new Set(edges.map(([a, b]) => `${a} ${b}`)).size);
  }
});
