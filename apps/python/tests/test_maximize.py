import itertools
import math
import os
import signal
import subprocess
import sys
import threading
import time
import traceback

import numpy as np
import pandas as pd
import pytest
import submax

pytestmark = pytest.mark.filterwarnings("ignore::submax.SubmaxWarning")

COVERS = [{(7 * i + j * j) % 19 for j in range(1 + i % 5)} for i in range(10)]


def covered(team):
    return len(set().union(*(COVERS[i] for i in team)))


def best(fits):
    sets = (list(s) for size in range(11) for s in itertools.combinations(range(10), size))
    return max(covered(s) for s in sets if fits(s))


def children():
    listed = subprocess.run(["pgrep", "-P", str(os.getpid())], capture_output=True, text=True, check=False)
    return listed.stdout.split()


@pytest.fixture(autouse=True)
def nothing_is_left_behind():
    handler = signal.getsignal(signal.SIGINT)
    yield
    assert children() == []
    assert signal.getsignal(signal.SIGINT) is handler


COSTS = [1 + i % 4 for i in range(10)]
GROUPS = list("aabbccaabb")


@pytest.mark.parametrize(
    ("limits", "fits"),
    [
        ({"k": 3}, lambda s: len(s) <= 3),
        ({"costs": np.array(COSTS), "budget": 5}, lambda s: sum(COSTS[i] for i in s) <= 5),
        ({"k": 2, "groups": GROUPS, "capacities": 1}, lambda s: len({GROUPS[i] for i in s}) == len(s) <= 2),
        ({"matroid": lambda s: len({i % 3 for i in s}) == len(s)}, lambda s: len({i % 3 for i in s}) == len(s)),
        ({"constraint": {"type": "cardinality", "k": 2}, "exclude": [4]}, lambda s: len(s) <= 2 and 4 not in s),
        ({"k": 3, "concurrency": 4}, lambda s: len(s) <= 3),
    ],
)
def test_sets_match_enumeration(limits, fits):
    result = submax.maximize(covered, n=10, **limits)
    assert fits(result.selected)
    assert result.value == covered(result.selected) == best(fits) <= result.upper_bound


def test_a_budget_matches_calculus():
    slopes = np.array([3.0, 4.0])
    result = submax.maximize(lambda x: slopes @ x**0.5, labels=["tv_spots", "web"], budget=25, max_queries=80)
    assert result.x == pytest.approx([9, 16], abs=0.1)
    assert result.labels == ["tv_spots", "web"]
    capped = submax.maximize(lambda x: slopes @ x**0.5, labels=["tv_spots", "web"], budget=25, upper={"tv_spots": 4})
    assert capped.x == pytest.approx([4, 21], abs=1e-3)


def test_queries_are_counted_and_a_journal_answers_them_again(tmp_path):
    calls = []
    options = {"n": 10, "k": 3, "max_queries": 25, "journal": tmp_path / "journal", "id": "cover"}
    first = submax.maximize(lambda s: calls.append(s) or covered(s), **options)
    assert len(calls) == first.queries <= 25
    assert submax.maximize(lambda s: 1 / 0, **options).selected == first.selected
    with pytest.raises(ValueError, match="needs an id"):
        submax.maximize(covered, 10, 3, journal=tmp_path / "journal")


def test_threads_share_a_batch():
    meeting = threading.Barrier(2)
    met = []

    def f(team):
        try:
            met.append(meeting.wait(0.05))
        except threading.BrokenBarrierError:
            meeting.reset()
        return covered(team)

    submax.maximize(f, 10, 3, concurrency=2, max_queries=20)
    assert met


def test_an_exception_comes_back_with_its_traceback_and_the_best_answer():
    calls = itertools.count()

    def simulator(team):
        if next(calls) == 14:
            raise KeyError("no such well")
        return covered(team)

    with pytest.raises(KeyError, match="no such well") as caught:
        submax.maximize(simulator, 10, 3)
    assert "simulator" in [frame.name for frame in traceback.extract_tb(caught.value.__traceback__)]
    assert caught.value.submax_best.value == covered(caught.value.submax_best.selected)
    with pytest.raises(ZeroDivisionError):
        submax.maximize(covered, 10, matroid=lambda s: 1 / 0)
    with pytest.raises(TypeError, match="must return a number"):
        submax.maximize(lambda s: None, 10, 3)
    with pytest.raises(submax.RunError, match="NaN"):
        submax.maximize(lambda s: math.nan, 10, 3)


def test_failures_can_be_skipped():
    result = submax.maximize(lambda s: 1 / 0 if s == [4] else covered(s), 10, 1, on_failure="skip")
    assert result.value == best(lambda s: len(s) <= 1 and s != [4])


@pytest.mark.parametrize("concurrency", [1, 3])
def test_ctrl_c_gives_the_best_so_far(concurrency):
    calls = itertools.count()

    def f(team):
        if next(calls) == 12:
            os.kill(os.getpid(), signal.SIGINT)
            time.sleep(5)
        return covered(team)

    result = submax.maximize(f, 10, 3, concurrency=concurrency)
    assert result.stop_reason == "aborted"
    assert result.selected


def test_a_killed_python_leaves_no_process():
    last_words = "os.system(f'pgrep -P {os.getpid()} -f bridge[.]js'), os._exit(0)"
    script = f"import os, submax; submax.maximize(lambda s: ({last_words}), 4, 2)"
    pids = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert pids
    for _ in range(100):
        states = subprocess.run(["ps", "-o", "stat=", "-p", ",".join(pids)], capture_output=True, check=False).stdout
        if all(state.startswith(b"Z") for state in states.split()):
            return
        time.sleep(0.1)
    pytest.fail("the command is still running")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"n": 10}, "Say what may be chosen"),
        ({"k": 2}, "Give n"),
        ({"n": 10, "k": -1}, "constraint.k"),
        ({"n": 10, "k": 2, "max_querys": 5}, "max_queries"),
        ({"n": 10, "k": 2, "include": [1, 2, 3]}, "break the constraint"),
        ({"n": 10, "k": 2, "timeout_seconds": 1}, "takes no timeout_seconds"),
    ],
)
def test_bad_input_is_a_value_error(options, message):
    with pytest.raises(ValueError, match=message):
        submax.maximize(covered, **options)


def test_a_missed_target_carries_the_nearest_answer():
    with pytest.raises(submax.TargetError) as caught:
        submax.maximize(covered, 10, 1, target=99)
    assert caught.value.best.value == best(lambda s: len(s) <= 1)


def test_progress_a_frontier_and_a_report():
    seen = []
    labels = [f"<b>{i}" for i in range(10)]
    result = submax.maximize(covered, k=3, labels=labels, progress=seen.append, frontier=True, report=True)
    assert seen and isinstance(seen[0], submax.Progress)
    assert [point.value for point in result.frontier] == [best(lambda s, k=k: len(s) <= k) for k in (1, 2, 3)]
    assert "<svg" in result.report
    assert "<iframe" in result._repr_html_() and "<b>" not in result._repr_html_()


def test_a_built_in_objective_takes_arrays_and_has_highs():
    covers = np.array([[item in cover for item in range(19)] for cover in COVERS], dtype=float)
    A = np.array([COSTS, [1] * 10])
    result = submax.maximize(
        {"type": "set-cover", "covers": covers}, constraint={"type": "linear", "A": -A, "b": [-3, -2]}, k=2
    )
    assert result.value == best(lambda s: len(s) == 2 and sum(COSTS[i] for i in s) >= 3)
    assert result.warnings == []


def test_a_campaign_by_hand_reaches_the_best():
    runs = pd.DataFrame({"set": [], "value": []})
    for _ in range(8):
        asked = [run.selected for run in submax.ask(runs, n=10, k=2, count=3)]
        runs = pd.concat([runs, pd.DataFrame({"set": asked, "value": map(covered, asked)})])
    assert len({frozenset(run) for run in runs["set"]}) == len(runs)
    assert runs["value"].max() == best(lambda s: len(s) <= 2)


def test_ask_takes_columns_and_runs_under_way():
    runs = pd.DataFrame({"tv": [1.0, 5, 9], "web": [9.0, 5, 1], "value": [13, 15.7, None]})
    (run,) = submax.ask(runs, budget=10)
    assert sum(run.x) <= 10 + 1e-9 and run.x != [9, 1]
