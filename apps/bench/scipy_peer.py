"""Runs SLSQP and COBYLA on the problem given on standard input, and prints the best feasible value at each budget."""
import json
import sys

import numpy as np
from scipy.optimize import minimize

problem = json.load(sys.stdin)
M, A, b = (np.array(problem[key]) for key in ("matrix", "A", "b"))
budgets, d = problem["budgets"], A.shape[1]
f = {
    "quadratic": lambda x: 0.5 * x @ M @ x - M.sum(axis=0) @ x,
    "coverage": lambda x: np.mean(1 - np.prod(1 - x[:, None] * M, axis=0)),
    "allocation": lambda x: np.sum(1 - np.prod((1 - M) ** x[:, None], axis=0)),
}[problem["kind"]]


class Spent(Exception):
    pass


def run(method):
    seen = []

    def loss(x):
        if len(seen) == max(budgets):
            raise Spent
        # SciPy may step outside, so it is credited with each query scaled back into the constraint.
        y = np.clip(x, 0, 1)
        seen.append(f(y / (A.T @ np.maximum(1, A @ y / b))))
        return -f(x)

    rows = [{"type": "ineq", "fun": lambda x: b - A @ x, "jac": lambda x: -A}]
    sides = [{"type": "ineq", "fun": lambda x: np.concatenate([x, 1 - x])}]
    limits = {"bounds": [(0, 1)] * d, "constraints": rows} if method == "SLSQP" else {"constraints": rows + sides}
    try:
        minimize(loss, np.zeros(d), method=method, options={"maxiter": max(budgets)}, **limits)
    except Spent:
        pass
    return [max(seen[:budget]) for budget in budgets]


print(json.dumps({method: run(method) for method in ("SLSQP", "COBYLA")}))
