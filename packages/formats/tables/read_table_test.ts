import assert from "node:assert/strict";
import { gzipSync } from "node:zlib";
import * as fc from "fast-check";
import { times } from "../../../tests/support.ts";
import { npy, rowsOf, utf16, utf8, xlsx } from "../_samples_test.ts";
import { readTable, type TableOptions, writeCsv } from "../mod.ts";

const VALUES = [[1.5, -2, 0.0000338], [4, 5.25, 6]],
  CLEAN = "1.5,-2,3.38e-005\n4,5.25,6\n",
  NAMED = "name,a,b,c\nJosé €,1.5,-2,3.38e-5\nx,4,5.25,6\n";
const read = (file: string | Uint8Array, options: TableOptions = {}) =>
  readTable(typeof file === "string" ? utf8(file) : file, { name: "t", ...options });

Deno.test("every ordinary way of saving a table gives the same numbers", async () => {
  const forms: Record<string, string | Uint8Array> = {
    "clean": CLEAN,
    "no last line end": CLEAN.trim(),
    ...Object.fromEntries(["\r\n", "\r", "\r\r\n"].map((end) => [JSON.stringify(end), CLEAN.replaceAll("\n", end)])),
    "blank and delimiter-only lines": `\n,,\n${CLEAN.replace("\n", "\n \n,,\n")},,\n\n`,
    "comments": `# made by hand\n% too\n${CLEAN.replace("\n", "  # first\n#7,8,9\n")}`,
    "gzip in two members": new Uint8Array([...gzipSync(CLEAN.slice(0, 9)), ...gzipSync(CLEAN.slice(9))]),
    "semicolons": CLEAN.replaceAll(",", ";").replaceAll(".", ","),
    "tabs with decimal commas": CLEAN.replaceAll(",", "\t").replaceAll(".", ","),
    "spaces": "  1.5   -2 3.38e-005\n  4   5.25 \t 6 \n",
    "padding": CLEAN.replaceAll(",", " , "),
    "sep=": `sep=|\n${CLEAN.replaceAll(",", "|")}`,
    "header": ` A , b,C\n${CLEAN}`,
    "title": `Measurements, by site\n\na,b,c\n${CLEAN}`,
    "padded title": `Measurements,,\n,,\na,b,c\n${CLEAN}`,
    "title without a header": `Measurements of 2024\n${CLEAN}`,
    "title of three words": `My own data\na b c\n${CLEAN.replaceAll(",", " ")}`,
    "years": NAMED.replace("name,a,b,c", "town,2019,2020,2021"),
    "quotes": CLEAN.replace(/[^,\n]+/g, '"$&"'),
    "quoted decimal commas": CLEAN.replace(/[^,\n]+/g, (cell) => `"${cell.replace(".", ",")}"`),
    "quoted labels": 'a,b,c,note\n1.5,-2,3.38e-5,"two\nlines, ""quoted"""\n4,5.25,6,5" disk\n',
    "trailing delimiters": `a,b,c\n${CLEAN.replaceAll("\n", ",\n")}`,
    "pandas": ",0,1,2\n0,1.5,-2,3.38e-5\n1,4,5.25,6\n",
    "pandas, filtered and read back": "Unnamed: 0,a,b,c\n7,1.5,-2,3.38e-5\n3,4,5.25,6\n",
    "pandas without an index": "0,1,2\n1.5,-2.0,3.38e-5\n4.0,5.25,6.0\n",
    "pandas with a text column": "0,1,2,kind\n1.5,-2.0,3.38e-5,u\n4,5.25,6,v\n",
    "R's write.csv": '"","a","b","c"\n"1",1.5,-2,3.38e-05\n"2",4,5.25,6\n',
    "R's write.table": '"a" "b b" "c"\n"1" 1.5 -2 3.38e-05\n"2" 4 5.25 6\n',
    "an id column": "a,Row ID,b,c\n1.5,77,-2,3.38e-5\n4,12,5.25,6\n",
    "a row of totals": `${NAMED}Total,5.5,3.25,6\n`,
    "xlsx": xlsx([], [["Title"], [], ["when", "a", "b", "c"], ...VALUES.map((row) => [new Date(0), ...row])]),
    "npy": npy(VALUES),
    "Matrix Market array": "%%MatrixMarket matrix array real general\n% c\n2 3\n1.5\n4\n-2\n5.25\n3.38e-5\n6\n",
  };
  for (const [form, file] of Object.entries(forms)) assert.deepEqual([form, rowsOf(await read(file))], [form, VALUES]);
});

Deno.test("labels survive every encoding, and the summary says what was used", async () => {
  const windows = Uint8Array.from(NAMED, (character) => character === "€" ? 0x80 : character.charCodeAt(0));
  for (
    const file of [
      NAMED,
      `\ufeff${NAMED}`,
      utf16(`\ufeff${NAMED}`),
      utf16(`\ufeff${NAMED}`, false),
      utf16(NAMED),
      windows,
    ]
  ) {
    const table = await read(file);
    assert.deepEqual([rowsOf(table), table.labels], [VALUES, ["José €", "x"]]);
    assert.match(table.summary, /^t: 2 rows, 3 columns used; used: "a", "b", "c"; left out: "name"/);
  }
  const { kept, matrix } = await read(NAMED, { keep: [" B"], ignore: [4] });
  assert.deepEqual([kept[0].numbers(), matrix.columns], [[-2, 5.25], 1]);
});

Deno.test("what is faulty or ambiguous names its line, and the option settles it", async () => {
  const counted = times(9, (i) => `${i},0.${i}`).join("\n");
  const cases: [string | Uint8Array, RegExp, TableOptions?, number[]?][] = [
    ["1,2\n3,\n5,6", /line 2: column 2 is empty/],
    ["1,\n3,4\n5,6", /line 1: column 2 is empty/],
    ["1,2,3\n4,,\n5,6,7", /line 2: column 2 is empty/],
    ["a,b\r\r\n1,2\r\r\nNA,4", /line 3: column 1 \("a"\) holds "NA"/],
    ["1,2\n#N/A,4\n5,6", /line 2/],
    ["1,2\n0x10,4\n5,6", /line 2/],
    ["1,2,3\n4,5\n6,7,8", /line 2: this row has 2 cells/],
    ["1,2\n4,5,6\n6,7,8\n9,9,9", /line 1: this row has 2 cells/],
    ["1,2,3\n4,5", /line 2: this row has 2 cells/],
    ['a,b\n1,"2\n3,4', /line 2: a quote opens/],
    ["1.5,oops,3\n4,5,6\n7,8,9", /line 1.*set header/, { header: true }, [4, 5, 6]],
    ["0,1,2\n4,5,6\n7,8,9", /line 1.*pandas.*set header/, { header: false }, [0, 1, 2]],
    [counted, /line 1.*set index/, { index: true }, [0]],
    ["1,234\t2\n5,678\t3", /line 1.*set decimal/, { decimal: "." }, [1234, 2]],
    ["1.230;2\n3;4", /line 1.*set decimal/, { decimal: "," }, [1230, 2]],
    ["cost\n1,5\n2,25", /line 1.*set decimal/, { decimal: "," }, [1.5]],
    ["#tag,1\nplain,2\nother,3", /line 1.*set comment/, { comment: "none" }, [1]],
    [xlsx([[1, 2]], [[3, 4]]), /set sheet/, { sheet: "S1" }, [3, 4]],
    [xlsx([[1, 2], [3, null], [5, 6]]), /line 2: column 2 is empty/],
    [Uint8Array.of(...utf8("é,1\nà,2\n"), 0xe9, ...utf8(",3")), /line 3.*set encoding/, { encoding: "latin1" }, [1]],
    ["x%%MatrixMarket matrix coordinate real general\n2 2 1\n1 1 1", /line 1.*banner/],
    ["", /no data/],
    ["a,b\n", /no row below/],
    [gzipSync(CLEAN).subarray(0, 25), /gzip data is damaged/],
    [npy([[1, NaN]]), /entry \[0, 1\] is NaN/],
    [npy([[1]], "<f8", false, "99999999999, 99999999"), /needs .* bytes of data, found 8/],
    ["%%MatrixMarket matrix coordinate real general\n999999999 999999999 1\n1 1 1", /line 2.*over the limit/],
    ["%%MatrixMarket matrix coordinate real general\n2 2 1\n0 1 1", /line 3.*counted from 1/],
  ];
  for (const [file, message, options, first] of cases) {
    await assert.rejects(read(file), message, `${file}`);
    if (options) assert.deepEqual(rowsOf(await read(file, options))[0], first);
  }
  assert.deepEqual(rowsOf(await read("0,1,2\n1,0,0\n0,1,0\n0,0,1", { square: true }))[0], [1, 0, 0]);
  assert.deepEqual(rowsOf(await read("0,1,2\n1,0,1\n2,1,0", { square: true }))[0], [0, 1, 2]);
});

Deno.test("a gzip bomb is refused", async () => {
  const member = gzipSync(new Uint8Array(2 ** 24)), bomb = new Uint8Array(500 * member.length);
  times(500, (k) => bomb.set(member, k * member.length));
  await assert.rejects(read(bomb), /expands past the limit/);
});

Deno.test("tables come back as they were written", async () => {
  const matrices = (entry: fc.Arbitrary<number>) =>
    fc.integer({ min: 1, max: 5 }).chain((n) =>
      fc.array(fc.array(entry, { minLength: n, maxLength: n }), { minLength: 1, maxLength: 6 })
    );
  const doubles = matrices(fc.double({ noNaN: true, noDefaultInfinity: true }).map((x) => x + 0)), seed = 1;
  await fc.assert(
    fc.asyncProperty(
      doubles,
      fc.constantFrom(",", ";", "\t"),
      fc.string({ unit: "grapheme" }),
      async (rows, delimiter, text) => {
        const labels = rows.map((_, i) => `a${text}z${i}`),
          header = [
            "name",
            ...rows[0].map((_, j) => `x${j}`),
          ];
        const cells = rows.map((row, i) => [
          labels[i],
          ...row.map((x) => delimiter === ";" ? `${x}`.replace(".", ",") : x),
        ]);
        const table = await read(await writeCsv([header, ...cells], { delimiter }));
        assert.deepEqual([rowsOf(table), table.labels], [rows, labels]);
        assert.deepEqual(rowsOf(await read(xlsx([header.slice(1), ...rows]))), rows);
        const entries = rows.flatMap((row, i) => row.map((x, j) => `${i + 1} ${j + 1} ${x}`)).reverse();
        const sizes = `${rows.length} ${rows[0].length} ${entries.length}`;
        assert.deepEqual(
          rowsOf(await read(["%%MatrixMarket matrix coordinate real general", sizes, ...entries].join("\n"))),
          rows,
        );
      },
    ),
    { seed },
  );
  const types = fc.constantFrom("f2", "f4", "f8", "i1", "i2", "i4", "i8", "u1", "u2", "u4", "u8");
  await fc.assert(
    fc.asyncProperty(
      matrices(fc.nat(127)),
      fc.constantFrom("<", ">"),
      types,
      fc.boolean(),
      async (rows, order, type, fortran) => {
        assert.deepEqual(rowsOf(await read(npy(rows, order + type, fortran))), rows);
      },
    ),
    { seed },
  );
});

Deno.test("a line end or a character may straddle two chunks", async () => {
  for (let pad = 0; pad < 12; pad++) {
    const text = `${"z".repeat(pad + 1)},1\r\r\n${"é€,2\r\r\n".repeat(7000)}é€,`;
    await assert.rejects(read(text), /line 7002: column 2 is empty/);
  }
});
