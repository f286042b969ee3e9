import { SaxesParser } from "saxes";
import type { Source } from "./_source.ts";
import { LIMITS } from "./limits.ts";

export type Attributes = Record<string, string | undefined>;

export interface XmlVisitor {
  open?(name: string, attributes: Attributes, line: number): void;
  /** `text` is what stands after the last tag inside the element. */
  close?(name: string, text: string, line: number): void;
}

/** Walks a document. Names lose their prefix, and entities that the document defines are refused, not expanded. */
export function walkXml(source: Source, visitor: XmlVisitor): void {
  const parser = new SaxesParser(), local = (name: string): string => name.slice(name.indexOf(":") + 1);
  let depth = 0, text = "", started = false;
  parser.on("error", (error) => {
    throw source.error(`the XML is damaged: ${error.message.replace(/^\d+:\d+: /, "")}`, parser.line);
  });
  parser.on("opentag", ({ name, attributes }) => {
    if (++depth > LIMITS.nesting) throw source.error(`it is nested past the limit of ${LIMITS.nesting}`, parser.line);
    text = "";
    visitor.open?.(local(name), attributes as Attributes, parser.line);
  });
  parser.on("text", (part) => text += part);
  parser.on("cdata", (part) => text += part);
  parser.on("closetag", ({ name }) => {
    depth--;
    visitor.close?.(local(name), text, parser.line);
    text = "";
  });
  for (const chunk of source.chunks()) {
    parser.write(started ? chunk : chunk.trimStart());
    started = true;
  }
  parser.close();
}
