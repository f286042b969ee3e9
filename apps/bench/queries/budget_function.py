"""The functions of budget_instances.ts."""

from collections.abc import Callable
from typing import TypedDict

import numpy as np
from numpy.typing import NDArray

Vector = NDArray[np.float64]


class BudgetProblem(TypedDict):
    form: str
    matrix: list[list[float]]
    weights: list[float]
    price: float
    A: list[list[float]]
    b: list[float]
    exact: list[int]
    noisy: list[int]
    sigma: float


def function_of(problem: BudgetProblem) -> Callable[[Vector], float]:
    M = np.array(problem["matrix"])
    weights = np.array(problem["weights"])

    def audiences(curve: Callable[[Vector], Vector]) -> Callable[[Vector], float]:
        return lambda x: float(weights @ curve(M @ x) - problem["price"] * x.sum())

    forms: dict[str, Callable[[Vector], float]] = {
        "saturating": audiences(lambda t: -np.expm1(-t)),
        "sigmoid": audiences(lambda t: t**2.5 / (1 + t**2.5)),
        "power": audiences(lambda t: t**0.7),
        "quadratic": lambda x: float(0.5 * x @ M @ x - M.sum(axis=0) @ x),
        "coverage": lambda x: float(np.mean(1 - np.prod(1 - x[:, None] * M, axis=0))),
        "design": lambda x: float(np.linalg.slogdet(np.eye(M.shape[1]) + M.T @ (x[:, None] * M))[1]),
    }
    return forms[problem["form"]]
