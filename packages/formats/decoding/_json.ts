import { describe } from "@submax/core/internal";
import * as jsonc from "jsonc-parser";
import type { Source } from "./_source.ts";
import { LIMITS } from "./limits.ts";

export function parseJson(source: Source): unknown {
  const top: unknown[] = [], open: (unknown[] | Record<string, unknown>)[] = [top];
  let key = "";
  const put = (value: unknown): void => {
    const parent = open.at(-1)!;
    if (Array.isArray(parent)) parent.push(value);
    // Plain assignment would let the key __proto__ replace the prototype.
    else Object.defineProperty(parent, key, { value, enumerable: true, writable: true, configurable: true });
  };
  const begin = (value: unknown[] | Record<string, unknown>, line: number): void => {
    put(value);
    if (open.push(value) > LIMITS.nesting + 1) {
      throw source.error(`it is nested past the limit of ${LIMITS.nesting}`, line + 1);
    }
  };
  jsonc.visit(source.text().replaceAll("\r\r\n", "\n"), {
    onObjectBegin: (_offset, _length, line) => begin({}, line),
    onArrayBegin: (_offset, _length, line) => begin([], line),
    onObjectEnd: () => void open.pop(),
    onArrayEnd: () => void open.pop(),
    onLiteralValue: put,
    onObjectProperty(name, _offset, _length, line): void {
      if (Object.hasOwn(open.at(-1)!, key = name)) throw source.error(`${describe(name)} is given twice`, line + 1);
    },
    onError(code, _offset, _length, line, column): void {
      const cause = jsonc.printParseErrorCode(code).replace(/\B[A-Z]/g, " $&").toLowerCase();
      throw source.error(`this is not JSON: ${cause} at column ${column + 1}`, line + 1);
    },
  }, { allowTrailingComma: true });
  return top[0];
}
