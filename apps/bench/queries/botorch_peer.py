"""Runs BoTorch on each noisy budget problem on standard input, and prints the true value at each budget."""

import json
import sys

import numpy as np
from budget_function import BudgetProblem, function_of
from gaussian_process import Array, GaussianProcess

# The points asked between two updates of the model.
BATCH = 5
# Each point is the best of so many candidates.
CANDIDATES = 100
# The deviations of the candidates around the best point, in turn. The answer climbs the mean with all of them.
SPREADS = [0.4, 0.2, 0.1, 0.05, 0.025]
CLIMBS = 4


def run(problem: BudgetProblem) -> list[float]:
    f = function_of(problem)
    A = np.array(problem["A"])
    b = np.array(problem["b"])
    d = A.shape[1]
    random = np.random.default_rng(d)

    def feasible(points: Array) -> Array:
        inside = np.clip(points, 0, 1)
        return np.array(inside / np.maximum(1, (inside @ A.T / b).max(axis=1, keepdims=True)))

    def around(centre: Array, spread: float) -> Array:
        moved = random.random((CANDIDATES, d)) < 1 / 2
        return feasible(centre + spread * moved * random.normal(size=(CANDIDATES, d)))

    def ask(points: Array) -> list[float]:
        return [f(x) + problem["sigma"] * random.normal() for x in points]

    def climbed(x: Array) -> Array:
        for spread in np.repeat(SPREADS, CLIMBS):
            candidates = np.vstack([x, around(x, spread)])
            x = candidates[process.mean_at(candidates).argmax()]
        return x

    points = feasible(random.random((2 * d, d)))
    values = ask(points)
    process = GaussianProcess()
    results = []
    for budget in problem["noisy"]:
        while True:
            process.learn(points, values)
            best = points[process.means.argmax()]
            if len(points) + BATCH > budget * d:
                break
            pools = np.array([around(best, spread) for spread in SPREADS[:BATCH]])
            scores = process.improvement_at(pools.reshape(-1, d)).reshape(BATCH, CANDIDATES)
            batch = pools[range(BATCH), scores.argmax(axis=1)]
            points = np.vstack([points, batch])
            values += ask(batch)
        results.append(f(climbed(best)))
    return results


print(json.dumps([run(problem) for problem in json.load(sys.stdin)]))
