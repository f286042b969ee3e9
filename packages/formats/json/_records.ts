// One JSON value as the cells of a row, or of several.
import { describe } from "@submax/core/internal";
import { type Fail, type Member, membersOf, unquote } from "../decoding/_json_text.ts";
import { sparkText } from "../decoding/_packed_vectors.ts";

/** An object's values by name, or an array's entries. */
export type Fields = Map<string, Member> | Member[];

/** A list of numbers with fractions, or a long string under a vector's name. */
const VECTOR = /\[\s*(-?\d[\d.e+-]*\s*,\s*){3}|"(embedding|vector)"\s*:\s*("[\w+/]{20}|\[)/i;

export const isArray = ({ text }: Member): boolean => text[0] === "[";
export const isObject = ({ text }: Member): boolean => text[0] === "{";
export const holdsRows = ({ text }: Member): boolean => /^\[\s*[[{]/.test(text);

export function cellOf(value: Member | undefined, fail: Fail): string {
  if (value?.text[0] === '"') return unquote(value, fail).trim();
  return !value || value.text === "null" ? "" : value.text;
}

/** Adds a value to a record. An object within it gives fields with names like `metadata.year`. */
function addField(fields: Map<string, Member>, name: string, value: Member, fail: Fail): void {
  const spark = isObject(value) ? sparkText(value.text) : undefined;
  if (isObject(value) && !spark) {
    for (const member of membersOf(value, fail)) addField(fields, `${name}.${member.key}`, member, fail);
  } else if (fields.has(name)) fail(`${describe(name)} is given twice`, value.offset);
  else fields.set(name, spark ? { ...value, text: spark } : value);
}

export function recordOf(members: Member[], fail: Fail): Map<string, Member> {
  const fields = new Map<string, Member>();
  for (const member of members) addField(fields, member.key, member, fail);
  return fields;
}

export function fieldsOf(value: Member, fail: Fail): Fields {
  if (!isObject(value)) return isArray(value) ? membersOf(value, fail) : [value];
  const spark = sparkText(value.text);
  return spark ? new Map([["values", { ...value, text: spark }]]) : recordOf(membersOf(value, fail), fail);
}

/** A service's reply has its vectors in a list of objects. Each is then a row, with the fields around the list. */
export function unnested(fields: Fields, fail: Fail): Fields[] {
  if (Array.isArray(fields)) return [fields];
  let list: [string, Member] | undefined;
  for (const [name, value] of fields) {
    if (!isArray(value) || !VECTOR.test(value.text) || !/\d\.\d|"(embedding|vector)"/.test(value.text)) continue;
    if (list || !/^\[\s*\{/.test(value.text)) return [fields];
    list = [name, value];
  }
  if (!list) return [fields];
  const [name, value] = list;
  const entries = membersOf(value, fail);
  if (entries.length > 1 && !/embed|vector/i.test(name + value.text)) return [fields];
  return entries.flatMap((entry) => {
    const own = new Map(fields);
    own.delete(name);
    addField(own, name, entry, fail);
    return unnested(own, fail);
  });
}
