"""Writes columns as plain Parquet, so that a DataFrame goes over in binary whether or not pyarrow is installed."""

import struct
from collections.abc import Mapping
from pathlib import Path
from typing import Any

BOOLEAN, INT64, FLOAT, DOUBLE, BYTE_ARRAY = 0, 2, 4, 5, 6
REQUIRED, REPEATED = 0, 2
PLAIN, RLE, UTF8 = 0, 3, 0
# A page counts its bytes in 31 bits.
GROUP_BYTES = 2**27


class Long(int):
    """What Thrift calls an i64."""


def _varint(number: int) -> bytes:
    return bytes([number]) if number < 128 else bytes([number & 127 | 128]) + _varint(number >> 7)


def _thrift(value: Any) -> tuple[int, bytes]:
    """A value's type and bytes in the compact protocol. A dict is a struct, by the numbers of its fields."""
    if isinstance(value, int):
        return (6 if isinstance(value, Long) else 5), _varint(value << 1)
    if isinstance(value, str):
        return 8, _varint(len(value.encode())) + value.encode()
    if isinstance(value, list):
        items = [_thrift(item) for item in value]
        return 9, bytes([0xF0 | items[0][0]]) + _varint(len(items)) + b"".join(body for _, body in items)
    members = [(number, *_thrift(member)) for number, member in value.items()]
    return 12, b"".join(bytes([kind]) + _varint(number << 1) + body for number, kind, body in members) + b"\0"


def _levels(runs: bytes) -> bytes:
    return struct.pack("<I", len(runs)) + runs


def _plain(column: Any) -> tuple[int, bytes]:
    import numpy as np

    real, layout = (FLOAT, "<f4") if column.dtype.kind == "f" and column.itemsize <= 4 else (DOUBLE, "<f8")
    if column.ndim == 2:
        rows, width = column.shape
        repeats = _varint(2) + b"\0" + (_varint(width - 1 << 1) + b"\1" if width > 1 else b"")
        return real, _levels(repeats * rows) + _levels(_varint(column.size << 1) + b"\1") + column.astype(
            "<f8"
        ).tobytes()
    if column.dtype.kind == "b":
        return BOOLEAN, np.packbits(column, bitorder="little").tobytes()
    if column.dtype.kind == "f":
        return real, column.astype(layout).tobytes()
    if column.dtype.kind in "iu" and column.max() < 2**63:
        return INT64, column.astype("<i8").tobytes()
    texts = [str(cell).encode(errors="replace") for cell in column]
    return BYTE_ARRAY, b"".join(struct.pack("<I", len(text)) + text for text in texts)


def write_parquet(path: Path, columns: Mapping[str, Any]) -> None:
    """Each column is a NumPy array with a cell, or a vector, for each row. NaN and "" stand for missing cells."""
    rows = len(next(iter(columns.values())))
    step = max(1, GROUP_BYTES * rows // max(column.nbytes for column in columns.values()))
    schema: dict[str, dict[int, Any]] = {}
    groups = []
    with path.open("wb") as file:
        file.write(b"PAR1")
        for start in range(0, rows, step):
            chunks = []
            for name, whole in columns.items():
                column = whole[start : start + step]
                kind, data = _plain(column)
                text = {6: UTF8} if kind == BYTE_ARRAY else {}
                schema[name] = {1: kind, 3: REPEATED if column.ndim == 2 else REQUIRED, 4: name, **text}
                page = _thrift({1: 0, 2: len(data), 3: len(data), 5: {1: column.size, 2: PLAIN, 3: RLE, 4: RLE}})[1]
                at, size = Long(file.tell()), Long(len(page) + len(data))
                file.writelines([page, data])
                about = {1: kind, 2: [PLAIN, RLE], 3: [name], 4: 0, 5: Long(column.size), 6: size, 7: size, 9: at}
                chunks.append({2: at, 3: about})
            groups.append({1: chunks, 2: Long(0), 3: Long(min(step, rows - start))})
        footer = _thrift({1: 1, 2: [{4: "table", 5: len(schema)}, *schema.values()], 3: Long(rows), 4: groups})[1]
        file.write(footer + struct.pack("<I", len(footer)) + b"PAR1")
