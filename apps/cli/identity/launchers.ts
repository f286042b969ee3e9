// Programs that only run other code. An upgrade of one is no change to the user's function.
import { basename } from "node:path";

/** What a launcher takes: a command, a script, or shell code. */
export type Launcher = "wrapper" | "python" | "shell" | "interpreter";

const NAMES: Record<Launcher, string> = {
  wrapper: "g?timeout env nice ionice nohup g?stdbuf unbuffer setsid time taskset chrt numactl flock prlimit exec " +
    "sudo xvfb-run wine mpirun mpiexec srun uvx? poetry pipenv pdm hatch pixi conda (micro)?mamba npx bundle",
  python: "py pythonw? pypy ipython",
  shell: "(ba|da|z|k|a|t?c|fi)?sh",
  interpreter: "node(js)? deno bun tsx ts-node rscript r julia ruby perl php lua(jit)? java scala groovy kotlin " +
    "dotnet mono octave(-cli)? matlab tclsh guile racket sbcl runghc ocaml elixir escript swipl [gmn]?awk go " +
    "wasmtime pwsh powershell cmd",
};
const PATTERNS = Object.entries(NAMES).map(([kind, names]) => ({
  kind: kind as Launcher,
  pattern: new RegExp(`^(${names.replaceAll(" ", "|")})(-?\\d[\\d.]*t?)?(\\.exe)?$`, "i"),
}));

/** The kind of launcher that a word names, with any folder and version. */
export function launcherOf(word: string): Launcher | undefined {
  return PATTERNS.find(({ pattern }) => pattern.test(basename(word)))?.kind;
}
