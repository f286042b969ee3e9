"""Writes the files beside it with the libraries that users have. The tests read them, and need no Python."""
import datetime
import os

import numpy as np
import pyarrow as pa
import pyarrow.parquet as pq
import scipy.sparse as sp

os.chdir(os.path.dirname(os.path.abspath(__file__)))
X = np.array([[0.5, 0, -2], [0, 0, 0.25], [3, 1.5, 0], [0, 8, 0]], dtype="f4")
IDS = ["a", "b", "é", "d"]


def parquet(name, columns, **options):
    pq.write_table(pa.table(columns), f"{name}.parquet", store_schema=False, write_statistics=False, **options)


def fixed(matrix):
    return pa.FixedSizeListArray.from_arrays(pa.array(matrix.ravel()), matrix.shape[1])


others = {"id": IDS, "year": [2001, None, 2003, 2001]}
parquet("snappy", {**others, "vector": fixed(X)}, row_group_size=3)
parquet("gzip", {**others, "vector": X.tolist()}, compression="gzip", data_page_version="2.0", use_dictionary=False)
parquet("zstd", {**others, "vector": fixed(X.astype("f2"))}, compression="zstd", data_page_size=1, write_batch_size=3)
parquet("nested", {
    "tokens": [[1], [], None, [2, 3]],
    "meta": [{"day": datetime.date(2020, 1, 2 + i), "tags": ["x", None], "ok": i > 1} for i in range(4)],
    "vector": fixed(X),
}, compression="none", data_page_version="2.0")
parquet("plain", {"id": IDS, "x": X[:, 0], "y": X[:, 1].astype("f8"), "z": X[:, 2]}, compression="none")
parquet("short", {"vector": [[0.5, 1], [2, 3], [4], [5, 6]]})
parquet("null", {"vector": [[0.5, 1], [2, None], [4, 5]]})
parquet("bomb", {"vector": fixed(np.zeros((50_000, 1000), dtype="f4"))}, compression="zstd")
np.savez("named.npz", id=np.array(IDS), year=np.array([2001, 2002, 2003, 2**60 + 1]), vector=np.asfortranarray(X))
np.savez_compressed("one.npz", X)
np.savez_compressed("two.npz", train=X, test=X[:2])
sp.save_npz("csr.npz", sp.csr_matrix(X), compressed=False)
sp.save_npz("csc.npz", sp.csc_array(X))
# The 8 is given in two parts.
sp.save_npz("coo.npz", sp.coo_array(([5, 0.5, -2, 0.25, 3, 1.5, 3], ([3, 0, 0, 1, 2, 2, 3], [1, 0, 2, 2, 0, 1, 1]))))
