"""Runs SLSQP and COBYQA from an even split on the problem on standard input, and prints their value at each budget."""
import json
import sys

import numpy as np
from scipy.optimize import LinearConstraint, minimize

problem = json.load(sys.stdin)
M, weights, A, b = (np.array(problem[key]) for key in ("matrix", "weights", "A", "b"))
d = A.shape[1]
even = np.full(d, min(1, *(b / A.sum(axis=1))))


def audiences(curve):
    return lambda x: weights @ curve(M @ x) - problem["price"] * x.sum()


f = {
    "saturating": audiences(lambda t: -np.expm1(-t)),
    "sigmoid": audiences(lambda t: t**2.5 / (1 + t**2.5)),
    "power": audiences(lambda t: t**0.7),
    "quadratic": lambda x: 0.5 * x @ M @ x - M.sum(axis=0) @ x,
    "coverage": lambda x: np.mean(1 - np.prod(1 - x[:, None] * M, axis=0)),
    "design": lambda x: np.linalg.slogdet(np.eye(M.shape[1]) + M.T @ (x[:, None] * M))[1],
}[problem["form"]]


class Spent(Exception):
    pass


def run(method, budgets, sigma):
    """The true value of the query that looked best within each budget."""
    random, seen = np.random.default_rng(d), []

    def loss(x):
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
