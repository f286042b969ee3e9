"""Maximizes functions with diminishing returns, and proves how good the answer is."""

from ._ask import ask
from ._maximize import maximize
from ._results import FrontierPoint, Progress, Proposal, Result, RunError, SubmaxWarning, TargetError
from ._select import Selector, select

__all__ = [
    "FrontierPoint",
    "Progress",
    "Proposal",
    "Result",
    "RunError",
    "Selector",
    "SubmaxWarning",
    "TargetError",
    "ask",
    "maximize",
    "select",
]
