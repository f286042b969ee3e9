"""Proposes the next runs of a campaign."""

from typing import Any

from ._data import is_frame
from ._job import Job, warn_of
from ._problem import write_problem
from ._results import Proposal, from_json


def ask(
    history: Any = None, n: int | None = None, k: float | None = None, *, count: int = 1, **options: Any
) -> list[Proposal]:
    """Proposes `count` runs to make next. It keeps no state but the history.

    Args:
        history: A DataFrame with `value` and either `set`, `x` or a column for each label; or pairs of a run and its
            value; or a file. A missing value is a run under way, and "failed" is one that failed.
        n: The number of elements or coordinates. `labels`, or a column for each, can stand in for it.
        k: The most elements to choose.
        count: How many runs to propose.
        options: As for `maximize`.
    """
    if n is None and is_frame(history) and not {"set", "selected", "x"} & set(history.columns):
        options.setdefault("labels", [name for name in history.columns if name not in ("value", "stderr")])
    with Job() as job:
        _, matroid = write_problem({"type": "manual"}, n, {"k": k, "history": history, **options}, job.folder)
        job.handlers["independent"] = lambda elements: bool(matroid(elements))
        printed, _, _ = job.run(["ask", str(job.folder / "problem.json"), f"--count={count}"])
    warn_of(printed["warnings"])
    return [from_json(Proposal, run) for run in printed["asked"]]
