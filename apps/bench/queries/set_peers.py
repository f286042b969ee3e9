"""Runs Optuna or BoTorch on each set problem on standard input, and prints its answer at each budget."""

import json
import sys
from collections.abc import Callable
from typing import TypedDict

import numpy as np
import optuna
from gaussian_process import Array, GaussianProcess

Set = tuple[int, ...]

FIRST_RANDOM_SETS = 5
# Each step of BoTorch scores all swaps at this many of the best sets, and so many random sets.
CENTRES = 2
RANDOM_CANDIDATES = 100


class SetProblem(TypedDict):
    method: str
    form: str
    matrix: list[list[float]]
    groups: list[list[int]]
    capacity: int
    features: list[list[float]] | None
    budgets: list[int]
    sigma: float
    seed: int


def function_of(problem: SetProblem) -> Callable[[Set], float]:
    """The functions of set_instances.ts."""
    matrix = np.array(problem["matrix"])
    forms: dict[str, Callable[[Array], float]] = {
        "detection": lambda rows: float((1 - (1 - rows).prod(axis=0)).sum()),
        "nearest": lambda rows: float(rows.max(axis=0).sum()),
        "roots": lambda rows: float(np.sqrt(rows.sum(axis=0)).sum()),
        "information": lambda rows: float(np.linalg.slogdet(np.eye(len(rows)) + rows @ rows.T)[1]),
    }
    return lambda chosen: forms[problem["form"]](matrix[list(chosen)])


def tree_parzen(problem: SetProblem, ask: Callable[[Set], float]) -> list[Set]:
    """Optuna's default sampler, with a categorical parameter for each place in the set."""
    places = [group for group in problem["groups"] for _ in range(problem["capacity"])]
    seen: list[tuple[float, Set]] = []

    def objective(trial: optuna.Trial) -> float:
        chosen = tuple({trial.suggest_categorical(f"place {k}", group) for k, group in enumerate(places)})
        seen.append((ask(chosen), chosen))
        return seen[-1][0]

    optuna.logging.set_verbosity(optuna.logging.ERROR)
    study = optuna.create_study(direction="maximize", sampler=optuna.samplers.TPESampler(seed=problem["seed"]))
    study.optimize(objective, n_trials=max(problem["budgets"]))
    return [max(seen[:budget])[1] for budget in problem["budgets"]]


def embedding_of(problem: SetProblem) -> Array:
    """A set is the sum of its elements' rows: unit vectors, or with features, bumps around each element."""
    if problem["features"] is None:
        return np.eye(len(problem["matrix"]))
    features = np.array(problem["features"])
    features /= features.std(axis=0)
    squares = ((features[:, None] - features[None]) ** 2).sum(axis=2)
    bumps = np.exp(-4 * squares / np.median(squares))
    return np.array(bumps / np.linalg.norm(bumps, axis=1, keepdims=True))


def bayesian(problem: SetProblem, ask: Callable[[Set], float]) -> list[Set]:
    random = np.random.default_rng(problem["seed"])
    embedding = embedding_of(problem)
    group_of = {i: group for group in problem["groups"] for i in group}

    def drawn() -> Set:
        picks = (random.permutation(group)[: problem["capacity"]] for group in problem["groups"])
        return tuple(sorted(int(i) for some in picks for i in some))

    def swaps(chosen: Set) -> list[Set]:
        return [tuple(sorted({*chosen, j} - {i})) for i in chosen for j in group_of[i] if j not in chosen]

    def inputs(sets: list[Set]) -> Array:
        return np.array(embedding[np.array(sets)].sum(axis=1))

    asked = [drawn() for _ in range(FIRST_RANDOM_SETS)]
    values = [ask(chosen) for chosen in asked]
    process = GaussianProcess()
    answers = []
    while True:
        process.learn(inputs(asked), values)
        ranked = np.argsort(-(process.means if problem["sigma"] else np.array(values)))
        if len(asked) in problem["budgets"]:
            answers.append(asked[ranked[0]])
        if len(asked) == max(problem["budgets"]):
            return answers
        near = [swapped for k in ranked[:CENTRES] for swapped in swaps(asked[k])]
        pool = {*near, *(drawn() for _ in range(RANDOM_CANDIDATES))}
        candidates = sorted(pool if problem["sigma"] else pool - set(asked))
        asked.append(candidates[process.improvement_at(inputs(candidates)).argmax()])
        values.append(ask(asked[-1]))


def run(problem: SetProblem) -> list[Set]:
    f = function_of(problem)
    noise = np.random.default_rng([problem["seed"], 1])
    search = {"Optuna": tree_parzen, "BoTorch": bayesian}[problem["method"]]
    return search(problem, lambda chosen: f(chosen) + problem["sigma"] * noise.normal())


def answers_to(problem: SetProblem) -> list[dict[str, Set | float]]:
    return [{"set": chosen, "value": function_of(problem)(chosen)} for chosen in run(problem)]


print(json.dumps([answers_to(problem) for problem in json.load(sys.stdin)]))
