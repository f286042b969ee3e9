"""FAISS's k-means at its defaults, each centre moved to its nearest row. Arguments: a .npy file of rows, and k."""

import json
import sys

import faiss
import numpy as np
from numpy.typing import NDArray


def rows_at_centres(rows: NDArray[np.float32], k: int) -> list[int]:
    model = faiss.Kmeans(rows.shape[1], k, min_points_per_centroid=1)
    model.train(rows)
    _, nearest = faiss.knn(model.centroids, rows, 1)
    return sorted({int(row) for row in nearest.ravel()})


print(json.dumps({"selected": rows_at_centres(np.load(sys.argv[1]), int(sys.argv[2]))}))
