// Arrow's types, which Parquet files also carry to say what their own types cannot.
import { type DataType, type Field as ArrowField, Precision, tableFromIPC, Type } from "@uwdata/flechette";
import { checkArrow } from "./_arrow_check.ts";
import { decimalText, period, timeOfDay, type ValueType } from "./_field.ts";

/** Arrow's units of time are seconds, and then each a thousandth of the last. */
const DECIMALS_PER_UNIT = 3;
const DECIMAL_DIGITS = 76;

function plainType(type: DataType): ValueType {
  switch (type.typeId) {
    case Type.Int:
    case Type.Null:
      return { kind: "number" };
    case Type.Float:
      return { kind: "number", single: type.precision !== Precision.DOUBLE };
    case Type.Decimal:
      if (Math.abs(type.scale) > DECIMAL_DIGITS) throw new Error(`a decimal cannot have the scale ${type.scale}`);
      return { kind: "number", convert: (value) => decimalText(value, type.scale) };
    case Type.Bool:
      return { kind: "boolean" };
    case Type.Utf8:
    case Type.LargeUtf8:
    case Type.Utf8View:
      return { kind: "string" };
    case Type.Binary:
    case Type.LargeBinary:
    case Type.BinaryView:
    case Type.FixedSizeBinary:
      return { kind: "bytes" };
    case Type.Date:
    case Type.Timestamp:
      return { kind: "date" };
    case Type.Time:
      return timeOfDay(DECIMALS_PER_UNIT * type.unit);
    case Type.Duration:
      return { kind: "span", convert: (value) => decimalText(value, DECIMALS_PER_UNIT * type.unit) };
    case Type.Dictionary:
      return plainType(type.dictionary);
    case Type.RunEndEncoded:
      return plainType(type.children[1].type);
    default:
      return { kind: "unread", name: Object.entries(Type).find(([, id]) => id === type.typeId)?.[0].toUpperCase() };
  }
}

function uuidText(bytes: unknown): string {
  const digits = Array.from(bytes as Uint8Array, (byte) => byte.toString(16).padStart(2, "0")).join("");
  return digits.replace(/^(.{8})(.{4})(.{4})(.{4})/, "$1-$2-$3-$4-");
}

/** The type of the values of the last of these fields, each of which lies in the one before. */
export function arrowType(fields: readonly ArrowField[]): ValueType {
  const { type, metadata } = fields.at(-1)!;
  const extensions = fields.map((field) => field.metadata?.get("ARROW:extension:name"));
  if (extensions.includes("pandas.period")) {
    return period(/"freq": *"(.*?)"/.exec(metadata?.get("ARROW:extension:metadata") ?? "")?.[1] ?? "");
  }
  if (extensions.includes("arrow.uuid")) return { kind: "string", convert: uuidText };
  if (extensions.some((name) => name?.startsWith("geoarrow."))) return { kind: "unread", name: "GEOMETRY" };
  return extensions.includes("pandas.interval") ? { ...plainType(type), kind: "span" } : plainType(type);
}

export function isList({ typeId }: DataType): boolean {
  return [Type.List, Type.LargeList, Type.FixedSizeList, Type.ListView, Type.LargeListView].some((id) => id === typeId);
}

/** For each column of values in a field, the fields from that one down to it. */
export function chainsIn(field: ArrowField): ArrowField[][] {
  const { type } = field;
  const nested = (isList(type) || type.typeId === Type.Struct || type.typeId === Type.Map) && "children" in type;
  return nested ? type.children.flatMap(chainsIn).map((chain) => [field, ...chain]) : [[field]];
}

/** The names in a chain, without those that only spell a list. */
export function namesIn(chain: readonly ArrowField[]): string[] {
  return chain.filter((_, k) => !k || !isList(chain[k - 1].type)).map(({ name }) => name);
}

/** Each column's name and type, from a schema in Arrow's own encoding. */
export function typesInSchema(bytes: Uint8Array): [string, ValueType][] {
  checkArrow(bytes);
  return tableFromIPC(bytes).schema.fields.flatMap(chainsIn).map((
    chain,
  ) => [namesIn(chain).join("."), arrowType(chain)]);
}
