// Keeps api.txt, the public surface. Without --check it adds what is new; it never accepts a removal or a change.
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import process from "node:process";
import { failOn, publicEntries, readJsonFile, ROOT, run } from "./workspace.ts";

/** One line for each export and each of its members, from the signatures that `deno doc` prints. */
function exportsOf(specifier: string, path: string): string[] {
  return run(ROOT, process.execPath, "doc", path).split(/^Defined in .*\n\n/m).slice(1).flatMap((entry) => {
    // A signature is followed by its description, which ends at a blank line.
    const [signature] = entry.split("\n"), [, kind, name] = /(\w+)\*? (\w+)/.exec(signature)!;
    const body = kind === "class" || kind === "interface" ? entry.trimEnd().split("\n\n").slice(1).at(-1) ?? "" : "";
    const members = body.split("\n").filter((line) => /^ {2}\S.*[:(]/.test(line) && !line.startsWith("  ```"));
    return [`${specifier} ${signature}`, ...members.map((member) => `${specifier} ${name}: ${member.trim()}`)];
  });
}

interface Schema {
  $ref?: string;
  $defs?: Record<string, Schema>;
  type?: string;
  const?: string;
  enum?: string[];
  properties?: Record<string, Schema>;
  required?: string[];
  items?: Schema;
  anyOf?: Schema[];
  oneOf?: Schema[];
}

/** One line for each form that each field of a problem file may take. */
function fieldsOf(root: Schema): string[] {
  const resolved = (schema: Schema): Schema =>
    schema.$ref ? resolved(root.$defs![schema.$ref.split("/").at(-1)!]) : schema;
  const visit = (given: Schema, path: string): string[] => {
    const schema = resolved(given),
      { properties, required = [], items } = schema,
      options = schema.anyOf ?? schema.oneOf;
    if (options) return options.flatMap((option) => visit(option, path));
    if (items) return visit(items, `${path}[]`);
    if (!properties) return (schema.enum ?? [schema.const ?? `<${schema.type}>`]).map((form) => `${path} = ${form}`);
    // The kinds of objective and constraint, and a file's options, recur in several places and are listed once.
    const kind = properties.type && resolved(properties.type).const,
      own = kind ?? (properties.delimiter ? "file" : path);
    const fields = Object.entries(properties).filter(([name]) => !kind || name !== "type")
      .flatMap(([name, field]) => visit(field, `${own}.${name}${required.includes(name) ? "" : "?"}`));
    return [...own === path ? [] : [`${path} = {${own}}`], ...fields];
  };
  return visit(root, "problem").map((line) => `schema ${line}`);
}

function flagsOf(command: string): string[] {
  const help = run(ROOT, process.execPath, "run", "-A", "apps/cli/main.ts", command, "--help");
  return [...help.matchAll(/^ {2}(--[\w-]+)/gm)].map(([, flag]) => `submax ${command} ${flag}`);
}

const surface = new Set([
  ...publicEntries().flatMap(({ specifier, path }) => exportsOf(specifier, path)),
  ...fieldsOf(readJsonFile(ROOT, "problem.schema.json")),
  ...["solve", "ask", "select", "worker", "experiment"].flatMap(flagsOf),
]);
const path = join(ROOT, "api.txt"),
  promised = new Set(existsSync(path) ? readFileSync(path, "utf8").trim().split("\n") : []);
failOn([...promised.difference(surface)].map((line) => `Removed or changed: ${line}`));
if (!process.argv.includes("--check")) writeFileSync(path, `${[...surface].join("\n")}\n`);
else failOn([...surface.difference(promised)].map((line) => `New, so run \`deno task api\`: ${line}`));
