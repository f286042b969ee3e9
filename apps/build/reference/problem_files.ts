import { jsonSchema } from "@submax/problems/internal";
import { item, link, type Page, sentence } from "./page.ts";

interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  description?: string;
  type?: string | string[];
  const?: string;
  enum?: string[];
  minimum?: number;
  maximum?: number;
  exclusiveMinimum?: number;
  exclusiveMaximum?: number;
  properties?: Record<string, Schema>;
  additionalProperties?: Schema | false;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

const root = await jsonSchema() as Schema;
const RANGE = { minimum: "≥", exclusiveMinimum: ">", maximum: "≤", exclusiveMaximum: "<" } as const;

/** A description beside a reference takes the place of the one that it refers to. */
function resolved({ $ref, ...own }: Schema): Schema {
  return $ref ? { ...resolved(root.$defs![$ref.split("/").at(-1)!]), ...own } : own;
}

/** The forms that a value may take. */
function formsOf(given: Schema): Schema[] {
  const schema = resolved(given);
  return (schema.anyOf ?? schema.oneOf)?.flatMap(formsOf) ?? [schema];
}

const isFile = (form: Schema): boolean => !!form.properties?.delimiter;
const kindOf = (form: Schema): string | undefined => form.properties?.type && resolved(form.properties.type).const;
const objectives = formsOf(root.properties!.objective);
const constraints = formsOf(root.properties!.constraint);

function formName(form: Schema): string[] {
  const values = form.const === undefined ? form.enum : [form.const];
  if (values) return values.map((value) => `\`${JSON.stringify(value)}\``);
  if (isFile(form)) return [link("file", "File options")];
  if (kindOf(form)) {
    const isObjective = objectives.some((objective) => kindOf(objective) === kindOf(form));
    return [isObjective ? link("objective", "Objectives") : link("constraint", "Constraints")];
  }
  if (form.items) return [`list of ${typeName(form.items, true)}`];
  if (form.additionalProperties) return [`${typeName(form.additionalProperties, true)} by name`];
  const range = Object.entries(RANGE).flatMap(([key, sign]) => {
    const limit = form[key as keyof typeof RANGE];
    return limit === undefined || Math.abs(limit) === Number.MAX_SAFE_INTEGER ? [] : [`${sign} ${limit}`];
  });
  return [form.type ?? "anything"].flat().map((type) => `${type} ${range.join(" and ")}`.trim());
}

function typeName(schema: Schema, nested = false): string {
  const forms = formsOf(schema);
  // A path alone is the short form of a file.
  const shown = forms.some(isFile) ? forms.filter((form) => form.type !== "string" || form.enum || form.const) : forms;
  const names = [...new Set(shown.flatMap(formName))];
  return nested && names.length > 1 ? `(${names.join(" or ")})` : names.join(" or ");
}

/** A list of an object's fields, with the fields of any plain object in it beneath them. */
function fieldList(owner: Schema, path: string, undescribed: string[]): string {
  const { properties = {}, required = [] } = owner;
  const names = Object.keys(properties).filter((name) => name !== "$schema" && !(name === "type" && kindOf(owner)));
  return names.map((name) => {
    const field = resolved(properties[name]);
    if (!field.description) undescribed.push(`${path}.${name}`);
    const inner = formsOf(field).flatMap((form) => form.items ? formsOf(form.items) : [form])
      .filter((form) => form.properties && !isFile(form) && !kindOf(form))
      .map((form) => fieldList(form, `${path}.${name}`, undescribed));
    const term = `**\`${name}\`** (${required.includes(name) ? "required; " : ""}${typeName(field)})`;
    return [item(term, sentence(field.description)), ...inner].join("\n").replaceAll("\n", "\n  ");
  }).join("\n");
}

/** Every field of a problem file, of each objective and constraint, and of a file. */
export function problemFilesPage(): Page {
  const undescribed: string[] = [];
  const section = (kind: Schema): string[] => {
    const name = kindOf(kind)!;
    if (!kind.description) undescribed.push(name);
    return [`### \`${name}\``, sentence(kind.description), fieldList(kind, name, undescribed)];
  };
  const blocks = [
    "A problem file is one JSON object. A field is optional unless it is marked as required. For completion in an " +
    "editor, point `$schema` at [problem.schema.json](../../problem.schema.json), which `submax schema` prints.",
    "## The problem",
    fieldList(root, "problem", undescribed),
    "## Objectives",
    "`objective` is an object whose `type` is one of these names.",
    ...objectives.flatMap(section),
    "## Constraints",
    "`constraint` is an object whose `type` is one of these names.",
    ...constraints.flatMap(section),
    "## File options",
    "Where a field takes a file, give its path, or an object with these fields.",
    fieldList(formsOf(root.properties!.history).find(isFile)!, "file", undescribed),
  ];
  return { title: "Problem files", blocks, undescribed };
}
