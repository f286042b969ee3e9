"""Turns keyword arguments into a problem file."""

import csv
import json
import math
import os
import re
from collections.abc import Callable, Iterable, Mapping
from pathlib import Path
from typing import Any

from ._data import is_data, is_frame, save
from ._runtime import BUNDLE

OF_OBJECTIVE = [
    "domain",
    "noisy",
    "feasible_only",
    "monotone",
    "concave",
    "lower",
    "upper",
    "step",
    "features",
    "concurrency",
    "on_failure",
    "retries",
    "backoff_seconds",
    "id",
]
FILES = ("path", "graph", "history", "features", "distances", "kernel", "existing", "candidates", "query", "labels")


def _camel(fields: Mapping[str, Any]) -> dict[str, Any]:
    return {re.sub("_(.)", lambda found: found[1].upper(), name): value for name, value in fields.items()}


def _plain(value: Any, name: str, folder: Path) -> Any:
    """As JSON has it. Matrices go to files, and paths become absolute."""
    if is_data(value) or isinstance(value, os.PathLike) or (isinstance(value, str) and name in FILES):
        taken = sum(path.stem.rstrip("0123456789") == name for path in folder.iterdir())
        return save(value, folder / f"{name}{taken or ''}")
    if isinstance(value, Mapping):
        # The keys of any other mapping are the user's labels.
        is_part = name in ("", "options", "limits", "parts") or isinstance(value.get("type", value.get("path")), str)
        given = _camel(value) if is_part else value
        return {str(key): _plain(item, str(key), folder) for key, item in given.items() if item is not None}
    if hasattr(value, "tolist"):
        return _plain(value.tolist(), name, folder)
    if isinstance(value, Iterable) and not isinstance(value, str):
        return [_plain(item, name if isinstance(item, Mapping) else f"{name} entry", folder) for item in value]
    if isinstance(value, float) and not math.isfinite(value):
        raise ValueError(f"{name} must be finite, found {value}")
    if value is None or isinstance(value, (str, int, float)):
        return value
    raise ValueError(f"{name} cannot be a {type(value).__name__}")


def _history_file(history: Any, domain: str, folder: Path) -> Any:
    """A DataFrame or pairs of a run and its value, as a table. A run with no value is under way."""
    if history is None or isinstance(history, (str, os.PathLike, Mapping)):
        return history
    names, rows = (["set" if domain == "set" else "x", "value"], history)
    if is_frame(history):
        names, rows = history.columns, history.astype(object).where(history.notna(), None).itertuples(index=False)

    def cell(value: Any) -> Any:
        if isinstance(value, str) or not isinstance(value, Iterable):
            return value
        if domain != "set":
            return json.dumps([float(amount) for amount in value])
        return json.dumps([item if isinstance(item, str) else f"row:{item}" for item in value], ensure_ascii=False)

    table = [[cell(value) for value in row] for row in rows]
    with (folder / "history.csv").open("w", newline="", encoding="utf-8") as file:
        csv.writer(file).writerows([list(names), *table])
    return {"path": folder / "history.csv", "delimiter": ",", "decimal": "."} if table else None


def _constraint(given: dict[str, Any]) -> tuple[dict[str, Any], Callable[[list[int]], object] | None]:
    """Takes the limits out of the options. All of them hold at once."""
    k, costs, budget, groups, capacities, minimums, matroid, own, exact = (
        given.pop(name, None)
        for name in ["k", "costs", "budget", "groups", "capacities", "minimums", "matroid", "constraint", "exact"]
    )
    if callable(own) and matroid is None:
        matroid, own = own, None
    if costs is not None and budget is None:
        raise ValueError("costs needs a budget")
    if (groups is None) != (capacities is None and minimums is None):
        raise ValueError("groups goes with capacities or minimums")
    if matroid is not None and not callable(matroid):
        raise ValueError("matroid must be a function that says whether a list of elements is independent")
    grouped = {"type": "partition" if minimums is None else "quotas", "groups": groups, "minimums": minimums}
    spending = {"type": "cardinality", "k": budget} if costs is None else {"type": "knapsack", "budget": budget}
    parts = [
        *([{"type": "cardinality", "k": k, "exact": exact}] if k is not None else []),
        *([{**spending, "costs": costs, "exact": exact if k is None else None}] if budget is not None else []),
        *([{**grouped, "capacities": capacities}] if groups is not None else []),
        *([{"type": "matroid", "path": BUNDLE / "matroid.js"}] if matroid else []),
        *([own] if isinstance(own, Mapping) else own or []),
    ]
    if not parts and given.get("target", given.get("target_distance")) is None:
        raise ValueError("Say what may be chosen: give k, budget, groups, matroid or constraint, or a target")
    whole = parts[0] if len(parts) == 1 else {"type": "intersection", "constraints": parts}
    return (whole if parts else {"type": "box"}), matroid


def write_problem(objective: Mapping[str, Any], n: int | None, options: Mapping[str, Any], folder: Path) -> Any:
    """Writes problem.json, and returns the problem with the function of its matroid."""
    given = {name: value for name, value in options.items() if value is not None}
    objective = dict(objective)
    n = given.pop("dimension", n)
    if objective.get("type") in ("module", "manual") and "dimension" not in objective:
        if n is None and (isinstance(given.get("labels"), str) or "labels" not in given):
            raise ValueError("Give n, the number of elements or coordinates, or a list of their labels")
        # A budget that no costs are spent from can only be divided.
        divides = given.keys() & {"lower", "upper", "step"} or ("budget" in given and "costs" not in given)
        objective |= {"domain": "continuous" if divides else "set", "dimension": n or len(given.get("labels", ""))}
        objective |= {name: given.pop(name) for name in OF_OBJECTIVE if name in given}
        if objective["domain"] != "set" and "budget" in given and "upper" not in objective:
            objective["upper"] = _reach(given)
    constraint, matroid = _constraint(given)
    given["history"] = _history_file(given.get("history"), objective.get("domain", "set"), folder)
    if not isinstance(given.get("labels", ""), (str, os.PathLike, Mapping)):
        given["labels"] = [str(label) for label in given["labels"]]
    if re.search(r"[./\\]", str(given.get("algorithm", ""))):
        given["algorithm"] = Path(given["algorithm"])
    problem = _plain({**given, "objective": objective, "constraint": constraint}, "", folder)
    (folder / "problem.json").write_text(json.dumps(problem))
    return problem, matroid


def _reach(given: Mapping[str, Any]) -> Any:
    """The most of each coordinate that the budget buys."""
    budget, costs = given["budget"], given.get("costs")
    if costs is None:
        return budget
    if isinstance(costs, Mapping):
        return {label: budget / cost for label, cost in costs.items() if cost > 0}
    if not all(cost > 0 for cost in costs):
        raise ValueError("A coordinate that costs nothing needs an upper")
    return [budget / cost for cost in costs]
