import process from "node:process";
import { publicEntries, ROOT, run } from "../workspace.ts";
import { item } from "./page.ts";

interface Documented {
  name?: string;
  jsDoc?: { doc?: string; tags?: { kind: string; name?: string; doc?: string }[] };
}

interface Declaration extends Documented {
  kind: string;
  declarationKind: string;
  location: { filename: string; line: number };
  def?: { constructors?: Documented[]; properties?: Documented[]; methods?: Documented[] };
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

function memberList({ def }: Declaration, printed: string[]): string {
  const members = [def?.constructors, def?.properties, def?.methods].flatMap((list) => list ?? []);
  return members.flatMap(({ name, jsDoc }) => {
    const start = new RegExp(
      `^ {2}((readonly|static|get|async|override|abstract) )*${name?.replace(/\W/g, "\\$&")}[?(:<]`,
    );
    const signature = printed.findLast((line) => start.test(line))?.trim().replace(/^readonly /, "");
    return signature ? [item(`\`${signature}\``, prose(jsDoc?.doc))] : [];
  }).join("\n");
}

function describe(declaration: Declaration, printed: string[]): string[] {
  const { doc, tags = [] } = declaration.jsDoc ?? {};
  const notes = tags.filter((tag) => tag.doc && tag.kind !== "example").map(({ kind, name, doc }) => {
    const label = kind === "return" ? "Returns" : kind[0].toUpperCase() + kind.slice(1);
    return item(name ? `\`${name}\`` : label, prose(doc));
  });
  const examples = tags.filter(({ kind }) => kind === "example").map((tag) => prose(tag.doc));
  const blocks = [`\`\`\`ts\n${printed[0]}\n\`\`\``, prose(doc), notes.join("\n"), memberList(declaration, printed)];
  // The examples are run where they are written, and a signature is no program.
  return [...blocks, ...examples].map((block) => block.replace(/^```ts$/gm, "```ts ignore"));
}

/** A section for each public module of the packages, with a heading for each export. */
export function exportSections(): string[] {
  return publicEntries().flatMap(({ specifier, path }) => {
    const printed = printedEntries(path);
    const { nodes }: { nodes: Record<string, Module> } = JSON.parse(run(ROOT, process.execPath, "doc", "--json", path));
    const [{ module_doc, symbols }] = Object.values(nodes);
    const exports = symbols.filter(({ declarations }) => declarations[0].declarationKind === "export")
      .sort((a, b) => a.name.localeCompare(b.name, "en"))
      .flatMap(({ name, declarations }) => [
        // The kind keeps apart the anchors of names that differ only in case.
        `### ${declarations[0].kind.replace("typeAlias", "type")} \`${name}\``,
        ...declarations.flatMap((declaration) => {
          const lines = printed.get(`${declaration.location.filename}:${declaration.location.line}`);
          return lines ? describe(declaration, lines) : [];
        }),
      ]);
    return [`## @submax/${specifier}`, prose(module_doc?.doc).replace(/^```ts$/gm, "```ts ignore"), ...exports];
  });
}
