// Assembles the similarity kernel. With --check it fails if the committed binary differs.
import { Buffer } from "node:buffer";
import { readFileSync, writeFileSync } from "node:fs";
import process from "node:process";
import wabt from "wabt";
import { KERNEL_SOURCE } from "./kernel_source.ts";

const target = new URL("../../packages/oracles/similarity/_binary.ts", import.meta.url);
const module = (await wabt()).parseWat("kernel.wat", KERNEL_SOURCE, { simd: true, threads: true });
const base64 = Buffer.from(module.toBinary({}).buffer).toString("base64");
const text = `// Written by \`deno task wasm\` from apps/build/kernel_source.ts. Do not edit.
export const BINARY: string =
  "${base64}";
`;

if (!process.argv.includes("--check")) writeFileSync(target, text);
else if (readFileSync(target, "utf8") !== text) {
  console.error("The WebAssembly binary does not match its source. Run `deno task wasm`.");
  process.exit(1);
}
