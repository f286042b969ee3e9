// What writers note in a Parquet file's metadata, since it stores durations and periods as plain integers.
import type { FileMetaData } from "hyparquet";
import type { ValueType } from "./_field.ts";

export interface Hints {
  readonly pandas?: string;
  typeOf(path: readonly string[], stored: ValueType): ValueType;
}

/** A hint that cannot be read is passed over, since the rows are whole without it. */
function orNone<T>(read: () => T[]): T[] {
  try {
    return read();
  } catch {
    return [];
  }
}

async function arrowTypes(schema: string): Promise<[string, ValueType][]> {
  const { typesInSchema } = await import("./_arrow_types.ts");
  return orNone(() => typesInSchema(Uint8Array.from(atob(schema), (character) => character.charCodeAt(0))));
}

/** The names of the entries in a list of some JSON whose field `key` fits. */
function namesWhere(json: string | undefined, list: string, key: string, fits: RegExp): unknown[] {
  return orNone(() => {
    const entries: Record<string, unknown>[] = JSON.parse(json ?? "")[list];
    return entries.filter((entry) => fits.test(`${entry[key]}`)).map((entry) => entry.field_name ?? entry.name);
  });
}

export async function hintsIn({ key_value_metadata: pairs = [] }: FileMetaData): Promise<Hints> {
  const [pandas, schema, spark, geo] = ["pandas", "ARROW:schema", "org.apache.spark.sql.parquet.row.metadata", "geo"]
    .map((name) => pairs.find(({ key }) => key === name)?.value);
  const types = new Map(schema ? await arrowTypes(schema) : []);
  const spans = [
    ...namesWhere(pandas, "columns", "numpy_type", /^(timedelta|period|interval)/),
    ...namesWhere(spark, "fields", "type", /^interval/),
  ];
  const shapes = orNone(() => Object.keys(JSON.parse(geo ?? "").columns));
  return {
    pandas,
    typeOf(path, stored): ValueType {
      if (shapes.includes(path[0])) return { kind: "unread", name: "GEOMETRY" };
      const noted = types.get(path.join("."));
      if (stored.kind !== "number") return stored;
      return noted?.kind === "span" ? noted : spans.includes(path[0]) ? { ...stored, kind: "span" } : stored;
    },
  };
}
