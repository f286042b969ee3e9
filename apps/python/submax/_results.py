"""What a call gives back."""

import html
import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field, fields
from typing import Any, TypeVar

T = TypeVar("T", "FrontierPoint", "Proposal", "Result")
REPORT_HEIGHT = 640


@dataclass(frozen=True)
class Progress:
    """How a run stands."""

    text: str
    queries: int
    value: float | None


@dataclass(frozen=True)
class Proposal:
    """A run to make next: `selected` for a set, or `x` for a budget."""

    selected: list[int] | None = None
    x: list[float] | None = None
    labels: list[str] | None = None


@dataclass(frozen=True)
class FrontierPoint:
    """The best answer that was found within a smaller size or budget."""

    spent: float
    value: float
    selected: list[int] | None = None
    x: list[float] | None = None
    distance: float | None = None
    upper_bound: float | None = None
    lower_bound: float | None = None


@dataclass(frozen=True, repr=False)
class Result:
    """An answer, and what is proven of it. A bound holds if what it `assumes` does, and is None where there is none."""

    value: float = math.nan
    selected: list[int] = field(default_factory=list)
    """The chosen elements or rows, counted from 0."""
    x: list[float] | None = None
    """The amounts of a budget."""
    labels: list[Any] | None = None
    gains: list[float] | None = None
    standard_error: float | None = None
    upper_bound: float | None = None
    """No allowed answer is worth more."""
    lower_bound: float | None = None
    """With `minimize`: no allowed answer costs less."""
    distance: float | None = None
    """For medoids and k-center, this is the figure to read, and `distance_bound` its bound."""
    distance_bound: float | None = None
    spent: float | None = None
    """With a target: what the answer spends, and `spent_bound` its bound."""
    spent_bound: float | None = None
    assumes: list[str] = field(default_factory=list)
    confidence: float | None = None
    frontier: list[FrontierPoint] | None = None
    queries: int = 0
    seconds: float = 0
    seed: int = 0
    algorithm: str = ""
    stop_reason: str = ""
    warnings: list[str] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    """How the data was read, and what was chosen for you."""
    summary: str = ""
    report: str | None = None
    """A page of HTML: in a notebook, or with `report=True`."""
    json: dict[str, Any] = field(default_factory=dict)
    """All that the command's --json has."""

    def __repr__(self) -> str:
        return "\n".join([*self.notes, self.summary])

    def _repr_html_(self) -> str:
        text = f"<pre>{html.escape(repr(self))}</pre>"
        if self.report is None:
            return text
        page = html.escape(self.report)
        return f'{text}<iframe sandbox="allow-scripts" width="100%" height="{REPORT_HEIGHT}" srcdoc="{page}"></iframe>'


class SubmaxWarning(UserWarning):
    """A doubt about the input or the answer."""


class RunError(RuntimeError):
    """The run failed. `best` is the best answer before that, if there was one."""

    best: Result | None = None


class TargetError(ValueError):
    """No answer was found that reaches the target. `best` is the nearest."""

    best: Result | None = None


def snake_case(name: str) -> str:
    return re.sub("([A-Z])", r"_\1", name).lower()


def from_json(kind: type[T], given: Mapping[str, Any], **more: Any) -> T:
    """Leaves out nulls, and fields that the class does not have."""
    names = {one.name for one in fields(kind)}
    renamed = {snake_case(name): value for name, value in given.items() if value is not None}
    return kind(**{name: value for name, value in {**renamed, **more}.items() if name in names})
