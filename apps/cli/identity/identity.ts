import type { PartSpec } from "@submax/problems";
import { isBlackBox } from "@submax/problems/internal";
import { createHash } from "node:crypto";
import { statSync } from "node:fs";
import { resolve } from "node:path";
import type { LocalInputs } from "../local_inputs.ts";

/** Other arguments may name files that the command writes, so only these count as its code. */
export const SCRIPT = /\.(py|[cm]?[jt]s|r|jl|sh|rb|pl|lua|m|php|jar)$/i;

/**
 * Names the function by what fixes its values, and by nothing that differs between machines or settings. Journals
 * store the result, so the way it is computed must never change. `codeDigests` covers what this leaves out.
 */
export async function identify(spec: PartSpec, inputs: LocalInputs): Promise<string> {
  const hash = createHash("sha256").update(spec.type);
  const addCode = async (path: string): Promise<unknown> =>
    hash.update(`\0${new TextDecoder().decode(await inputs.bytes(path)).replaceAll("\r\n", "\n")}`);
  const box = isBlackBox(spec) ? spec : undefined;
  if (box?.id) return box.id;
  if (box?.type === "module") await addCode(box.path);
  else if (box?.type === "http") hash.update(`\0${box.url}`);
  else if (box?.type === "command") {
    for (const [k, word] of box.argv.entries()) {
      const code = (SCRIPT.test(word) || (k === 0 && word.startsWith("./"))) && word.length < 256 &&
        statSync(resolve(inputs.folder, word), { throwIfNoEntry: false })?.isFile();
      if (code) await addCode(word);
      else hash.update(`\0${word}`);
    }
  } else if (spec.type === "worst-case") {
    for (const { objective } of spec.parts as { objective: PartSpec }[]) hash.update(await identify(objective, inputs));
  } else {
    const sorted = (_: string, value: unknown): unknown =>
      value?.constructor === Object
        ? Object.fromEntries(Object.entries(value).sort(([a], [b]) => a < b ? -1 : 1))
        : value;
    hash.update(JSON.stringify(spec, sorted));
    for (const name of [...inputs.dataFiles].sort().filter((name) => name !== "-")) {
      const content = await inputs.content(name);
      if (ArrayBuffer.isView(content)) hash.update(content);
      else for (const { size, read } of content) hash.update(read(0, size));
    }
  }
  return hash.digest("hex").slice(0, 24);
}
