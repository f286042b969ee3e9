import { against, show } from "./measure.ts";
import { python } from "./python.ts";

const MOST = { milliseconds: 0.3, ratio: 1.2 };

/** PYTHON must have the wheel installed, with NumPy and pandas. */
export function run(): void {
  const figures = python<Record<"greedy" | "auto" | "start" | "command" | "array" | "frame", number>>(
    "python_caller.py",
    {},
  );
  if (!figures) return;
  const { greedy, auto, start, command, array, frame } = figures;
  show("The Python package", ["measure", "figure", "target", ""], [
    ["ms a query beside the function's own, greedy", ...against(greedy, "at most", MOST.milliseconds)],
    ["the same, auto", ...against(auto, "at most", MOST.milliseconds)],
    ["seconds to start a call", start.toFixed(2), "", ""],
    [`select on an array / the command's ${command.toFixed(1)} s`, ...against(array / command, "at most", MOST.ratio)],
    ["select on a DataFrame / the same", ...against(frame / command, "at most", MOST.ratio)],
  ]);
}
