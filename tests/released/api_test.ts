import assert from "node:assert/strict";
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { HERE, ROOT } from "./support.ts";

function linesOf(folder: string): string[] {
  return readFileSync(join(folder, "api.txt"), "utf8").trim().split(/\r?\n/);
}

/** What a line is about, and the words and signs that describe it. */
function parse(line: string) {
  const plain = line.replace(/\b(async|override|readonly) /g, "");
  const field = /^(schema \S+) = (.*)/.exec(plain);
  const declaration = /^(\S+ (?:function\*? |class |interface |type |const |\w+: )[\w.[\]]+)(.*)/.exec(plain);
  if (field) {
    // A field may become optional but not required, so each step of its path is compared.
    return { subject: `${field[1].replaceAll("?", "")} = ${field[2]}`, tokens: tokensOf(field[1]) };
  }
  return { subject: declaration?.[1] ?? plain, tokens: tokensOf(declaration?.[2] ?? "") };
}

function tokensOf(text: string): string[] {
  return text.match(/"[^"]*"|\w+|\S/g) ?? [];
}

/**
 * The promised lines that are gone. A line may gain words (a wider union, one more option), name a type that extends
 * the old one, or move to a base interface. That such gains are compatible is for the compiler to say, on the programs
 * beside this one.
 */
function lost(promised: string[], current: string[]): string[] {
  const today = current.map(parse);
  const bases = new Map<string, string[]>();
  for (const line of current) {
    const match = /^\S+ (?:interface|class) (\w+)(?:<.*?>)? extends (.*)/.exec(line);
    if (match) bases.set(match[1], match[2].replace(/<.*?>/g, "").match(/\w+/g) ?? []);
  }
  const lineage = (name: string): string[] => [name, ...(bases.get(name) ?? []).flatMap(lineage)];
  const holds = (wide: string[], narrow: string[]) => {
    let matched = 0;
    for (const token of wide) if (lineage(token).includes(narrow[matched])) matched++;
    return matched === narrow.length;
  };
  return promised.filter((line) => {
    const { subject, tokens } = parse(line);
    const member = /^(\S+) (\w+): (.*)/.exec(subject);
    const subjects = member
      ? lineage(member[2]).map((owner) => `${member[1]} ${owner}: ${member[3]}`)
      : [subject, subject.replace("<integer>", "<number>")];
    return !today.some((entry) => subjects.includes(entry.subject) && holds(entry.tokens, tokens));
  });
}

Deno.test("api.txt holds all that was released", () => {
  assert.deepEqual(lost(linesOf(HERE), linesOf(ROOT)), []);
});

Deno.test("the comparison accepts widening and refuses narrowing", () => {
  const widenings = [
    ['a type T = "x" | "y"', 'a type T = "x" | "z" | "y"'],
    ["a function f(options: { k: number; }): T", "a function f(options: { k: number; exact?: boolean; }): T"],
    ["a I: readonly k: number", "a I: readonly k?: number"],
    ["schema box.k = <number>", "schema box.k? = <number>"],
    ["a function f(options: I): T", "a function f(options: J): T", "a interface J extends I"],
    ["a I: readonly k: number", "a Base: readonly k: number", "a interface I extends Base"],
  ];
  for (const [before, ...after] of widenings) {
    assert.deepEqual(lost([before], after), []);
    assert.deepEqual(lost([after[0]], [before]), [after[0]]);
  }
  assert.equal(lost(["submax solve --seed"], ["submax solve --seeds"]).length, 1);
});

Deno.test("every released function, class and constant can be imported", async () => {
  for (const line of linesOf(HERE)) {
    const match = /^(\S+) (?:async )?(?:function\*?|class|const) (\w+)/.exec(line);
    if (match) assert.ok(match[2] in await import(`@submax/${match[1]}`), line);
  }
});
