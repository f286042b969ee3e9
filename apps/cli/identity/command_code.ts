// Finds the files that hold a command's code, apart from its launchers and from files that it may write.
import { accessSync, constants } from "node:fs";
import { basename, delimiter, dirname, extname, resolve } from "node:path";
import process from "node:process";
import { filesUnder, headOf, isProgram, kindOf } from "./code_files.ts";
import { SCRIPT } from "./identity.ts";
import { type Launcher, launcherOf } from "./launchers.ts";
import { pythonModule } from "./python_module.ts";

/** Where a command's words are looked up. */
interface Place {
  cwd: string;
  readonly env: NodeJS.ProcessEnv;
}

/** For each word that names code, its files. */
type Code = Map<string, string[]>;

/** Code that an interpreter or `go run` takes, beyond what the journal's id covers. */
const SOURCE = /\.(go|java|kts?|scala|groovy|tcl|awk|scm|rkt|lisp|hs|ml|exs?|ps1|bat|cmd|bash|py[cz]|[jt]sx)$/i;
const SYSTEM_FOLDER = /^(\/usr)?\/s?bin$/;
const ASSIGNMENT = /^([A-Za-z_]\w*)=(.*)$/s;
const CLASS_PATH = /^(-cp|-classpath|--class-path)$/;
const SHELL_SCRIPT = /^#!.*\b(ba|da|z|k)?sh\b/;
/** How much of a shell script is searched for the programs that it runs. */
const SCRIPT_BYTES = 2 ** 16;
/** What an interpreter runs when it is given a folder, or a name without its ending. */
const ENTRY_POINTS = ["", ".js", ".class", "/__main__.py", "/index.js"];

function mayExecute(path: string): boolean {
  try {
    accessSync(path, constants.X_OK);
    return kindOf(path) === "file";
  } catch {
    return false;
  }
}

/** The names that Windows tries for a word. Beside `tool.cmd`, a plain `tool` is mostly a script for other systems. */
export function windowsNames(word: string, pathExt: string = ".COM;.EXE;.BAT;.CMD"): string[] {
  const extended = pathExt.split(";").filter(Boolean).map((ending) => word + ending.toLowerCase());
  return extname(word) ? [word, ...extended] : [...extended, word];
}

/** The file that the system would run for a word. */
function which(word: string, { cwd, env }: Place): string | undefined {
  const windows = process.platform === "win32";
  const folders = basename(word) === word
    ? [...windows ? [""] : [], ...(env.PATH ?? env.Path ?? "").split(delimiter)]
    : [""];
  const names = windows ? windowsNames(word, env.PATHEXT) : [word];
  return folders.flatMap((folder) => names.map((name) => resolve(cwd, folder, name))).find(mayExecute);
}

/** The commands in shell code, as words. Only plain paths are understood, and those beside the script itself. */
function shellCommands(text: string, scriptFolder: string): string[][] {
  const plain = text.replace(/(^|\s)#.*/g, "$1").replaceAll("\\\n", " ")
    .replace(/\$\(dirname "?\$0"?\)|\$\{0%\/\*\}/g, () => scriptFolder)
    .replace(/\d?>[>&]?\s*[^\s;|&]+/g, " ");
  return plain.split(/[\n;|&]+/).map((command) =>
    (command.match(/(?:"[^"]*"|'[^']*'|[^\s"'()<])+/g) ?? []).map((word) => word.replace(/["']/g, ""))
  );
}

function addShellCode(code: Code, text: string, place: Place, scriptFolder: string): void {
  const inner = { cwd: place.cwd, env: { ...place.env } };
  for (const words of shellCommands(text, scriptFolder)) {
    if (words[0] === "cd" && words[1]) inner.cwd = resolve(inner.cwd, words[1]);
    else addCommand(code, words, inner, true);
  }
}

function addFile(code: Code, word: string, path: string, place: Place, launcher?: Launcher): void {
  if ([...code.values()].some((paths) => paths.includes(path))) return;
  // A name that holds the problem's folder would differ once that is moved.
  const name = word.startsWith(place.cwd) ? `.${word.slice(place.cwd.length)}` : word;
  code.set(name, [...code.get(name) ?? [], path]);
  const text = headOf(path, SCRIPT_BYTES).toString();
  const isShellCode = SHELL_SCRIPT.test(text) || (launcher === "shell" && !isProgram(path)) || path.endsWith(".sh");
  if (isShellCode) addShellCode(code, text, place, dirname(path));
}

/** Whether an argument is plainly code. Any other may name a file that the program writes. */
function isCode(word: string, { cwd }: Place): boolean {
  const path = resolve(cwd, word);
  return kindOf(path) === "file" && (SCRIPT.test(word) || SOURCE.test(word) || isProgram(path));
}

function addArguments(code: Code, words: readonly string[], place: Place): void {
  for (const word of words.map((word) => word.replace(/^--?[\w-]+=/, ""))) {
    if (isCode(word, place) && !launcherOf(word)) addFile(code, word, resolve(place.cwd, word), place);
  }
}

/** Adds what an interpreter runs: its first operand, a module, a class path or shell code. */
function addInterpreted(code: Code, [interpreter, ...words]: readonly string[], place: Place): void {
  const launcher = launcherOf(interpreter);
  for (const [k, word] of words.entries()) {
    const next = words[k + 1] ?? "";
    const module = launcher === "python" ? /^-[bBdEiIOPqsSuv]*m(.*)$/.exec(word) : null;
    if (module) {
      const name = module[1] || next;
      code.set(name, pythonModule(which(interpreter, place) ?? interpreter, name, place.cwd, place.env));
      break;
    }
    if (launcher === "shell" && /^-[a-z]*c$/.test(word)) {
      addShellCode(code, next, place, place.cwd);
      break;
    }
    if (CLASS_PATH.test(word)) {
      const paths = next.split(delimiter).map((entry) => resolve(place.cwd, entry.replace(/\*$/, "")));
      code.set(next, paths.flatMap((path) => kindOf(path) === "file" ? [path] : filesUnder(path, /\.(class|jar)$/)));
      break;
    }
    // After code on the command line, the rest are that code's arguments.
    if (/^(-c|eval|--eval)$/.test(word) || (word === "-e" && launcher !== "shell")) break;
    if (word.startsWith("-")) continue;
    const script = ENTRY_POINTS.map((end) => resolve(place.cwd, word + end)).find((path) => kindOf(path) === "file");
    if (!script) continue;
    // Scripts have a known ending or none, unlike the settings or log that a flag may name.
    if (words[k - 1]?.startsWith("-") && extname(script) && !isCode(script, place)) continue;
    addFile(code, word, script, place, launcher);
    break;
  }
  addArguments(code, words, place);
}

/** Adds one command. In shell code, the system's tools are taken for plumbing. */
function addCommand(code: Code, words: readonly string[], place: Place, inShell = false): void {
  let wrapped = false;
  for (const [k, word] of words.entries()) {
    const rest = words.slice(k + 1);
    const assignment = ASSIGNMENT.exec(word);
    if (assignment) {
      place.env[assignment[1]] = assignment[2].replace(/\$\{?(\w+)\}?/g, (_, name) => place.env[name] ?? "");
      continue;
    }
    const launcher = rest.length ? launcherOf(word) : undefined;
    if (launcher && launcher !== "wrapper") return addInterpreted(code, words.slice(k), place);
    wrapped ||= launcher === "wrapper";
    if (launcher) continue;
    if (wrapped && /^(-C|--chdir)$/.test(words[k - 1])) {
      place.cwd = resolve(place.cwd, word);
      continue;
    }
    const path = which(word, place);
    // A wrapper's own arguments come before its command.
    if (wrapped && !(path && (isProgram(path) || !rest.length))) continue;
    // A tool of the system's that is handed code is a launcher, whatever its name.
    const isTool = path && SYSTEM_FOLDER.test(dirname(path)) && (inShell || rest.some((other) => isCode(other, place)));
    if (path && !isTool) addFile(code, word, path, place);
    return addArguments(code, rest, place);
  }
  addArguments(code, words, place);
}

/** The files that hold the code of `argv` when it runs in a folder, by the word that leads to them. */
export function commandCode(argv: readonly string[], folder: string): Map<string, string[]> {
  const code: Code = new Map();
  addCommand(code, argv, { cwd: resolve(folder), env: { ...process.env } });
  return new Map([...code].filter(([, paths]) => paths.length));
}
