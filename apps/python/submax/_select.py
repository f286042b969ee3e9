"""Chooses rows of a table."""

import os
from collections.abc import Iterable
from dataclasses import replace
from typing import Any

from ._data import is_data, save
from ._job import Job, Shown, warn_of
from ._results import Result

TABLES = ("existing", "query", "candidates", "kernel", "neighbours", "distances")
COLUMNS = ("weight", "cost", "group_by", "stratify", "relevance", "label")
ROWS = ("include", "exclude")
OUTPUTS = ("out", "assign", "frontier_out")
SWITCHES = ("frontier", "squared", "counts")


def _positions(name: str, rows: Any, index: Any) -> list[str]:
    """Whole numbers are positions. Text is a label, of the index if that has it."""
    listed = [rows] if isinstance(rows, (str, int)) else list(rows.tolist() if hasattr(rows, "tolist") else rows)
    if any(isinstance(row, bool) for row in listed):
        raise ValueError(f"{name} lists rows by position or by label, and is not a mask")
    places = {label: place for place, label in enumerate(index)} if index is not None else {}
    placed = [places.get(row, row) if isinstance(row, str) else row for row in listed]
    return [row if isinstance(row, str) else f"row:{row}" for row in placed]


def _flags(name: str, value: Any) -> list[str]:
    flag = "--" + name.replace("_", "-")
    if name in SWITCHES:
        return [flag] if value else []
    if isinstance(value, Iterable) and not isinstance(value, str):
        items = [str(item) for item in value]
        return [f"{flag}={item}" for item in (items if name in ROWS else [",".join(items)]) if items]
    return [f"{flag}={str(value).lower() if isinstance(value, bool) else value}"]


def select(
    X: Any,
    k: float | str | None = None,
    *,
    report: bool | str | os.PathLike[str] | None = None,
    progress: Shown = None,
    **options: Any,
) -> Result:
    """Chooses rows that stand for the rest. `selected` has their positions, and `labels` a DataFrame's index there.

    Args:
        X: A NumPy array, a SciPy sparse matrix, a DataFrame, a list of texts, or the path of a table.
        k: The most rows to choose, or a share such as 0.1 or "10%".
        report: True, or the path to write it to. The default is True in a notebook.
        progress: Whether to show it, or a function to call. The default is True in a notebook or on a terminal.
        options: Any flag of `submax select`, in snake case, such as `objective`, `radius` or `max_seconds`. One that
            names a file also takes data like `X`, and one that names a column also takes an array.

    Raises:
        ValueError: The input is bad. A `TargetError` is one.
    """
    if isinstance(k, float):
        k = f"{100 * k:.12g}%" if 0 < k < 1 else f"{k:.15g}"
    given = {name: value for name, value in {"k": k, **options}.items() if value is not None}
    if not isinstance(X, str) and isinstance(X, Iterable) and not is_data(X) and isinstance(next(iter(X), 0), str):
        given.setdefault("text", "text")
    chosen_from = given.get("candidates", X)
    index = chosen_from.index if hasattr(chosen_from, "iloc") else None
    beside = {name: given[name] for name in COLUMNS if isinstance(given.get(name), Iterable)}
    beside = {f"({name})": column for name, column in beside.items() if not isinstance(column, str)}
    with Job(progress) as job:
        of_sites: dict[str, Any] = {
            name: beside.pop(name) for name in ("(cost)", "(group_by)") if name in beside and chosen_from is not X
        }
        given |= {name[1:-1]: name for name in [*beside, *of_sites]}
        for name in given.keys() & TABLES:
            given[name] = save(given[name], job.folder / name, of_sites if name == "candidates" else None)
        given |= {name: os.path.abspath(given[name]) for name in OUTPUTS if name in given}
        given |= {name: _positions(name, given[name], index) for name in ROWS if name in given}
        flags = [flag for name, value in given.items() for flag in _flags(name, value)]
        result = job.solve(["select", save(X, job.folder / "X", beside), *flags], report)
    warn_of(result.warnings)
    if index is None or "label" in given or (result.labels and type(index).__name__ == "RangeIndex"):
        return result
    return replace(result, labels=index[result.selected].tolist())


class Selector:
    """`select` in the manner of scikit-learn and apricot. After `fit` it has `ranking`, `gains` and the `result`."""

    ranking: list[int]
    gains: list[float] | None
    result: Result

    def __init__(self, k: float | str | None = None, **options: Any) -> None:
        self.k = k
        self.options = options

    def fit(self, X: Any, y: Any = None, sample_weight: Any = None) -> "Selector":
        self.result = select(X, self.k, **{"weight": sample_weight, **self.options})
        self.ranking, self.gains = self.result.selected, self.result.gains
        return self

    def transform(self, X: Any, y: Any = None) -> Any:
        """The chosen rows of `X`, or those of `X` and of `y`."""
        if not hasattr(self, "ranking"):
            raise ValueError("Call fit before transform")
        return self._rows(X) if y is None else (self._rows(X), self._rows(y))

    def fit_transform(self, X: Any, y: Any = None, sample_weight: Any = None) -> Any:
        return self.fit(X, y, sample_weight).transform(X, y)

    def _rows(self, data: Any) -> Any:
        if isinstance(data, (list, tuple)):
            return [data[row] for row in self.ranking]
        return getattr(data, "iloc", data.tocsr() if hasattr(data, "tocsr") else data)[self.ranking]
