// Reads other rows, such as those of a query, for a table of texts or of bits.
import { FormatError, readTable, readTexts, type Table, type TableOptions } from "@submax/formats";
import { fileOf, type FileSpec } from "../spec.ts";
import { type Inputs, nameOf } from "./_inputs.ts";
import { withWords, wordsOf } from "./_text_rows.ts";

const PLAIN_TEXT = /\.(txt|md)$/i;
const LONGEST_HEADER = 2 ** 12;

/** The first reading that suits the file. Where none does, the first says most. */
async function firstThatSuits(readings: readonly (() => Promise<Table>)[]): Promise<Table> {
  const faults: FormatError[] = [];
  for (const read of readings) {
    try {
      return await read();
    } catch (error) {
      if (!(error instanceof FormatError)) throw error;
      faults.push(error);
    }
  }
  throw faults[0];
}

/** The ways in which another file may hold what `table` does, the likeliest first. */
function readingsOf(table: Table, options: TableOptions): TableOptions[] {
  const { text, columns, packed, label, ignore = [], keep = [], encoding } = options;
  const alike = { encoding, label, ignore: [...ignore, ...keep] };
  if (!table.texts) {
    const named = table.names ? [{ encoding, columns: table.names, header: true }] : [];
    const readings = [...named, { ...alike, columns }, { encoding, columns }, { encoding }];
    return readings.map((one) => ({ ...one, bits: true, packed }));
  }
  const named = text ?? table.names ?? "text";
  return [{ ...alike, text: named }, { encoding, text: named }];
}

async function readFile(spec: FileSpec, table: Table, options: TableOptions, inputs: Inputs): Promise<Table> {
  const { path, ...given } = fileOf(spec);
  const name = nameOf(path);
  const bytes = await inputs.content(spec);
  const readings = readingsOf(table, options).map((reading) => () => readTable(bytes, { ...reading, ...given, name }));
  if (!table.texts) return await firstThatSuits(readings);
  async function detected(): Promise<Table> {
    const found = await readTable(bytes, { detect: true, ...given, name });
    if (found.texts) return found;
    throw new FormatError(name, undefined, "it has no free text");
  }
  if (!ArrayBuffer.isView(bytes)) return await firstThatSuits([...readings, detected]);
  const whole = (): Promise<Table> => readTexts([{ name, bytes }], { ...given, name });
  if (!PLAIN_TEXT.test(path) && path !== "-") return await firstThatSuits([...readings, detected]);
  // Beside a table, a file that starts with its header is one too.
  const named = table.names?.[0]?.toLowerCase();
  const [first] = new TextDecoder().decode(bytes.subarray(0, LONGEST_HEADER)).toLowerCase().split(/[\r\n]/);
  const headed = first.split(/[\t,;|"]/).some((cell) => cell.trim() === named);
  return await firstThatSuits(headed || given.text ? readings : [whole]);
}

/** A file or a folder of rows like those of `table`, which was read with these options. */
export async function unfilledRows(
  spec: FileSpec,
  table: Table,
  options: TableOptions,
  inputs: Inputs,
): Promise<Table> {
  const { path } = fileOf(spec);
  const read = (table.texts && await inputs.textFiles(spec)) ?? await readFile(spec, table, options, inputs);
  const other = withWords(read, nameOf(path), wordsOf(table));
  inputs.announce(path, other);
  return other;
}
