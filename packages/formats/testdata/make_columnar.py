"""Writes typed tables into columnar/, as pandas, Arrow, Spark and Hugging Face store them. The tests need no Python."""

import datetime
import decimal
import json
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.parquet as pq
from pyarrow import feather

FOLDER = Path(__file__).parent / "columnar"
X = np.array([[0.5, 0, -2], [0, 0, 0.25], [3, 1.5, 0], [0, 8, 0]], dtype="f4")
VECTORS = pa.array(X.tolist(), pa.list_(pa.float32()))
PLAIN = {"x": X[:, 0], "y": X[:, 1], "z": X[:, 2]}
NAMES = ["a", "b", "é", "d"]
SPARK_VECTOR = pa.struct(
    [("type", pa.int8()), ("size", pa.int32()), ("indices", pa.list_(pa.int32())), ("values", pa.list_(pa.float64()))]
)


def both(name: str, data: pd.DataFrame | dict[str, Any]) -> None:
    table = pa.Table.from_pandas(data) if isinstance(data, pd.DataFrame) else pa.table(data)
    pq.write_table(table, FOLDER / f"{name}.parquet", write_statistics=False)
    feather.write_feather(table, FOLDER / f"{name}.feather", chunksize=3)


def spark_vectors(size: int) -> pa.Array:
    rows = [{"type": 0, "size": size, "indices": row.nonzero()[0], "values": row[row != 0]} for row in X]
    if size == X.shape[1]:
        rows[2] = {"type": 1, "values": X[2]}
    return pa.array(rows, SPARK_VECTOR)


def write_indexes() -> None:
    frame = pd.DataFrame(PLAIN)
    both("filtered", frame.set_axis([900, 5, 70, 31]))
    both("named", frame.set_axis(pd.Index([9.5, 5, 70, 31], name="depth")))
    both("levels", frame.set_axis(pd.MultiIndex.from_product([["n", "s"], [2020, 2021]], names=["site", None])))
    both("range", frame.set_axis(pd.RangeIndex(10, 2, -2, name="run")))


def write_types() -> None:
    spans = {
        "at": [datetime.time(9 + i, 30, 0, 250_000 * i) for i in range(4)],
        "took": pd.to_timedelta([1.5, 60, 7, 86_400], unit="s"),
        "month": pd.period_range("1969-11", periods=4, freq="M"),
        "band": pd.interval_range(0, 4),
        "day": pd.date_range("2020-01-01", periods=4),
    }
    both("spans", pd.DataFrame({**PLAIN, **spans}))
    ids = {
        "account": [decimal.Decimal(10**19 + i) for i in range(4)],
        "post": [2**62 + i for i in range(4)],
        "shop": ["17", "17", "204", "9"],
    }
    amounts = [decimal.Decimal(text) for text in ["-0.05", "1.20", "100.00", "0.00"]]
    both("ids", {**ids, "x": X[:, 0], "amount": amounts, "sold": [True, False, False, True]})
    both("all-text", {"age": ["31", "45", "27", "60"], "mass": ["70.5", "81", "64", "77"]})


def write_media() -> None:
    images = pa.array([{"bytes": b"GIF89a%d" % i, "path": None} for i in range(4)])
    sounds = pa.array([{"array": [0.1] * (2 + i), "sampling_rate": 16_000} for i in range(4)])
    both("media", {"image": images, "audio": sounds, "vector": VECTORS})
    both("images", {"image": images, "digit": [3, 1, 4, 1]})
    both("measured", {"image": images, "mass": [3.5, 1.5, 4.25, 1.0], "length": [0.5, 0.75, 2.0, 1.5]})
    both("patches", {"patches": [[[0.5, i], [], [2, 3]] for i in range(4)], "digit": [3, 1, 4, 1]})
    both(
        "fingerprints", {"name": NAMES, "fp": [bytes([128 >> i] + [0] * 62 + [255]) for i in range(4)], "mass": X[:, 0]}
    )
    both("spark", {"digit": [3, 1, 4, 1], "features": spark_vectors(3)})
    both("hashed", {"digit": [3, 1, 4, 1], "features": spark_vectors(2**18)})


def write_arrow() -> None:
    table = pa.table({"id": pa.array(NAMES).dictionary_encode(), "vector": VECTORS})
    fixed = pa.FixedSizeListArray.from_arrays(pa.array(X.astype("f2").ravel()), 3)
    views = pa.table({"id": pa.array(NAMES, pa.string_view()), "vector": fixed})
    feather.write_feather(views, FOLDER / "zstd.feather", compression="zstd")
    pq.write_table(table, FOLDER / "lz4.parquet", compression="lz4")
    table = table.replace_schema_metadata({"huggingface": json.dumps({"info": {}})})
    with pa.ipc.new_stream(str(FOLDER / "stream.arrow"), table.schema) as writer:
        writer.write_table(table, max_chunksize=3)
    interval = pa.array([(1, 2, 3)] * 4, pa.month_day_nano_interval())
    feather.write_feather(pa.table({**PLAIN, "wait": interval}), FOLDER / "interval.feather")
    # LZ4 links blocks of 64 kB.
    feather.write_feather(pa.table({"x": np.arange(20_000) % 7 / 2}), FOLDER / "long.feather")


FOLDER.mkdir(exist_ok=True)
write_indexes()
write_types()
write_media()
write_arrow()
