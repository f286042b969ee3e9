import process from "node:process";
import { publicEntries, ROOT, run } from "../workspace.ts";
import { item, link } from "./page.ts";

interface Parameter {
  /** Only one with a default has this. */
  left?: { name?: string };
}

interface Documented {
  name?: string;
  def?: { params?: Parameter[] };
  functionDef?: { params?: Parameter[] };
  params?: Parameter[];
  jsDoc?: { doc?: string; tags?: { kind: string; name?: string; doc?: string; tsType?: { repr: string } }[] };
}

interface Declaration extends Documented {
  kind: string;
  declarationKind: string;
  location: { filename: string; line: number };
  def?: {
    params?: Parameter[];
    extends?: string | { repr: string }[];
    constructors?: Documented[];
    properties?: Documented[];
    methods?: Documented[];
  };
}

interface Module {
  module_doc?: { doc?: string };
  symbols: { name: string; declarations: Declaration[] }[];
}

/** The JSON has types only as trees, so signatures come from the text. They are keyed by file and line. */
function printedEntries(path: string): Map<string, string[]> {
  const entries = run(ROOT, process.execPath, "doc", path).split(/^Defined in /m).slice(1);
  return new Map(entries.map((entry) => [entry.replace(/:\d+\n[^]*/, ""), entry.split("\n").slice(2)]));
}

function prose(text = ""): string {
  return text.replace(/\{@link(?:code)? ([^}]+)\}/g, "`$1`").trim();
}

/** `deno doc` prints a parameter with a default as if it were required. */
function withOptionals(signature: string, owner: Documented): string {
  const { params = [] } = owner.def ?? owner.functionDef ?? owner;
  return params.reduce(
    (text, { left }) => left?.name ? text.replace(new RegExp(`(?<=\\(|, )${left.name}:`), `${left.name}?:`) : text,
    signature,
  );
}

function inherited({ def }: Declaration): string {
  const parents = Array.isArray(def?.extends) ? def.extends.map(({ repr }) => repr) : [];
  // A utility type such as Omit has no heading.
  const links = parents.filter((name) => !/^(Omit|Pick|Partial|Required)$/.test(name)).map((name) =>
    link(`\`${name}\``, `interface ${name}`)
  );
  return links.length ? `It also has the members of ${links.join(" and ")}.` : "";
}

function memberList({ def }: Declaration, printed: string[]): string {
  const members = [def?.constructors, def?.properties, def?.methods].flatMap((list) => list ?? []);
  return members.flatMap((member) => {
    const { name, jsDoc } = member;
    const start = new RegExp(
      `^ {2}((readonly|static|get|async|override|abstract) )*${name?.replace(/\W/g, "\\$&")}[?(:<]`,
    );
    const signature = printed.findLast((line) => start.test(line))?.trim().replace(/^readonly /, "");
    return signature ? [item(`\`${withOptionals(signature, member)}\``, prose(jsDoc?.doc))] : [];
  }).join("\n");
}

function describe(declaration: Declaration, printed: string[]): string[] {
  const { doc, tags = [] } = declaration.jsDoc ?? {};
  const notes = tags.filter((tag) => tag.doc && tag.kind !== "example").map(({ kind, name, doc, tsType }) => {
    const label = kind === "return" ? "Returns" : kind[0].toUpperCase() + kind.slice(1);
    return item(name ? `\`${name}\`` : label + (tsType ? ` \`${tsType.repr}\`` : ""), prose(doc));
  });
  const examples = tags.filter(({ kind }) => kind === "example").map((tag) => prose(tag.doc));
  const blocks = [
    `\`\`\`ts\n${withOptionals(printed[0], declaration)}\n\`\`\``,
    prose(doc),
    notes.join("\n"),
    memberList(declaration, printed),
    inherited(declaration),
  ];
  return [...blocks, ...examples];
}

/** A section for each public module of the packages, with a heading for each export. */
export function exportSections(): string[] {
  const described = new Set<string>();
  return publicEntries().flatMap(({ specifier, path }) => {
    const printed = printedEntries(path);
    const { nodes }: { nodes: Record<string, Module> } = JSON.parse(run(ROOT, process.execPath, "doc", "--json", path));
    const [{ module_doc, symbols }] = Object.values(nodes);
    const exports = symbols.filter(({ declarations }) => declarations[0].declarationKind === "export")
      .sort((a, b) => a.name.localeCompare(b.name, "en"));
    const again: string[] = [];
    const blocks = exports.flatMap(({ name, declarations }) => {
      const places = declarations.map(({ location }) => `${location.filename}:${location.line}`);
      // The kind keeps apart the anchors of names that differ only in case.
      const heading = `${declarations[0].kind.replace("typeAlias", "type")} \`${name}\``;
      if (described.has(places[0])) {
        again.push(link(`\`${name}\``, heading));
        return [];
      }
      described.add(places[0]);
      // The body of an overloaded function is not printed.
      const overloads = declarations.flatMap((one, k) =>
        printed.has(places[k]) ? describe(one, printed.get(places[k])!) : []
      );
      return [`### ${heading}`, ...overloads];
    });
    const also = again.length ? `It also exports ${again.join(", ")}.` : "";
    // The examples are run where they are written, and a signature is no program.
    return [`## @submax/${specifier}`, prose(module_doc?.doc), also, ...blocks].map((block) =>
      block.replace(/^```ts$/gm, "```ts ignore")
    );
  });
}
