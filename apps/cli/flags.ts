import { InputError } from "@submax/core";
import { checkNumber, messageOf, type NumberKind } from "@submax/core/internal";
import { didYouMean } from "@submax/problems/internal";
import { resolve } from "node:path";
import process from "node:process";
import { fileURLToPath } from "node:url";
import { parseArgs } from "node:util";

/** For each flag, the name of its value ("" for a switch) what it does, and what only docs/reference/ adds. */
export type FlagTable = Record<string, [value: string, help: string, more?: string]>;

/** A path from the command line. `deno task` changes to the project's root, and says where the user was. */
export function userPath(path: string): string {
  // Anywhere else, INIT_CWD was left by some outer tool and says nothing about this command.
  const asTask = "Deno" in globalThis && resolve(fileURLToPath(new URL("../..", import.meta.url))) === process.cwd();
  return path === "-" ? path : resolve((asTask && process.env.INIT_CWD) || ".", path);
}

export class Flags {
  readonly positionals: string[];
  readonly help: string;
  readonly #values: Record<string, (string | boolean)[] | undefined>;

  constructor(args: string[], usage: string, given: FlagTable) {
    const table: FlagTable = { ...given, help: ["", "show this text"] }, names = Object.keys(table);
    const lines = names.map((name) => `  ${`--${name} ${table[name][0]}`.padEnd(24)}${table[name][1]}`);
    this.help = `Usage: submax ${usage}\n\n${lines.join("\n")}\n\nExit codes: 0 solved, 1 the run failed, 2 bad input.`;
    // This is how `deno task reference` reads the table.
    if (args.includes("--help") && process.env.SUBMAX_HELP === "json") this.help = JSON.stringify({ usage, table });
    const options = Object.fromEntries(
      names.map((
        name,
      ) => [name, { type: table[name][0] ? "string" as const : "boolean" as const, multiple: true as const }]),
    );
    try {
      const parsed = parseArgs({
        args: args.map((arg) => arg === "-h" ? "--help" : arg),
        options,
        allowPositionals: true,
      });
      [this.#values, this.positionals] = [parsed.values, parsed.positionals];
    } catch (error) {
      // A value may hold a password, so only the name is repeated.
      const unknown = args.map((arg) => arg.split("=")[0]).find((arg) =>
        /^--./.test(arg) && !names.includes(arg.slice(2))
      );
      throw new InputError(
        unknown
          ? `There is no option ${unknown}.${didYouMean(unknown, names.map((name) => `--${name}`))}`
          : messageOf(error),
      );
    }
    if (this.positionals.some((arg) => /^\s*rediss?:\/\//i.test(arg))) {
      throw new InputError("A Redis address belongs right after --redis");
    }
  }

  has(name: string): boolean {
    return this.#values[name] !== undefined;
  }

  text(name: string): string | undefined {
    return this.texts(name).at(-1);
  }

  /** The values of these flags, by name. */
  named<Name extends string>(...names: Name[]): Partial<Record<Name, string>> {
    return Object.fromEntries(names.map((name) => [name, this.text(name)])) as Partial<Record<Name, string>>;
  }

  /** Every value of a flag that may be repeated. */
  texts(name: string): string[] {
    return (this.#values[name] ?? []) as string[];
  }

  path(name: string): string | undefined {
    return this.has(name) ? userPath(this.text(name)!) : undefined;
  }

  number(name: string, kind: NumberKind): number | undefined {
    const text = this.text(name);
    return text === undefined
      ? undefined
      : checkNumber(`--${name}`, text.trim() && !Number.isNaN(+text) ? +text : text, kind);
  }

  /** A share below 1, written as `0.01` or `1%`. */
  share(name: string): number | undefined {
    const text = this.text(name);
    if (text === undefined) return undefined;
    const digits = text.replace(/%$/, "");
    const share = Number(digits) / (digits === text ? 1 : 100);
    if (digits.trim() && share >= 0 && share < 1) return share;
    throw new InputError(`--${name} must be a share from 0 to below 100%, such as 1% or 0.01; found "${text}"`);
  }

  choice<T extends string>(name: string, choices: readonly T[]): T | undefined {
    const text = this.text(name);
    if (text === undefined || choices.includes(text as T)) return text as T | undefined;
    throw new InputError(
      `--${name} must be one of ${choices.join(", ")}; found "${text}".${didYouMean(text, choices)}`,
    );
  }

  /** The one file that the command works on. */
  file(what: string): string {
    if (this.positionals.length === 1) return userPath(this.positionals[0]);
    throw new InputError(`Expected one ${what}, found ${this.positionals.length}\n\n${this.help}`);
  }
}
