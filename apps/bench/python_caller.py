"""Times the installed Python package, beside the command that it carries."""

import json
import subprocess
import sys
import tempfile
import time
import warnings
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd
import submax

REPEATS = 3
ROWS, COLUMNS, CHOSEN = 100_000, 64, 100


def fastest(jobs: dict[str, Callable[[], object]]) -> dict[str, float]:
    """The jobs take turns, so that a slow spell of the machine hits them alike."""
    seconds = dict.fromkeys(jobs, float("inf"))
    for _ in range(REPEATS):
        for name, job in jobs.items():
            start = time.perf_counter()
            job()
            seconds[name] = min(seconds[name], time.perf_counter() - start)
    return seconds


def milliseconds_a_query(algorithm: str) -> float:
    """All of a run's time but the function's own, so the search is included. Start-up is timed apart."""
    covers = [set(np.random.default_rng(i).integers(0, 3000, 20).tolist()) for i in range(1000)]
    own = 0.0

    def covered(chosen: list[int]) -> int:
        nonlocal own
        start = time.perf_counter()
        count = len(set().union(*(covers[i] for i in chosen)))
        own += time.perf_counter() - start
        return count

    result = submax.maximize(covered, n=len(covers), k=20, algorithm=algorithm, max_queries=20_000)
    return 1000 * (result.seconds - own) / result.queries


def main() -> None:
    warnings.simplefilter("ignore")
    random = np.random.default_rng(1)
    centres = random.normal(size=(200, COLUMNS))
    rows = (centres[random.integers(0, 200, ROWS)] + random.normal(size=(ROWS, COLUMNS))).astype("float32")
    frame = pd.DataFrame(rows)
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "rows.npy")
        np.save(path, rows)
        argv = [sys.executable, "-m", "submax", "select", str(path), "--k", str(CHOSEN), "--json"]
        figures = {
            "greedy": min(milliseconds_a_query("naive-greedy") for _ in range(REPEATS)),
            "auto": min(milliseconds_a_query("auto") for _ in range(REPEATS)),
        }
        figures |= fastest(
            {
                "start": lambda: submax.maximize(len, n=1, k=1),
                "command": lambda: subprocess.run(argv, check=True, capture_output=True),
                "array": lambda: submax.select(rows, CHOSEN),
                "frame": lambda: submax.select(frame, CHOSEN),
            }
        )
    print(json.dumps(figures))


main()
