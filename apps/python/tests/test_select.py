import itertools
import os
import signal
import subprocess
import sys

import numpy as np
import pandas as pd
import pytest
import scipy.sparse
import submax

pytestmark = pytest.mark.filterwarnings("ignore::submax.SubmaxWarning")

# Row i is in cluster i mod 4.
X = np.tile(5 * np.eye(4, 12), (10, 1)) + 0.1 * np.random.default_rng(0).random((40, 12))
TOPICS = ["refund invoice card", "parcel courier late", "password login code", "größe farbe 尺寸"]
TEXTS = [f"{TOPICS[i % 4]} note{i}" for i in range(40)]


def clusters(result):
    return sorted(row % 4 for row in result.selected)


@pytest.mark.parametrize(
    "data",
    [
        X,
        np.asfortranarray(X.astype("float32")),
        X.tolist(),
        np.where(np.eye(40, 12, 6), np.nan, X)[:, [0, 1, 2, 3, 6]],
        pd.DataFrame(X).assign(took=pd.to_timedelta(range(40), "s")),
        scipy.sparse.coo_matrix(X * (X > 1)),
        pd.DataFrame(X),
        pd.DataFrame(X > 1).add_prefix("has_"),
        pd.DataFrame({"tokens": range(40, 0, -1), "embedding": list(X)}),
        pd.DataFrame({"kind": pd.Categorical(list("abcd") * 10), "size": pd.array([None, *[3, 4, 3] * 13], "Int64")}),
        TEXTS,
    ],
    ids=lambda data: type(data).__name__,
)
def test_each_kind_of_data_gives_a_row_of_each_cluster(data):
    assert clusters(submax.select(data, k=4)) == [0, 1, 2, 3]


def test_a_frame_keeps_its_names_its_index_and_its_groups():
    towns = pd.DataFrame(
        {
            "lat": 50 + X[:9, 0] / 5,
            "lon": 8 + X[:9, 5] * 10,
            "side": list("nnnnssssn"),
            "seen": pd.Timestamp(2020, 1, 1),
        },
        index=[f"town, {i}" for i in range(9)],
    )
    result = submax.select(towns, 2, objective="k-center", group_by="side", per_group=1, include=["town, 8"])
    lat, lon = np.radians(towns.lat.to_numpy()), np.radians(towns.lon.to_numpy())
    cosines = np.outer(np.sin(lat), np.sin(lat)) + np.outer(np.cos(lat), np.cos(lat)) * np.cos(lon[:, None] - lon)
    km = 6371.0088 * np.arccos(cosines.clip(-1, 1))
    assert result.distance == pytest.approx(min(km[[8, other]].min(0).max() for other in range(4, 8)))
    assert result.labels == list(towns.index[result.selected])


def test_options_take_arrays():
    costs = 1 + np.arange(40) % 7
    points = X[:9, :3]
    result = submax.select(points, metric="euclidean", cost=costs[:9], budget=4, weight=np.arange(9))
    apart = np.linalg.norm(points[:, None] - points, axis=2)
    sets = [list(s) for k in (1, 2, 3) for s in itertools.combinations(range(9), k) if costs[list(s)].sum() <= 4]
    assert result.distance == pytest.approx(min(apart[s].min(0) @ np.arange(9) for s in sets))
    assert clusters(submax.select(X, 2, existing=X[:2], cost=np.ones(40), budget=2)) == [2, 3]
    assert submax.select(X, 1, candidates=X[:3], cost=[9, 1, 9], budget=2, metric="euclidean").selected == [1]


def test_the_selector_gives_rows_of_what_it_is_given():
    y = np.arange(40) % 4
    rows, labels = submax.Selector(0.1).fit_transform(X, y)
    assert rows.shape == (4, 12) and sorted(labels) == [0, 1, 2, 3]
    selector = submax.Selector(4, objective="log-det").fit(X)
    assert selector.transform(pd.DataFrame(X)).index.tolist() == selector.ranking
    assert len(selector.gains) == 4


def test_ctrl_c_gives_the_best_so_far():
    sent = []

    def interrupt_once(progress):
        if not sent:
            sent.append(os.kill(os.getpid(), signal.SIGINT))

    rows = np.random.default_rng(1).random((3000, 30))
    result = submax.select(rows, 100, metric="euclidean", max_seconds=60, progress=interrupt_once)
    assert (result.stop_reason, len(result.selected)) == ("aborted", 100)


@pytest.mark.parametrize(
    ("data", "options", "message"),
    [
        (X, {"k": 2, "objectiv": "medoids"}, "no option objectiv.*objective"),
        (X[:0], {"k": 2}, "is empty"),
        (X, {"k": 2, "weight": [1, 2]}, "2 entries"),
        (pd.DataFrame(X), {"k": 2, "weight": "people"}, "people"),
        (X, {"k": 2, "exclude": [True, False]}, "not a mask"),
    ],
)
def test_bad_input_is_a_value_error(data, options, message):
    with pytest.raises(ValueError, match=message):
        submax.select(data, **options)


def test_the_command_runs_as_a_module(tmp_path):
    np.save(tmp_path / "rows.npy", X)
    argv = [sys.executable, "-m", "submax", "select", "rows.npy", "--k", "4"]
    assert "Selected 4" in subprocess.run(argv, cwd=tmp_path, capture_output=True, text=True, check=True).stdout
