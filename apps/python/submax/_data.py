"""Puts arrays, sparse matrices and DataFrames in files that the command reads. Their libraries load only if used."""

import os
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from ._parquet import write_parquet


def is_frame(data: object) -> bool:
    return hasattr(data, "columns") and hasattr(data, "to_numpy")


def is_data(data: object) -> bool:
    """Whether it is a table or a matrix, as opposed to a setting or a list."""
    return is_frame(data) or len(getattr(data, "shape", ())) > 1


def _cells(name: str, column: Any) -> Any:
    """A column as numbers, booleans, text or vectors."""
    import numpy as np

    cells = np.asarray(column)
    if cells.dtype.kind in "biuf":
        return cells
    gaps = np.asarray(column.isna()) if hasattr(column, "isna") else np.array([cell is None for cell in cells])
    present = cells[~gaps]
    if len(present) and isinstance(present[0], (list, tuple, np.ndarray)):
        if gaps.any() or len({len(cell) for cell in present}) > 1:
            raise ValueError(f"The vectors in the column {name!r} are missing in some rows, or differ in length")
        return np.array(list(cells), dtype=np.result_type(np.asarray(cells[0]), np.float32))
    if cells.dtype.kind == "O" and all(isinstance(cell, (int, float, np.number)) for cell in present):
        return np.where(gaps, np.nan, cells).astype(float)
    return np.where(gaps, "", np.asarray(column.astype(str) if cells.dtype.kind in "mM" else cells, dtype=object))


def _columns(data: Any) -> dict[str, Any]:
    if is_frame(data):
        names = [str(name) for name in data.columns]
        if len(set(names)) < len(names):
            raise ValueError(f"Two columns have the name {next(n for n in names if names.count(n) > 1)!r}")
        return {name: _cells(name, data[own]) for name, own in zip(names, data.columns, strict=True)}
    cells = _cells("data", data)
    return {"features" if cells.dtype.kind in "biuf" else "text": cells}


def save(data: Any, stem: Path, beside: Mapping[str, Any] | None = None) -> str:
    """The path of a file with the data, and with the columns `beside` it. A path stands for itself."""
    is_path = isinstance(data, (str, os.PathLike))
    if beside and (is_path or hasattr(data, "tocsr")):
        raise ValueError(f"{next(iter(beside))[1:-1]} must name a column, unless the data is an array or a DataFrame")
    if is_path:
        return str(Path(data).absolute())
    if hasattr(data, "tocsr"):
        from scipy.sparse import save_npz

        save_npz(stem.with_suffix(".npz"), data.tocsr(), compressed=False)
        return str(stem.with_suffix(".npz"))
    import numpy as np

    if not is_frame(data):
        data = np.asarray(data, dtype=object if len(data) and isinstance(next(iter(data)), str) else None)
    if 0 in data.shape:
        raise ValueError(f"{stem.name} is empty: its shape is {data.shape}")
    # Only a table's columns may have missing cells.
    gappy = not is_frame(data) and data.dtype.kind == "f" and data.ndim == 2 and np.isnan(data).any()
    if not is_frame(data) and not beside and not gappy and data.dtype.kind in "biuf":
        np.save(stem.with_suffix(".npy"), data)
        return str(stem.with_suffix(".npy"))
    columns = {str(place): column for place, column in enumerate(data.T)} if gappy else _columns(data)
    for name, column in (beside or {}).items():
        if len(column) != len(data):
            raise ValueError(f"{name} has {len(column)} entries, but the data has {len(data)} rows")
        columns[name] = _cells(name, column)
    write_parquet(stem.with_suffix(".parquet"), columns)
    return str(stem.with_suffix(".parquet"))
