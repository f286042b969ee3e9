// What the generated pages share: their head, their table of contents and their lists.

export interface Page {
  readonly title: string;
  /** Paragraphs of Markdown. Each heading is one of its own. */
  readonly blocks: string[];
  /** The flags or fields that have no description. */
  readonly undescribed: string[];
}

/** A link to a heading of the same page, by the anchor that GitHub gives it. */
export function link(text: string, heading: string): string {
  return `[${text}](#${heading.toLowerCase().replace(/[^\p{L}\p{N} _-]/gu, "").replaceAll(" ", "-")})`;
}

/** Descriptions are written as fragments, in plain text or with code in backticks. */
export function sentence(text: string | undefined): string {
  if (!text) return "";
  const escaped = text.replace(/`[^`]*`|[<*\\]/g, (match) => match.length > 1 ? match : `\\${match}`);
  return escaped.replace(/^[a-z](?=[a-z]* )/, (first) => first.toUpperCase()).replace(/(?<![.?!,])$/, ".");
}

export function item(term: string, description: string): string {
  return `- ${term}${description && ": "}${description.trim().replaceAll("\n", "\n  ")}`;
}

function contents(blocks: string[]): string {
  const sections: { heading: string; entries: string[] }[] = [];
  for (const block of blocks) {
    const [, level, heading] = /^(###?) (.*)$/.exec(block) ?? [];
    if (level === "##") sections.push({ heading, entries: [] });
    if (level === "###") sections.at(-1)!.entries.push(link(/`.*`/.exec(heading)?.[0] ?? heading, heading));
  }
  return sections.map(({ heading, entries }) => item(link(heading, heading), entries.join(", "))).join("\n");
}

export function markdown({ title, blocks }: Page): string {
  const notice = "This page is generated from the source by `deno task reference`. Do not edit it.";
  const first = blocks.findIndex((block) => block.startsWith("## "));
  const all = [`# ${title}`, notice, ...blocks.slice(0, first), contents(blocks), ...blocks.slice(first)];
  return `${all.filter(Boolean).join("\n\n")}\n`;
}
