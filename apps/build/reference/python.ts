// Reads the Python package as text, so that writing the page needs no Python.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "../workspace.ts";
import { item } from "./page.ts";

function source(module: string): string {
  return readFileSync(join(ROOT, "apps/python/submax", `${module}.py`), "utf8").replaceAll("\r", "");
}

/** A docstring in Google's style, with a list for each of its sections. */
function docstring(text = ""): string {
  return text.replace(/\n {12}/g, " ").replace(/^ {8}(\S+):/gm, "- `$1`:").replace(/^ +/gm, "").trim();
}

/** The public fields and methods of a class. */
function memberList(body: string): string {
  const members = body.matchAll(/^ {4}(?:def ((?:__init__|[a-z]\w*)\([^]*?):|([a-z]\w*: .*))\n(?: +"""([^]*?)""")?/gm);
  return [...members].map(([, method, field, doc]) => {
    const signature = (method ?? field).replace(/\s+/g, " ").replace(/\( ?self,? ?/, "(").replace(/ = field\(.*/, "");
    return item(`\`${signature}\``, docstring(doc));
  }).join("\n");
}

function describe(module: string, name: string): string[] {
  const definition = new RegExp(`^((def|class) ${name}\\b[^]*?):\\n {4}"""([^]*?)"""\\n((?: .*\\n|\\n)*)`, "m");
  const found = definition.exec(source(module));
  if (!found) throw new Error(`${name} in ${module}.py must be a function or a class, with a docstring`);
  const [, signature, keyword, doc, body] = found;
  const members = keyword === "class" ? memberList(body) : "";
  return [`### \`submax.${name}\``, `\`\`\`python\n${signature}\n\`\`\``, docstring(doc), members];
}

/** A section with a heading for each name that the package exports. */
export function pythonSection(): string[] {
  const imports = [...source("__init__").matchAll(/^from \.(\w+) import (\([^)]*|.*)/gm)];
  const exports = imports.flatMap(([, module, names]) => names.match(/\w+/g)!.map((name) => ({ module, name })));
  exports.sort((a, b) => a.name.localeCompare(b.name, "en"));
  return ["## Python", ...exports.flatMap(({ module, name }) => describe(module, name))];
}
