// Tables as people type them, each with the numbers that it means.
import assert from "node:assert/strict";
import { Random } from "@submax/core";
import { times } from "../../../tests/support.ts";
import { rowsOf, utf8, xlsx } from "../_samples_test.ts";
import { readColumn, readTable, type TableOptions } from "../mod.ts";

const read = (text: string, options: TableOptions = {}) => readTable(utf8(text), { name: "t", ...options });
const withColumn = (cells: string[], delimiter = "\t") =>
  [`name${delimiter}v`, ...cells.map((cell, i) => `r${i}${delimiter}${cell}`)].join("\n");

Deno.test("numbers are read in people's spelling", async () => {
  const cases: [string[], number[]][] = [
    [["$1,200", "$950", "-$5", "$-7.50", "$ -"], [1200, 950, -5, -7.5, 0]],
    [["$1,200", "$950"], [1200, 950]],
    [["£1,200", "950"], [1200, 950]],
    [["1.200 €", "9,50 €", "12,- €"], [1200, 9.5, 12]],
    [["R$ 1.200,50", "R$ 3"], [1200.5, 3]],
    [["CHF 1'250.50", "CHF 12’000"], [1250.5, 12000]],
    [["12 USD", "1,000,000 USD"], [12, 1e6]],
    [["₹1,20,000", "₹5,000"], [120000, 5000]],
    [["15%", "7 %", "0", "-1.1%"], [0.15, 0.07, 0, -0.011]],
    [["1 250,5", "980,25", "9\u00a0310", "1\u202f000\u202f000"], [1250.5, 980.25, 9310, 1e6]],
    [["12 kg", "3.5kg"], [12, 3.5]],
    [["１２００．５", "３"], [1200.5, 3]],
    [["1 day", "3 days"], [1, 3]],
    [["4 crates", "1 crate"], [4, 1]],
    [["−3 °C", "21.5 °C"], [-3, 21.5]],
    [["80 m²", "95 m²"], [80, 95]],
    [["(1,200)", "(3,400)", "1,000.50"], [-1200, -3400, 1000.5]],
    [["($30)", "$(4.50)", "$2", "7-"], [-30, -4.5, 2, -7]],
    [["1.200", "950", "1.000.000"], [1200, 950, 1e6]],
    [["1.200", "950", "0.5"], [1.2, 950, 0.5]],
    [["1.125", "2", "3.375"], [1.125, 2, 3.375]],
    [["1.200", "950.000"], [1.2, 950]],
  ];
  for (const [cells, values] of cases) {
    const table = await read(withColumn(cells));
    assert.deepEqual([cells, rowsOf(table).flat(), table.warnings], [cells, values, []]);
    const kept = await read(withColumn(cells).replace(/$/gm, "\t1").replace("\t1", "\tw"), { keep: ["v"] });
    assert.deepEqual([cells, kept.kept[0].numbers()], [cells, values]);
    assert.deepEqual([cells, (await readColumn(utf8(withColumn(cells)))).numbers()], [cells, values]);
  }
  assert.deepEqual(rowsOf(await read("weight\n12 kg\n1,5 kg\n")), [[12], [1.5]]);
  assert.deepEqual(rowsOf(await read("$1,200\n$950\n$3,000\n")), [[1200], [950], [3000]]);
  assert.deepEqual(rowsOf(await read("a,$5,1\nb,$6,2\nc,$7,2\n")), [[5, 1], [6, 2], [7, 2]]);
  assert.deepEqual(rowsOf(await read("10%,90%\n1,2\n3,4\n")), [[1, 2], [3, 4]]);
  assert.deepEqual(rowsOf(await readTable(xlsx([["v"], [1.234], [950]]))), [[1.234], [950]]);
});

Deno.test("amounts come back as each locale writes them", async () => {
  const random = new Random(1);
  for (const locale of ["en-US", "de-DE", "fr-FR", "de-CH", "en-IN", "sv-SE", "pt-BR", "nl-NL", "pl-PL", "es-ES"]) {
    const styles: Intl.NumberFormatOptions[] = [
      {},
      { style: "currency", currency: "EUR" },
      { style: "currency", currency: "USD", currencyDisplay: "code", currencySign: "accounting" },
      { style: "unit", unit: "kilogram" },
    ];
    for (const style of styles) {
      const values = times(30, () => (random.integer(10 ** (3 + random.integer(7))) - 500) / 100);
      const cells = values.map(new Intl.NumberFormat(locale, style).format);
      assert.deepEqual([cells, rowsOf(await read(withColumn(cells, ";"))).flat()], [cells, values]);
    }
  }
});

Deno.test("text with digits in it stays text", async () => {
  const columns = [["12A", "3B"], ["1st", "2nd"], ["1980s", "1990s"], ["3M", "Ash"], ["1 Jan", "2 Jan"], [
    "1-2",
    "3-4",
  ]];
  for (const [a, b] of [...columns, ["12 north", "4 south"], ["1.2.3", "1.10.0"], ["10:30", "11:00"]]) {
    const table = await read(`what,x\n${a},5\n${b},7\n`);
    assert.deepEqual([rowsOf(table), table.labels], [[[5], [7]], [a, b]]);
  }
});

Deno.test("mixed units and doubtful marks are refused, or at least doubted", async () => {
  for (const cells of [["12 kg", "3 lb"], ["$5", "€5"], ["15%", "0.2"], ["$1.2M", "$950K"], ["5 ms", "5 m"]]) {
    await assert.rejects(read(withColumn(cells)), /line \d: .* is not in the unit of .* on line \d/);
  }
  for (const delimiter of [";", "\t", ","]) {
    const text = withColumn(["1.200", "950"], delimiter);
    await assert.rejects(read(text), /line 2: the point in "1.200" may mark decimals or thousands; set decimal/);
    assert.deepEqual(rowsOf(await read(text, { decimal: "," })), [[1200], [950]]);
    assert.deepEqual(rowsOf(await read(text, { decimal: "." })), [[1.2], [950]]);
  }
  for (const cells of [["1,200", "950"], ["1.234", "950"], ["$1.200", "$950"], ["1,5", "2.5"]]) {
    await assert.rejects(read(withColumn(cells, ";")), /set decimal/);
  }
  assert.match((await read(withColumn(["1.234", "950"]))).warnings![0], /line 2: .*read as decimals/);
  assert.match((await read(withColumn(["1.200", "5.000"], ";"))).warnings![0], /read as decimals/);
  // The first rows say nothing here, and what comes later must not change their meaning.
  await assert.rejects(read(withColumn([...times(300, () => "1.200"), "2,5"])), /set decimal/);
});

Deno.test("empty columns, units and headers of two rows leave the numbers as they are", async () => {
  const rows = "A,1.5,2,3,4\nB,5,6,7,8\n";
  const cases: [string, string, number?][] = [
    [`name,a,b,c,d\n,kg,[m/s],-,%\n${rows}`, "a,b,c,d"],
    [`name,a,b,c,d\nUnit,EUR,,,\n${rows}`, "a,b,c,d"],
    [`name,a,b,c,d\ntext,first,second,third,fourth\n${rows}`, "a,b,c,d", 1],
    [`name,a,b,c,d\n-,-,-,-,-\n${rows}`, "a,b,c,d"],
    [`name,a,b,c,d\n,-,-,-,-\n${rows}`, "a,b,c,d"],
    [`,Size,,Mass,\nname,a,b,c,d\n${rows}`, "a,b,c,d"],
    [`name,Size,,Mass,\n,min,max,min,max\n${rows}`, "Size min,Size max,Mass min,Mass max"],
    [`name,In,,Out,\n,2020,2021,2020,2021\n${rows}`, "In 2020,In 2021,Out 2020,Out 2021"],
    [`,x,x,y,y\n,lo,hi,lo,hi\nname,,,,\n${rows}`, "x lo,x hi,y lo,y hi"],
    ["name,a,notes,b,c,d\nA,1.5,,2,3,4\nB,5,NA,6,7,8\n", "a,b,c,d", 1],
    ["A,1.5,,2,3,4\nB,5,,6,7,8\n", "column 2,column 4,column 5,column 6"],
  ];
  for (const [text, names, doubts = 0] of cases) {
    for (const mixed of [false, true]) {
      const table = await read(text, { mixed });
      assert.deepEqual(
        [text, rowsOf(table), table.labels, `${table.names}`, table.warnings!.length],
        [text, [[1.5, 2, 3, 4], [5, 6, 7, 8]], ["A", "B"], names, doubts],
      );
    }
  }
  await assert.rejects(read("name,a,b\nZ,absent,absent\nA,1,2\nB,3,4\n"), /line 2: .*"absent"/);
  await assert.rejects(read(`a,b,c\n${"1,,2\n".repeat(300)}1,5,2\n`), /line 2: column 2 \("b"\) is empty/);
});

Deno.test("ids and codes are no data unless that is said, and features that look like them are", async () => {
  const table = (name: string, cells: unknown[]) => `fare,${name}\n${cells.map((c, i) => `${i}.5,${c}`).join("\n")}`;
  const codes = [60601, 94110, 10001];
  const ids = ["PassengerId", "OBJECTID", "userID", "id_client", "zip", "Postal Code", "order_no", "region_code", "id"];
  const dropped = [
    ...ids.map((name) => [name, codes, 0] as const),
    ["tract", ["02134", "60601", "94110"], 1],
    ["n", times(9, (i) => i + 1), 1],
    ["customer", times(300, (i) => i + 1001), 1],
  ] as const;
  for (const [name, cells, doubts] of dropped) {
    const text = table(name, [...cells]);
    const { names, labels, warnings } = await read(text);
    assert.deepEqual([name, names, labels, warnings!.length], [name, ["fare"], cells.map(String), doubts]);
    const told = await read(text, { numbers: [name] });
    assert.deepEqual([rowsOf(told).map((row) => row[1]), told.warnings], [cells.map(Number), []]);
  }
  const features: [string, unknown[]][] = [
    ...["width", "humid", "VALID", "paid", "isPaid", "GRID", "pixel7", "lines_of_code", "idle", "atomic number"]
      .map((name): [string, unknown[]] => [name, codes]),
    ["zip", [0, 2, 1]],
    ["hasID", [0, 1, 1]],
    ["pipeID", [1.5, 2.25, 3]],
    ["index", [101.5, 99.25, 100]],
    ["month", ["01", "07", "12"]],
    ["age", times(9, (i) => i + 1)],
    ["step", times(300, (i) => i % 250)],
  ];
  for (const [name, cells] of features) assert.deepEqual((await read(table(name, cells))).names, ["fare", name]);
  assert.deepEqual(rowsOf(await read("007,120\n255,003\n")), [[7, 120], [255, 3]]);
});

Deno.test("last rows of totals or averages are left out where the numbers bear them out", async () => {
  const top = "name,x,y\nA,9,1\nB,0,6\nC,1,0\n";
  const ends = [
    "Average,3.33,2.33",
    "Mean:,3,2",
    "TOTAL,10,",
    "Summe,10,7",
    "Total,10,7\nMin,0,0\nMax,9,6\nSD,4.9,3.2",
  ];
  for (const end of ends) {
    const { labels, warnings, matrix } = await read(top + end);
    assert.deepEqual([end, labels, matrix.rows, warnings], [end, ["A", "B", "C"], 3, []]);
  }
  assert.deepEqual(rowsOf(await read("x,y\n5,1\n3,6\nTotal,7\n")), [[5, 1], [3, 6]]);
  assert.deepEqual(rowsOf(await read('name,x\nA,"$1,200"\nB,$900\nTotal,"$2,100"\n')), [[1200], [900]]);
  assert.deepEqual((await read(`${top}Max,2,2\nTotal,12,9`)).labels, ["A", "B", "C", "Max"]);
  for (const end of ["Average,8,8", "Total,5,5", ",10,7"]) {
    const doubted = await read(top + end);
    assert.deepEqual([doubted.matrix.rows, doubted.warnings!.length], [4, 1]);
    assert.match(doubted.warnings![0], /line 5: .*set totals to true/);
    for (const totals of [true, false]) {
      const { matrix, warnings } = await read(top + end, { totals });
      assert.deepEqual([matrix.rows, warnings], [totals ? 3 : 4, []]);
    }
  }
  assert.match((await read("grade,x\nGood,3\nBad,1\nAverage,2\n")).warnings![0], /line 4: .*set totals to false/);
  const grades = await read("grade,x\nAverage,1\nGood,3\nAverage,2\n");
  assert.deepEqual([grades.matrix.rows, grades.warnings], [3, []]);
  assert.match((await read(`${top}Subtotal,10,7\nD,1,1\n`)).warnings![0], /line 5: "Subtotal"/);
});

Deno.test("columns that are nearly numbers, and dates that have become numbers, get a warning", async () => {
  assert.match((await read("lead,x\n<5,1\n<5,7\n12,3\n")).warnings![0], /"lead" is left out as text, since "<5"/);
  assert.match((await read("sale_date,x\n45296,1\n45333,7\n")).warnings![0], /"sale_date" may hold dates/);
  assert.deepEqual((await read("salary,x\n45296,1\n45333,7\n")).warnings, []);
});

Deno.test("groups that differ only in case or spaces get a warning", async () => {
  for (const [a, b] of [["WEST", "west"], ["New York", "New  York"]]) {
    const text = `region,x\n${a},5\n${b},7\nnorth,3\n${a},1\n`;
    const table = await read(text, { keep: ["region"] });
    const column = await readColumn(utf8(`${a}\n${b}\n`), { delimiter: "none" });
    assert.deepEqual([table.kept[0].text(), column.text()], [[a, b, "north", a], [a, b]]);
    for (const { warnings } of [table, column, await read(text, { mixed: true, categories: true })]) {
      assert.match(warnings!.join(), new RegExp(`"${a}" and "${b}".* differ only in case or spaces`));
    }
  }
});

Deno.test("a row of dashes below the header is no data, though it is empty under ids that are numbers", async () => {
  const { labels } = await readTable(utf8("id,a,b\n,-,-\n71,1.5,2\n35,2.5,4\n"), { mixed: true });
  assert.deepEqual(labels, ["71", "35"]);
});
