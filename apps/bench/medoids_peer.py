"""FasterPAM on two threads, its distance matrix included. Arguments: a .npy file of rows, and k."""

import json
import os
import sys
import time

THREADS = 2
os.environ["OMP_NUM_THREADS"] = os.environ["OPENBLAS_NUM_THREADS"] = str(THREADS)

import kmedoids
import numpy as np
from sklearn.metrics.pairwise import euclidean_distances

rows = np.load(sys.argv[1])
start = time.perf_counter()
found = kmedoids.fasterpam(euclidean_distances(rows), int(sys.argv[2]), random_state=0, n_cpu=THREADS)
seconds = time.perf_counter() - start
exact = rows.astype(np.float64)
distance = euclidean_distances(exact, exact[found.medoids]).min(axis=1).sum()
print(json.dumps({"distance": float(distance), "seconds": seconds}))
