"""Maximizes a Python function."""

import os
import sys
from collections.abc import Callable, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from typing import Any

from ._job import Job, Shown, warn_of
from ._problem import write_problem
from ._results import Result, RunError
from ._runtime import BUNDLE


def _spelled(number: Any) -> str:
    """As JavaScript reads it. Text is no number, though `float` would take it."""
    if isinstance(number, (str, bytes)) or number is None:
        raise TypeError(f"The objective must return a number, or a number and its standard error; found {number!r}")
    return repr(float(number)).replace("inf", "Infinity")


class _Objective:
    """Answers the command's queries, and keeps the exception that ends a run."""

    def __init__(self, f: Callable[[Any], Any], job: Job, about: Mapping[str, Any]) -> None:
        self.failures: dict[str, Exception] = {}
        self._f = f
        self._job = job
        numpy = sys.modules.get("numpy")
        self._argument = (lambda x: numpy.array(x, float)) if numpy and about["domain"] != "set" else list
        threads = about.get("concurrency", 1)
        self._pool = ThreadPoolExecutor(threads) if isinstance(threads, int) and threads > 1 else None
        if self._pool:
            job.callback(self._pool.shutdown, wait=False, cancel_futures=True)

    def _one(self, query: list[float]) -> dict[str, str]:
        try:
            answer = self._f(self._argument(query))
            pair = answer if isinstance(answer, tuple) and len(answer) == 2 else (answer,)
            return dict(zip(("value", "stderr"), map(_spelled, pair), strict=False))
        except Exception as error:  # noqa: BLE001 - it is raised again when the run has ended
            message = f"{type(error).__name__}: {error}"
            self.failures[message] = error
            return {"error": message}

    def values(self, queries: list[list[float]]) -> list[dict[str, str] | None]:
        """None for each that Ctrl-C leaves unanswered."""
        job = self._job
        replies: list[dict[str, str] | None] = []
        if not job.interrupted:
            try:
                job.breakable = True
                replies.extend((self._pool.map if self._pool else map)(self._one, queries))
                job.breakable = False
            except KeyboardInterrupt:
                job.breakable, job.interrupted = False, True
        return replies + [None] * (len(queries) - len(replies))


def maximize(
    f: Callable[[Any], Any] | Mapping[str, Any],
    n: int | None = None,
    k: float | None = None,
    *,
    journal: str | os.PathLike[str] | None = None,
    report: bool | str | os.PathLike[str] | None = None,
    progress: Shown = None,
    **options: Any,
) -> Result:
    """Finds the best set of `n` elements, or the best split of a budget among `n` coordinates.

    Args:
        f: Takes a list of element numbers, or the amounts, and returns a value, or a value and its standard error.
            Amounts are an array where NumPy is loaded. A dict is a built-in objective, as in a problem file.
        n: The number of elements or coordinates. `labels` can stand in for it.
        k: The most elements to choose.
        journal: A file that keeps every answer, and answers what it has. It needs an `id` that names the function.
        report: True, or the path to write it to. The default is True in a notebook.
        progress: Whether to show it, or a function to call. The default is True in a notebook or on a terminal.
        options: The limits `budget`, `costs`, `groups`, `capacities`, `minimums`, `exact`, `matroid` (a function of a
            list of elements) and `constraint` (as in a problem file), which all hold at once. Then any field of a
            problem file or of its objective, in snake case, such as `max_queries`, `noisy` or `upper`.

    Raises:
        ValueError: The input is bad. A `TargetError` is one.
        Exception: Whatever `f` raised, with the best answer before that as its `submax_best`.
    """
    if not (callable(f) or hasattr(f, "items")):
        raise ValueError(f"f must be a function, or a dict that describes a built-in objective; found {f!r:.60}")
    if callable(f) and journal and "id" not in options:
        raise ValueError('A journal needs an id that changes whenever the function does, such as id="model-3"')
    if callable(f) and (stray := options.keys() & {"workers", "timeout_seconds"}):
        raise ValueError(f"A Python function takes no {stray.pop()}: it runs in this process, on `concurrency` threads")
    title = getattr(f, "__name__", "<").partition("<")[0] or "The best answer"
    with Job(progress) as job:
        spec = {"type": "module", "path": BUNDLE / "objective.js"} if callable(f) else f
        problem, matroid = write_problem(spec, n, {"k": k, "title": title, **options}, job.folder)
        objective = _Objective(f, job, problem["objective"]) if callable(f) else None
        if objective:
            job.handlers["values"] = objective.values
        job.handlers["independent"] = lambda elements: bool(matroid(elements))
        kept = [f"--journal={os.path.abspath(journal)}"] if journal else []
        try:
            result = job.solve(["solve", str(job.folder / "problem.json"), *kept], report)
        except RunError as failure:
            causes = list(objective.failures.items()) if objective else []
            cause = next((error for text, error in causes if text[:100] in str(failure)), None)
            if cause is None:
                raise
            with suppress(AttributeError):
                setattr(cause, "submax_best", failure.best)  # noqa: B010
            raise cause from cause.__cause__
    warn_of(result.warnings)
    return result
