import { Random } from "@submax/core";
import assert from "node:assert/strict";
import { times } from "../../../tests/support.ts";
import { npy, rowsOf, utf8, xlsx } from "../_samples_test.ts";
import { type MatrixOptions, readMatrix, readTable, type Table } from "../mod.ts";

const AUTO = { pairwise: "auto", mixed: true, detect: true } as const;
const DISTANCES = { holds: "distances" } as const;
const NAMES = ["Ash", "Birch", "Cedar", "Dale", "Elm"];
const apart = (places: number[]): number[][] => places.map((a) => places.map((b) => Math.abs(a - b)));
const ROAD = apart([0, 2, 5, 20, 27]);
const LIKE = ROAD.map((row) => row.map((distance) => 1 - distance / 16));
const text = (rows: unknown[][], mark: string = ","): Uint8Array => utf8(rows.map((row) => row.join(mark)).join("\n"));
const matrixOf = async (bytes: Uint8Array, options: MatrixOptions) =>
  rowsOf(await readMatrix(bytes, options) as unknown as Table);

const PARTS: Record<string, (i: number, j: number) => boolean> = {
  "square": () => true,
  "no diagonal": (i, j) => i !== j,
  "lower": (i, j) => j <= i,
  "below": (i, j) => j < i,
  "upper": (i, j) => j >= i,
  "above": (i, j) => j > i,
};

/** Each part of a square, beside each filling, with and without names. */
function* savings(square: number[][], names: unknown[]): Generator<[string, Uint8Array]> {
  for (const [part, has] of Object.entries(PARTS)) {
    for (const filling of ["", "NA", "-", 0, undefined]) {
      if (filling === undefined && part === "no diagonal") continue;
      const rows = square.map((row, i) => row.flatMap((value, j) => has(i, j) ? value : filling ?? []));
      const labelled = rows.map((row, i) => [names[i], ...row]);
      const forms = { rows, labelled, both: [["", ...names], ...labelled], corner: [["id", ...names], ...labelled] };
      for (const [form, cells] of Object.entries(forms)) {
        if (form === "labelled" && typeof names[0] === "number") continue;
        yield [`${part}, ${filling}, ${form}, ${names}`, text(cells, filling === undefined ? " " : ",")];
      }
    }
  }
}

Deno.test("any half of a square of distances gives the whole, told or not", async () => {
  for (const names of [NAMES, [0, 1, 2, 3, 4], [1, 2, 3, 4, 5], [104, 101, 230, 7, 55]]) {
    for (const [form, bytes] of savings(ROAD, names)) {
      if (/^no diagonal, , rows|^no diagonal, (|NA|-), both, 104/.test(form)) {
        await assert.rejects(readTable(bytes, AUTO), /header of ids, or a row of data/);
        continue;
      }
      const table = await readTable(bytes, AUTO).catch((error) => assert.fail(`${form}: ${error}`));
      assert.deepEqual([form, table.pairwise, rowsOf(table)], [form, "distances", ROAD]);
      if (/^square, undefined, both, \d/.test(form)) continue;
      const told = await matrixOf(bytes, DISTANCES).catch((error) => assert.fail(`${form}: ${error}`));
      assert.deepEqual([form, told], [form, ROAD]);
    }
  }
});

Deno.test("any half of a correlation matrix gives the whole", async () => {
  for (const [form, bytes] of savings(LIKE, NAMES)) {
    const table = await readTable(bytes, AUTO);
    assert.deepEqual([form, table.pairwise, rowsOf(table)], [form, "similarities", LIKE]);
    if (form.startsWith("no diagonal, 0")) continue;
    assert.deepEqual([form, await matrixOf(bytes, { holds: "similarities", square: true })], [form, LIKE]);
  }
});

Deno.test("distances as PHYLIP, R, spreadsheets and NumPy save them", async () => {
  const below = ROAD.map((row, i) => [NAMES[i], ...row.slice(0, i)]);
  const whole = ROAD.map((row, i) => [NAMES[i], ...row]);
  const files = [
    text([[5], ...below], "  "),
    text([[5], ...whole], "  "),
    text([["Road distances"], ...ROAD.map((row, i) => [NAMES[i], ...row.slice(0, i + 1)])], "\t"),
    text([NAMES.slice(0, -1), ...below.slice(1)], " "),
    text([NAMES, ...whole], " "),
    text([NAMES, ...ROAD]),
    text([["", ...NAMES.toReversed()], ...ROAD.map((row, i) => [NAMES[i], ...row.toReversed()])]),
    text([[...NAMES.toReversed(), "town"], ...below.map((row) => times(6, (j) => row[5 - j] ?? ""))]),
    xlsx([["km"], ["", ...NAMES], ...below]),
  ];
  for (const [k, bytes] of files.entries()) {
    for (const read of [await readTable(bytes, AUTO), await readMatrix(bytes, DISTANCES)]) {
      assert.deepEqual([k, "pairs" in read ? read.columnLabels : read.labels, rowsOf(read as Table)], [k, NAMES, ROAD]);
    }
  }
  const printed = text([[1, 2, 3, 4], ...ROAD.map((row, i) => [i + 1, ...row.slice(0, i)]).slice(1)], " ");
  const line = apart([0, 1, 2, 3, 4]);
  assert.deepEqual(rowsOf(await readTable(text(line), AUTO)), line);
  for (const bytes of [npy(ROAD), printed, text([[0, 1, 2, 3, 4], ...ROAD]), utf8(JSON.stringify(ROAD))]) {
    const table = await readTable(bytes, AUTO);
    assert.deepEqual([table.pairwise, rowsOf(table)], ["distances", ROAD]);
  }
});

Deno.test("a triangle of more rows than are sampled", async () => {
  const square = apart(times(260, (i) => i * i));
  const table = await readTable(text(square.map((row, i) => [`s${i}`, ...row.slice(0, i)]), " "), AUTO);
  assert.deepEqual(rowsOf(table), square);
});

Deno.test("a condensed list is told from the sites of a single customer", async () => {
  const pairs = ROAD.flatMap((row, i) => row.slice(i + 1)).map((value) => [value]);
  for (const bytes of [text(pairs), npy(pairs), text([pairs.flat()])]) {
    assert.deepEqual(await matrixOf(bytes, DISTANCES), ROAD);
    assert.deepEqual(rowsOf(await readTable(bytes, { pairwise: "distances" })), ROAD);
    assert.equal((await readTable(bytes, AUTO)).pairwise, undefined);
  }
  assert.deepEqual(await matrixOf(text(pairs), { ...DISTANCES, pairwise: "none" }), pairs);
  assert.deepEqual(await matrixOf(text(pairs.map((row, i) => [`site ${i}`, ...row])), DISTANCES), pairs);
  for (const sites of [[4, 3, 5], [9, 1, 30, 4, 2, 17, 8, 50, 3, 6]]) {
    assert.deepEqual((await matrixOf(text(sites.map((value) => [value])), DISTANCES)).flat(), sites);
  }
});

Deno.test("square tables of features are left alone", async () => {
  const random = new Random(1);
  const squares = [3, 4, 6, 12].flatMap((n) => [
    ...times(25, () => times(n, () => times(n, () => 3 + random.integer(5)))),
    times(n, (i) => times(n, (j) => Number(i === j))),
    times(n, (i) => times(n, (j) => Number(i !== j))),
    times(n, (i) => times(n, (j) => Number(i >= j))),
  ]);
  for (const square of squares) {
    const named = [["name", ...square.map((_, j) => `q${j}`)], ...square.map((row, i) => [`p${i}`, ...row])];
    for (const bytes of [npy(square), text(named)]) {
      const table = await readTable(bytes, AUTO);
      assert.deepEqual([table.pairwise, rowsOf(table), table.warnings], [undefined, square, []]);
    }
  }
});

Deno.test("a square whose meaning is open is refused", async () => {
  const named = (rows: unknown[][]) => text([["", ...NAMES], ...rows.map((row, i) => [NAMES[i], ...row])]);
  const shares = ROAD.map((row, i) => row.slice(0, i).map((distance) => distance / 32));
  await assert.rejects(readTable(named(shares), AUTO), /no diagonal; set pairwise/);
  const flows = ROAD.map((row, i) => row.map((distance, j) => i < j ? 9 * distance : distance));
  await assert.rejects(readTable(named(flows), AUTO), /differ widely.*set pairwise/);
  const holed = ROAD.map((row) => row.map((distance) => distance === 3 ? "" : distance));
  await assert.rejects(readTable(named(holed), AUTO), /none from "Birch" to "Cedar"/);
});

Deno.test("a row for each pair gives the square, where the header or the option says of what", async () => {
  const pairs = (square: number[][], has: (i: number, j: number) => boolean, names: unknown[] = NAMES): unknown[][] =>
    square.flatMap((row, i) => row.flatMap((value, j) => has(i, j) ? [[names[i], names[j], value]] : [])).reverse();
  for (const [part, has] of Object.entries(PARTS)) {
    for (const header of [["from", "to", "km"], ["a", "b", "Distance (m)"]]) {
      for (const names of [NAMES, [3, 14, 15, 92, 653]]) {
        const table = await readTable(text([header, ...pairs(ROAD, has, names)], ";"), AUTO);
        assert.deepEqual([table.pairwise, table.labels, rowsOf(table)], ["distances", names.map(String), ROAD], part);
      }
    }
    const like = await readTable(text([["a", "b", "similarity"], ...pairs(LIKE, has)]), AUTO);
    assert.deepEqual([like.pairwise, rowsOf(like)], ["similarities", LIKE], part);
  }
  const all = pairs(ROAD, PARTS.above);
  const unnamed = text([["from", "to", "value"], ...all]);
  assert.deepEqual(rowsOf(await readTable(unnamed, { pairwise: "distances" })), ROAD);
  for (const doubtful of [unnamed, text([["from", "to", "km"], ...all.slice(1)])]) {
    const { pairwise, warnings } = await readTable(doubtful, AUTO);
    assert.deepEqual([pairwise, /may be pairs/.test(`${warnings}`)], [undefined, true]);
  }
  const runs = [["age", "laps", "km"], ...times(20, (i) => [20 + i, i % 4, 1.5 * i])];
  const runners = [["name", "club", "km"], ...times(20, (i) => [`runner ${i}`, NAMES[i % 5], 1.5 * i])];
  for (const rows of [runs, runners]) {
    const { pairwise, warnings } = await readTable(text(rows), AUTO);
    assert.deepEqual([pairwise, /pairs/.test(`${warnings}`)], [undefined, false]);
  }
});

Deno.test("an array may have NaN beside a triangle, and nowhere else", async () => {
  for (const part of ["lower", "below", "upper", "above"]) {
    const bytes = npy(ROAD.map((row, i) => row.map((value, j) => PARTS[part](i, j) ? value : NaN)), "<f8");
    assert.deepEqual([rowsOf(await readTable(bytes, AUTO)), await matrixOf(bytes, DISTANCES)], [ROAD, ROAD], part);
    await assert.rejects(readTable(bytes), /is NaN/);
    await assert.rejects(readMatrix(bytes, { holds: "probabilities" }), /is NaN/);
  }
  const holed = npy(times(5, (i) => times(5, (j) => i === 1 && j === 3 ? NaN : i + 7 * j)), "<f8");
  await assert.rejects(readTable(holed, AUTO), /entry \[1, 3\] is NaN/);
  await assert.rejects(readMatrix(holed, DISTANCES), /entry \[1, 3\] is NaN/);
});

Deno.test("a flat array that may be condensed distances gets a warning as features", async () => {
  const bytes = npy(ROAD.flatMap((row, i) => row.slice(i + 1).map((value) => [value])), "<f8");
  assert.match(`${(await readTable(bytes, AUTO)).warnings}`, /may be condensed/);
});
