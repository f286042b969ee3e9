import spawn from "cross-spawn";
import { delimiter, resolve } from "node:path";
import { filesUnder, kindOf } from "./code_files.ts";

const PYTHON_CODE = /\.(py|so|pyd)$/;
const LOOKUP_MILLISECONDS = 10_000;
/** Prints where a top-level module is, without importing it. The standard library is part of the interpreter. */
const LOOKUP = `
import importlib.util, sys
name = sys.argv[1]
spec = None if name in getattr(sys, "stdlib_module_names", ()) else importlib.util.find_spec(name)
if spec: print("\\n".join(spec.submodule_search_locations or [spec.origin]))`;

function codeAt(path: string): string[] {
  return kindOf(path) === "file" ? [path] : filesUnder(path, PYTHON_CODE);
}

/** The files of the module or whole package that `python -m name` runs. */
export function pythonModule(python: string, name: string, cwd: string, env: NodeJS.ProcessEnv): string[] {
  const [top] = name.split(".");
  if (!top) return [];
  for (const folder of ["", ...env.PYTHONPATH?.split(delimiter) ?? []]) {
    const path = resolve(cwd, folder, top);
    if (kindOf(resolve(path, "__init__.py"))) return codeAt(path);
    if (kindOf(`${path}.py`)) return [`${path}.py`];
  }
  // On Windows the interpreter may be a batch file, whose arguments cannot hold a line break.
  const { stdout } = spawn.sync(python, ["-", top], {
    input: LOOKUP,
    cwd,
    env,
    encoding: "utf8",
    timeout: LOOKUP_MILLISECONDS,
  });
  const places: string[] = (stdout ?? "").split(/\r?\n/).filter(Boolean);
  // A wrapper such as `uv run` may supply another interpreter, with the project installed in it.
  return (places.length ? places : [top, `src/${top}`]).flatMap((place) => codeAt(resolve(cwd, place)));
}
