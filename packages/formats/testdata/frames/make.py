"""Writes the files beside it with pandas and NumPy. The tests read them, and need no Python."""
import os

import numpy as np
import pandas as pd

os.chdir(os.path.dirname(os.path.abspath(__file__)))
frame = pd.DataFrame({"a": [0.5, 1.5, 2.5], "b": [4, 2, 9]}, index=[17, 3, 8])
for orient in ["split", "index", "columns"]:
    frame.to_json(f"{orient}.json", orient=orient)
frame.rename_axis("k").to_json("table.json", orient="table")
frame.set_index([[1, 1, 2], frame.index]).to_csv("levels.csv")

wide = frame.assign(
    at=pd.date_range("2024-01-01 09:30", periods=3, freq="h").time,
    day=pd.date_range("2024-01-01", periods=3),
    tweet=[str(10**18 + k) for k in (1, 7, 3)],
    ok=[True, False, True],
)
wide.reset_index().reset_index().to_json("records.json", orient="records")
wide.assign(quarter=pd.period_range("2024Q1", periods=3, freq="Q")).to_csv("wide.csv")
wide.assign(note=["one\r\ntwo", "_x000D_", "c"]).to_excel("wide.xlsx", engine="xlsxwriter")

IMAGES = np.arange(36, dtype="u1").reshape(3, 2, 2, 3)
np.savez_compressed("images.npz", images=IMAGES, y=np.eye(3), ids=np.array([2**60 + 1, 5, 9]))
np.savez_compressed("fortran.npz", x=np.asfortranarray(IMAGES), names=np.array(["é", "b", "c"]))
np.savez_compressed("ragged.npz", embeddings=np.array([[1.5], [1, 2], []], dtype=object), year=[3, 1, 2])
