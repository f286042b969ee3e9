import { range } from "@submax/core/internal";
import { Buffer } from "node:buffer";
import { appendFileSync } from "node:fs";
import { clusteredRows, edgeText, socialGraph } from "./instances.ts";
import { against, show } from "./measure.ts";
import { parquetFile } from "./parquet_file.ts";
import { measureProcess, scratch, script } from "./processes.ts";

function tableText(rows: number): string {
  const { data } = clusteredRows(rows, 64, 3);
  return range(rows).map((i) => Array.from(data.subarray(64 * i, 64 * i + 64), (x) => x.toFixed(6)).join()).join("\n");
}

function parquetMemory(): void {
  using folder = scratch();
  const { rows, columns, data } = clusteredRows(100_000, 768, 3);
  const numbers = data instanceof Float32Array ? data : Float32Array.from(data);
  show(
    "Peak memory in reading 100,000 × 768 from Parquet, against that of its numbers as float32",
    ["file", "ratio", "target", ""],
    [1, 10].map((groups) => {
      const path = folder.write("vectors.parquet", Buffer.concat(parquetFile(numbers, columns, rows / groups)));
      const { megabytes, output } = measureProcess<{ seconds: number }>(script("read_once.ts", path))!;
      return [
        `${groups === 1 ? "one row group" : `${groups} row groups`} (${megabytes.toFixed(0)} MB, ${
          output.seconds.toFixed(1)
        } s)`,
        ...against(1e6 * megabytes / numbers.byteLength, "at most", 3),
      ];
    }),
  );
}

function besideImages(): void {
  using folder = scratch();
  const { columns, data } = clusteredRows(100_000, 64, 3);
  const [plain, beside] = [0, 20_000].map((imageBytes) => {
    const path = folder.write("vectors.parquet", "");
    for (const part of parquetFile(Float32Array.from(data), columns, 1000, imageBytes)) appendFileSync(path, part);
    // With the problem printed in place of solved, reading is all that is timed.
    return measureProcess(script("../cli/main.ts", "select", path, "--k", "10", "--print-problem"), 5, String)!;
  });
  show(
    "Reading 100,000 × 64 from Parquet beside 2 GB of images, against the same without them",
    ["measure", "ratio", "target", ""],
    [
      [`time (${beside.seconds.toFixed(2)} s)`, ...against(beside.seconds / plain.seconds, "at most", 1.3)],
      [`memory (${beside.megabytes.toFixed(0)} MB)`, ...against(beside.megabytes / plain.megabytes, "at most", 1.3)],
    ],
  );
}

export function run(): void {
  besideImages();
  parquetMemory();
  using folder = scratch();
  const kinds: [title: string, name: string, make: (tenths: number) => string][] = [
    ["100 MB of CSV", "table.csv", (tenths) => tableText(17_362 * tenths)],
    ["10 million edges", "edges.txt", (tenths) => edgeText(socialGraph(100_000 * tenths + 1, 10, 3))],
  ];
  show(
    "Reading a file, against one a tenth the size",
    ["measure", "ratio", "target", ""],
    kinds.flatMap(([title, name, make]) => {
      const [small, large] = [1, 10].map((tenths) =>
        measureProcess<{ seconds: number }>(script("read_once.ts", folder.write(name, make(tenths))), 3)!
      );
      return [
        [
          `${title}: time (${large.output.seconds.toFixed(1)} s)`,
          ...against(large.output.seconds / small.output.seconds, "at most", 12),
        ],
        [
          `${title}: memory (${large.megabytes.toFixed(0)} MB)`,
          ...against(large.megabytes / small.megabytes, "at most", 12),
        ],
      ];
    }),
  );
}
