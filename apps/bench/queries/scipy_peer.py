"""Runs SLSQP and COBYQA from an even split on the problem on standard input, and prints their value at each budget."""
import json
import sys

import numpy as np
from budget_function import BudgetProblem, Vector, function_of
from scipy.optimize import LinearConstraint, minimize

problem: BudgetProblem = json.load(sys.stdin)
A = np.array(problem["A"])
b = np.array(problem["b"])
d = A.shape[1]
even = np.full(d, min(1, *(b / A.sum(axis=1))))
f = function_of(problem)


class Spent(Exception):
    pass


def run(method: str, budgets: list[int], sigma: float) -> list[float]:
    """The true value of the query that looked best within each budget."""
    random = np.random.default_rng(d)
    seen: list[tuple[float, float]] = []

    def loss(x: Vector) -> float:
        if len(seen) == max(budgets) * d:
            raise Spent
        x, noise = np.clip(x, 0, 1), sigma * random.normal()
        # SciPy may step outside, so it is credited with each query scaled back into the constraint.
        value = f(x / max(1, *(A @ x / b)))
        seen.append((value + noise, value))
        return -f(x) - noise

    options = {"maxiter": max(budgets) * d}
    if method == "COBYQA":
        options["initial_tr_radius"] = even[0]
    elif sigma:
        # The default step of a difference would measure only the noise.
        options["eps"] = even[0] / 2
    try:
        minimize(loss, even, method=method, bounds=[(0, 1)] * d, constraints=LinearConstraint(A, ub=b), options=options)
    except Spent:
        pass
    return [max(seen[: budget * d])[1] for budget in budgets]


values = {m: run(m, problem["exact"], 0) + run(m, problem["noisy"], problem["sigma"]) for m in ("SLSQP", "COBYQA")}
print(json.dumps({**values, "even split": [f(even)] * len(values["SLSQP"])}))
